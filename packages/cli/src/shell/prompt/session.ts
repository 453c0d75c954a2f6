// What the lines typed at the prompt mean.
import { canonicalName, functionNames } from "@midrad/expression/internal";
import { InputError, quote } from "../../input-error.ts";
import { asFlags, digitsShown, type Result, report } from "../../report/number.ts";
import type { ShowProgress } from "../../tasks/task.ts";
import { checkRequest, type ValueRequest } from "../../tasks/value.ts";
import { positiveInteger } from "../flags.ts";
import { isBadInput, type Terminal } from "../terminal.ts";
import { LAST_ANSWER, type Statement } from "./calculator.ts";

export type Evaluate = (
  statement: Statement,
  request: ValueRequest,
  progress: ShowProgress,
) => Promise<Result[]>;

const COMMANDS = ["digits", "vars", "help", "exit", "quit"];
const SETTING = /^\s*(?:(?:--)?digits|--(absolute-tolerance|max-precision))(?:\s*=|\s|$)(.*)/;
const ASSIGNMENT = /^\s*([a-z_]\w*)\s*=/i;

const HELP = `exp(pi*sqrt(163))         an expression; [m +/- r] is proved to contain the true value
a = sqrt(2)               a variable, which stays proved at any digits
ans                       the last answer
digits 50                 set the digits
--absolute-tolerance R    a radius that is also enough, for results at or near zero; or off
--max-precision BITS      where to stop raising the precision; or off
vars                      list the variables
Tab                       complete a name; twice lists them
Up, Down                  recall a line
Ctrl-C                    stop a computation, and keep the variables
Ctrl-D, exit              leave`;

function readCount(name: string, text: string): number {
  try {
    return positiveInteger(text);
  } catch {
    throw new InputError(`${name} takes a positive whole number, got ${quote(text)}`);
  }
}

/** Hiding a function would turn its calls into products, so no known name may be taken. */
function checkName(name: string): void {
  if (name === LAST_ANSWER) throw new InputError(`${name} is always the last answer; choose another name`);
  if (COMMANDS.includes(name)) throw new InputError(`${name} is a command; choose another name`);
  const known = canonicalName(name);
  if (known === undefined) return;
  const meaning = known === name ? "is built in" : `means ${known}`;
  throw new InputError(`${name} ${meaning}; choose another name, such as ${name}_`);
}

export class Session {
  readonly #evaluate: Evaluate;
  /** The line that last defined each variable, in the order of those lines. */
  readonly #definitions = new Map<string, string>();
  #request: ValueRequest;

  constructor(request: ValueRequest, evaluate: Evaluate) {
    this.#request = request;
    this.#evaluate = evaluate;
  }

  /** The names that start so. */
  complete(start: string): string[] {
    const names = [...this.#definitions.keys(), LAST_ANSWER, ...COMMANDS, ...functionNames()];
    return names.filter((name) => name.toLowerCase().startsWith(start.toLowerCase())).sort();
  }

  /** Returns whether to go on. */
  async answer(line: string, terminal: Terminal): Promise<boolean> {
    const word = line.trim();
    if (/^(exit|quit)(\(\))?$/.test(word)) return false;
    const setting = SETTING.exec(line);
    try {
      if (word === "help" || word === "?") terminal.message(HELP);
      else if (word === "vars")
        terminal.message([...this.#definitions.values()].join("\n") || "No variables yet.");
      else if (setting) this.#set(setting[1], setting[2].trim(), terminal);
      else if (word !== "" && !word.startsWith("#")) await this.#calculate(line, terminal);
    } catch (error) {
      if (!isBadInput(error)) throw error;
      terminal.message(`midrad: ${setting ? asFlags(error.message) : error.message}`);
    }
    return true;
  }

  #set(flag: string | undefined, text: string, terminal: Terminal): void {
    const request = { ...this.#request };
    const isOff = text === "off";
    if (flag === "absolute-tolerance") request.absoluteTolerance = isOff ? undefined : text;
    else if (flag) request.maxPrecision = isOff ? undefined : readCount(`--${flag}`, text);
    else if (text === "") terminal.message(`${digitsShown(request)} digits`);
    else Object.assign(request, { digits: readCount("digits", text), precision: undefined });
    checkRequest(request);
    this.#request = request;
  }

  async #calculate(line: string, terminal: Terminal): Promise<void> {
    const [head = "", name] = ASSIGNMENT.exec(line) ?? [];
    if (name !== undefined) checkName(name);
    const statement = { line, start: head.length, name };
    const results = await this.#evaluate(statement, this.#request, (text) => terminal.progress(text));
    if (name !== undefined) {
      this.#definitions.delete(name);
      this.#definitions.set(name, line.trim());
    }
    for (const result of results) report(result, this.#request, terminal);
  }
}
