// The package's WebAssembly, which holds both assembly/limbs.ts and assembly/functions.ts.
import { compileWasm } from "@midrad/kit/internal";
import { wasmHex } from "./generated/wasm.ts";

let compiled: WebAssembly.Module | undefined;

function unused(): never {
  throw new Error("midrad bug: a routine that was not linked was called");
}

/**
 * An instance that works in `memory`. Only the whole functions need `routines`.
 *
 * @throws if WebAssembly or its SIMD instructions are missing or forbidden.
 */
export function instantiate(memory: WebAssembly.Memory, routines: object = {}): unknown {
  compiled ??= compileWasm(wasmHex);
  const functions = {
    multiply: unused,
    accumulate: unused,
    divide: unused,
    absolute: unused,
    provide: unused,
    ...routines,
  };
  return new WebAssembly.Instance(compiled, { env: { memory }, functions }).exports;
}
