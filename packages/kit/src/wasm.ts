// The build embeds WebAssembly as hexadecimal text, which gzip packs a sixth smaller than base64.

/** The decoders that some runtimes have. */
interface NativeDecoders {
  readonly Uint8Array: { fromHex?(text: string): Uint8Array<ArrayBuffer> };
  readonly Buffer?: { from(text: string, encoding: "hex"): Uint8Array<ArrayBuffer> };
}

/** A loop over the bytes takes milliseconds before the engine has compiled it, which would show in a first call. */
function decode(hex: string): Uint8Array<ArrayBuffer> {
  const runtime = globalThis as unknown as NativeDecoders;
  const decoded = runtime.Uint8Array.fromHex?.(hex) ?? runtime.Buffer?.from(hex, "hex");
  if (decoded) return decoded;
  const binary = new Uint8Array(hex.length / 2);
  for (let i = 0; i < binary.length; i++) binary[i] = Number.parseInt(hex.slice(2 * i, 2 * i + 2), 16);
  return binary;
}

/** @throws if WebAssembly is missing or forbidden. */
export function compileWasm(hex: string): WebAssembly.Module {
  return new WebAssembly.Module(decode(hex));
}
