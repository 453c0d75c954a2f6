import type { Job, Reply, ViewName } from "../protocol.ts";
import { answerElements } from "./answer.ts";
import { DataBox } from "./data-box.ts";
import { button, element, find, markFaulty } from "./dom.ts";
import { EXAMPLES, type Example } from "./examples.ts";
import { namesOption, optionControls, readOptions } from "./options.ts";
import { Runner } from "./runner.ts";

/** The field of each place that an `ExpressionError` names. Columns of a break point count within that point. */
const FIELD_OF_PLACE: Readonly<Record<string, string>> = {
  "": "q",
  "in the start, ": "from",
  "in the end, ": "to",
};
/** Enough of a faulty line to know it by. */
const QUOTED_CHARACTERS = 200;

/** One tab: a form, the job that it describes, and the result. */
export class View {
  readonly name: ViewName;
  readonly panel: HTMLElement;
  readonly #form: HTMLFormElement;
  readonly #runner = new Runner();
  readonly #data: DataBox | undefined;
  #clock: number | undefined;
  /** The query that reopens this view. */
  query: string;

  constructor(name: ViewName) {
    this.name = name;
    this.query = `?view=${name}`;
    this.panel = find(document, `#${name}`);
    this.#form = find(this.panel, "form");
    this.#form.append(find<HTMLTemplateElement>(document, "#controls").content.cloneNode(true));
    this.panel.append(element("div", { class: "result" }));
    this.#part(".options").append(...optionControls(name));
    this.#part(".examples").append(
      ...EXAMPLES[name].map((example) => button(example.title, () => this.open(example))),
    );

    // Options that suited the last file would misread a new one.
    if (this.panel.querySelector("textarea"))
      this.#data = new DataBox(
        this.panel,
        () => this.open({ fields: {} }),
        () => this.#start(),
      );
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#start();
    });
    this.#form.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) this.#start();
    });
    this.#part(".stop").addEventListener("click", () => this.stop());
  }

  get isNew(): boolean {
    return this.#part(".status").textContent === "";
  }

  /** Fills in the form, clearing the fields that are not given, and computes. */
  open({ fields, file }: Omit<Example, "title">): void {
    for (const control of this.#form.querySelectorAll<HTMLInputElement>("[name]")) {
      const value = fields[control.name];
      if (control.type === "checkbox") control.checked = value !== undefined;
      else control.value = value ?? control.defaultValue ?? "";
      if (value !== undefined) control.closest("details")?.setAttribute("open", "");
    }
    if (file) this.#data?.show(file);
    this.#start();
  }

  stop(): void {
    if (this.#clock === undefined) return;
    this.#runner.stop();
    this.#finish("Stopped.", []);
  }

  #part<Found extends HTMLElement = HTMLElement>(selector: string): Found {
    return find<Found>(this.panel, selector);
  }

  #checkFields(): void {
    const bad = this.#form.querySelector<HTMLInputElement>("input:invalid");
    if (!bad) return;
    bad.closest("details")?.setAttribute("open", "");
    markFaulty(bad);
    throw new RangeError(`${bad.closest("label")?.textContent.trim()}: ${bad.validationMessage}`);
  }

  #job(fields: URLSearchParams): Job {
    this.#checkFields();
    const { name: view } = this;
    const options = readOptions(view, fields);
    if (view === "fit" || view === "spectrum") return { view, file: (this.#data as DataBox).file, options };
    const [q, from, to, digits] = ["q", "from", "to", "digits"].map((field) => fields.get(field) ?? "");
    return { view, q, from, to, options: { ...options, digits: Number(digits) } };
  }

  #start(): void {
    const filled = [...new FormData(this.#form)].filter(([, value]) => value !== "");
    const fields = new URLSearchParams(filled as [string, string][]);
    if (!this.#data) this.query = `?${fields}`;
    if (!this.panel.hidden) history.replaceState(null, "", this.query);
    for (const marked of this.#form.querySelectorAll("[aria-invalid]"))
      marked.removeAttribute("aria-invalid");

    const started = performance.now();
    const seconds = (): string => ((performance.now() - started) / 1000).toFixed(1);
    let stage = "working";
    const tick = (): void => this.#part(".progress span").replaceChildren(`${stage} (${seconds()} s)`);
    this.#setBusy(window.setInterval(tick, 100));
    tick();
    this.#part(".status").textContent = "Computing…";
    const onReply = (reply: Reply): void => {
      if ("progress" in reply) stage = reply.progress;
      else if ("error" in reply) this.#fail(reply.error);
      else {
        const link = this.#data ? undefined : new URL(this.query, location.href).href;
        this.#finish(`Done in ${seconds()} s.`, answerElements(reply.answer, link));
        this.#offerOptions(reply.answer.warnings.join("\n"));
      }
    };
    try {
      this.#runner.run(this.#job(fields), onReply);
    } catch (error) {
      this.#runner.stop();
      this.#fail((error as Error).message);
    }
  }

  #setBusy(clock: number | undefined): void {
    clearInterval(this.#clock);
    this.#clock = clock;
    const stop = this.#part<HTMLButtonElement>(".stop");
    // A disabled button would drop the keyboard's place.
    if (clock === undefined && document.activeElement === stop) this.#part("[type=submit]").focus();
    stop.disabled = clock === undefined;
    this.#part(".progress").hidden = clock === undefined;
    this.#part(".result").setAttribute("aria-busy", `${clock !== undefined}`);
  }

  #finish(status: string, result: readonly HTMLElement[]): void {
    this.#setBusy(undefined);
    this.#part(".status").textContent = status;
    this.#part(".result").replaceChildren(...result);
  }

  #offerOptions(message: string): void {
    if (namesOption(this.name, message)) this.#part<HTMLDetailsElement>("details").open = true;
  }

  async #fail(message: string): Promise<void> {
    const box = element("pre", { class: "error", role: "alert" }, message);
    this.#finish("No result.", [box]);
    this.#offerOptions(message);

    const [, place = "", column] = /^(in the \w+, )?column (\d+):/.exec(message) ?? [];
    if (column && !this.#data) {
      const input = this.#part<HTMLInputElement>(`[name=${FIELD_OF_PLACE[place]}]`);
      markFaulty(input);
      input.setSelectionRange(Number(column) - 1, Number(column));
    }
    const [, line] = /\blines? (\d+)/.exec(message) ?? [];
    const text = line && (await this.#data?.pointAt(Number(line)));
    if (text) box.append(`\n\n${line} │ ${text.slice(0, QUOTED_CHARACTERS)}`);
  }
}
