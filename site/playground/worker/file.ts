import { isGzip } from "../../../packages/cli/src/files/gzip.ts";
import { InputError } from "../../../packages/cli/src/input-error.ts";

/** A tab has less memory than the command, and gives no error when it runs out. */
const MAX_BYTES = 500e6;

function checkSize(size: number, when = ""): void {
  if (size > MAX_BYTES)
    throw new InputError(`the file is larger than ${MAX_BYTES / 1e6} MB${when}, the playground's limit`);
}

async function decompress(file: Blob): Promise<Uint8Array> {
  const reader = file.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const { value } = await reader.read().catch(() => {
      throw new InputError("the gzip data is damaged or cut short");
    });
    if (!value) break;
    chunks.push(value);
    size += value.length;
    checkSize(size, " once decompressed");
  }
  const bytes = new Uint8Array(size);
  let filled = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes;
}

/** A file's content, decompressed if need be. */
export async function bytesOf(file: Blob): Promise<Uint8Array> {
  checkSize(file.size);
  const start = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  return isGzip(start) ? decompress(file) : new Uint8Array(await file.arrayBuffer());
}
