import { createInterface, emitKeypressEvents, type Interface, type Key } from "node:readline";
import { PassThrough, type Readable, type Writable } from "node:stream";
import { RECALLED_LINES } from "./history.ts";

export interface EditorOptions {
  readonly input: Readable & { setRawMode?(isRaw: boolean): unknown };
  readonly output: Writable;
  /** The latest first. */
  readonly history: readonly string[];
  /** The names that start so. */
  complete(start: string): string[];
  /** Ctrl-C was pressed between two lines. */
  onInterrupt(): void;
}

/**
 * Lets a person edit one line at a time. Keys that come between two lines are held back, so that each line of a
 * pasted text is followed by its own answer.
 */
export class LineEditor {
  readonly #options: EditorOptions;
  readonly #readline: Interface;
  #held: [string | undefined, Key][] = [];
  #hasEnded = false;
  #deliver: ((line: string | undefined) => void) | undefined;

  constructor(options: EditorOptions) {
    const { input, output, history, complete } = options;
    this.#options = options;
    this.#readline = createInterface({
      // We hand readline the keys, but it switches the terminal's mode, for Ctrl-Z too.
      input: Object.assign(new PassThrough(), { setRawMode: (isRaw: boolean) => input.setRawMode?.(isRaw) }),
      output,
      terminal: true,
      history: [...history],
      historySize: RECALLED_LINES,
      crlfDelay: Number.POSITIVE_INFINITY,
      completer(text: string): [string[], string] {
        const [start] = /[a-z_]\w*$|$/i.exec(text) ?? [""];
        return [complete(start), start];
      },
    })
      .on("line", (line) => this.#finish(line))
      .on("SIGINT", () => this.#clear())
      .on("SIGCONT", () => this.#readline.prompt(true))
      .on("close", () => this.#finish(undefined));
    emitKeypressEvents(input);
    input.on("keypress", this.#onKey).on("end", this.#onEnd).resume();
  }

  /** The next line, or `undefined` at the end of the input. */
  read(): Promise<string | undefined> {
    return new Promise((resolve) => {
      this.#deliver = resolve;
      this.#readline.prompt();
      this.#release();
    });
  }

  close(): void {
    this.#options.input.off("keypress", this.#onKey).off("end", this.#onEnd).pause();
    this.#readline.close();
  }

  readonly #onKey = (text: string | undefined, key: Key): void => {
    if (!this.#deliver && key.ctrl && key.name === "c") {
      this.#held = [];
      this.#options.onInterrupt();
      return;
    }
    this.#held.push([text, key]);
    this.#release();
  };

  readonly #onEnd = (): void => {
    this.#hasEnded = true;
    this.#release();
  };

  #release(): void {
    let used = 0;
    while (this.#deliver && used < this.#held.length) this.#readline.write(...this.#held[used++]);
    this.#held.splice(0, used);
    if (this.#hasEnded) this.#finish(undefined);
  }

  #finish(line: string | undefined): void {
    if (line === undefined && this.#deliver) this.#options.output.write("\n");
    this.#deliver?.(line);
    this.#deliver = undefined;
  }

  #clear(): void {
    if (this.#readline.line === "") this.#options.output.write("\nCtrl-D ends.\n");
    for (const name of ["e", "u"]) this.#readline.write(undefined, { ctrl: true, name });
  }
}
