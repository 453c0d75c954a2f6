import { compileWasm } from "@midrad/kit/internal";
import { wasmHex } from "../generated/wasm.ts";

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  try {
    return compileWasm(wasmHex);
  } catch (cause) {
    throw new Error(
      "@midrad/linalg needs WebAssembly with SIMD, which is missing or forbidden here. " +
        "If the page has a content security policy, add 'wasm-unsafe-eval' to its script-src. " +
        `(${cause instanceof Error ? cause.message : cause})`,
      { cause },
    );
  }
}

/** A fresh instance of the kernels with a memory of its own, which the garbage collector frees. */
export function instantiate<Exports>(): Exports & { readonly memory: WebAssembly.Memory } {
  compiled ??= compile();
  try {
    return new WebAssembly.Instance(compiled).exports as Exports & { memory: WebAssembly.Memory };
  } catch (cause) {
    throw new RangeError(
      "the system refused memory for WebAssembly, which reserves about 10 GiB of address space for each workspace " +
        "and factorisation, however little it uses; raise or remove any limit on virtual memory (ulimit -v)",
      { cause },
    );
  }
}
