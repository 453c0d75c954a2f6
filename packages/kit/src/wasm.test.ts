import { expect, test, vi } from "vitest";
import { compileWasm } from "./wasm.ts";

test("decodes a module where the runtime has no decoder", () => {
  // The header, and a custom section named "a" that holds the bytes 0x0f and 0xf0.
  const hex = "0061736d01000000000401610ff0";
  vi.stubGlobal("Buffer", undefined);
  const module = compileWasm(hex);
  vi.unstubAllGlobals();
  expect([...new Uint8Array(WebAssembly.Module.customSections(module, "a")[0])]).toEqual([0x0f, 0xf0]);
});
