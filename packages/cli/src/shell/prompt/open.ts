import { digitsShown } from "../../report/number.ts";
import type { ValueRequest } from "../../tasks/value.ts";
import { standardTerminal } from "../terminal.ts";
import { BackgroundCalculator } from "./background.ts";
import { LineEditor } from "./editor.ts";
import { openHistory } from "./history.ts";
import { Session } from "./session.ts";

/** Talks to the person at the terminal until they leave. Only results go to standard output. */
export async function openPrompt(request: ValueRequest): Promise<void> {
  const { message } = standardTerminal();
  message(`Results have ${digitsShown(request)} proved digits. Type an expression, or help. Ctrl-D ends.`);
  const history = openHistory(process.env.MIDRAD_HISTORY, (text) => message(`midrad: ${text}`));
  const calculator = new BackgroundCalculator();
  const session = new Session(request, (...question) => calculator.evaluate(...question));
  const editor = new LineEditor({
    input: process.stdin,
    output: process.stderr,
    history: history.lines,
    complete: (start) => session.complete(start),
    onInterrupt: () => calculator.stop("stopped; the variables are as they were"),
  });
  try {
    for (let line = await editor.read(); line !== undefined; line = await editor.read()) {
      history.add(line);
      // A fresh terminal keeps progress silent for this line's first second.
      if (!(await session.answer(line, standardTerminal()))) break;
    }
  } finally {
    editor.close();
    calculator.stop();
  }
}
