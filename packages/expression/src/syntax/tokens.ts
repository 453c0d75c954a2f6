const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?:[ijJ](?!\w))?/;
const MODULE = /(?:c?math|Math|mp|mpmath|np|numpy|sympy)\.(?=[a-zA-Z])/;
const TOKEN = new RegExp(`\\s*((?:${MODULE.source})?(${NUMBER.source}|[a-zA-Z_]\\w*|\\*\\*|!!|\\S|$))`, "uy");

const LOOKALIKES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "**": "^",
    "−": "-",
    "–": "-",
    "×": "*",
    "·": "*",
    "⋅": "*",
    "÷": "/",
    π: "pi",
    "∞": "inf",
    Γ: "gamma",
    ζ: "zeta",
  }),
);

/** Reads a text token by token. The token after the last is "". */
export class Tokens {
  current = "";
  /** Where the current token starts. */
  at = 0;
  /** Where the previous token ended. */
  previousEnd = 0;
  readonly #text: string;
  #end: number;

  constructor(text: string, start = 0) {
    this.#text = text;
    this.#end = start;
    this.advance();
  }

  advance(): void {
    this.previousEnd = TOKEN.lastIndex = this.#end;
    const [, whole = "", token = ""] = TOKEN.exec(this.#text) ?? [];
    this.#end = TOKEN.lastIndex;
    this.at = this.#end - whole.length;
    this.current = LOOKALIKES.get(token) ?? token;
  }

  take(token: string): boolean {
    const isThere = this.current === token;
    if (isThere) this.advance();
    return isThere;
  }

  get isName(): boolean {
    return /^[a-zA-Z_]/.test(this.current);
  }

  get isNumber(): boolean {
    return /^\.?\d/.test(this.current);
  }
}
