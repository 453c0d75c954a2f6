// Calling the libraries' functions by name.
import type { AnyBall } from "@midrad/ball/internal";
import type * as Elementary from "@midrad/elementary";
import type { ProgressHandler } from "@midrad/kit";
import { FUNCTIONS, type PackageName } from "./functions.ts";

/** The packages' modules. The command loads only those that an expression names, to start sooner. */
export type Packages = Partial<Record<PackageName, object>>;

export class Library {
  readonly #packages: Packages;
  readonly #onProgress: ProgressHandler | undefined;

  constructor(packages: Packages, onProgress?: ProgressHandler) {
    this.#packages = packages;
    this.#onProgress = onProgress;
  }

  /** Absent only where an expression is plain arithmetic. */
  get elementary(): typeof Elementary {
    return this.#packages.elementary as typeof Elementary;
  }

  /** The function itself. */
  get<Result = AnyBall>(name: string): (...args: unknown[]) => Result {
    return Reflect.get(this.#packages[FUNCTIONS[name].package ?? "elementary"] ?? {}, name);
  }

  /** Passes the optional arguments, and `accuracy`, as options. */
  call<Result = AnyBall>(name: string, values: readonly unknown[], accuracy: object): Result {
    const { parameters, package: packageName } = FUNCTIONS[name];
    const options: Record<string, unknown> = { ...accuracy };
    if (packageName === "zeta" && name !== "estimateStieltjes") options.onProgress = this.#onProgress;
    const positional: unknown[] = [];
    for (const [index, parameter] of parameters.entries()) {
      if (parameter[1] === ":") options[parameter.slice(2)] = values[index];
      else positional.push(values[index]);
    }
    return this.get<Result>(name)(...positional, options);
  }
}
