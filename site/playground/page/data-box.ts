import { find, markFaulty } from "./dom.ts";

/** A text area with more than this is slow to lay out, so the file stays out of it. */
const MAX_SHOWN_BYTES = 2e6;

async function plainTextOf(file: File): Promise<string | undefined> {
  if (file.size > MAX_SHOWN_BYTES) return undefined;
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer());
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}

/** Where a table or a matrix is dropped, chosen, pasted or typed. */
export class DataBox {
  readonly #area: HTMLTextAreaElement;
  readonly #caption: HTMLElement;
  readonly #typedName: string;
  #file: File | undefined;
  #shown: Promise<void> = Promise.resolve();

  /** `onNew` is told of a whole new file or text, and `onPaste` of a paste into the old one. */
  constructor(panel: HTMLElement, onNew: () => void, onPaste: () => void) {
    this.#area = find(panel, "textarea");
    this.#caption = find(panel, ".file-name");
    this.#typedName = this.#area.dataset.name ?? "";
    const take = (file: File | undefined): void => {
      if (!file) return;
      this.show(file);
      onNew();
    };

    const picker = find<HTMLInputElement>(panel, "[type=file]");
    find(panel, ".choose").addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      take(picker.files?.[0]);
      // Otherwise the same file could not be chosen again.
      picker.value = "";
    });

    let replacesAll = false;
    this.#area.addEventListener("beforeinput", () => {
      replacesAll = this.#area.selectionEnd - this.#area.selectionStart === this.#area.value.length;
    });
    this.#area.addEventListener("input", (event) => {
      this.#file = undefined;
      this.#caption.textContent = "";
      if ((event as InputEvent).inputType === "insertFromPaste") (replacesAll ? onNew : onPaste)();
    });

    // The whole window takes the drop, since a miss would make the browser leave the page for the file.
    const onFiles = (type: "dragover" | "dragleave" | "drop"): void =>
      addEventListener(type, (event) => {
        if (panel.hidden || !event.dataTransfer?.types.includes("Files")) return;
        this.#area.classList.toggle("dropping", type === "dragover");
        if (type === "drop") take(event.dataTransfer.files[0]);
      });
    for (const type of ["dragover", "dragleave", "drop"] as const) onFiles(type);
    document.addEventListener("paste", (event) => {
      const { clipboardData, target } = event;
      if (panel.hidden || target instanceof HTMLInputElement || target === this.#area) return;
      const text = clipboardData?.getData("text/plain");
      take(text ? new File([text], this.#typedName) : clipboardData?.files[0]);
    });
  }

  get file(): File {
    return this.#file ?? new File([this.#area.value], this.#typedName);
  }

  show(file: File): void {
    this.#file = file;
    this.#caption.textContent = file.name;
    this.#shown = plainTextOf(file).then((text) => {
      if (this.#file !== file) return;
      this.#area.value = text ?? "";
      this.#area.scrollTo(0, 0);
      if (text === undefined) this.#caption.append(" (not shown: large, or not UTF-8 text)");
    });
  }

  /** Selects a line, counted from 1, and returns its text if the box shows it. */
  async pointAt(line: number): Promise<string | undefined> {
    await this.#shown;
    const lines = this.#area.value.split("\n");
    if (this.#area.value === "" || line > lines.length) return undefined;
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    markFaulty(this.#area);
    this.#area.setSelectionRange(start, start + lines[line - 1].length);
    this.#area.scrollTop =
      (this.#area.scrollHeight * (line - 0.5)) / lines.length - this.#area.clientHeight / 2;
    return lines[line - 1];
  }
}
