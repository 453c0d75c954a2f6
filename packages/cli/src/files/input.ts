import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { constants, createGunzip, gunzipSync } from "node:zlib";
import { InputError } from "../input-error.ts";
import { isBadInput } from "../shell/terminal.ts";
import { MAX_ROWS } from "../tables/limits.ts";
import { isGzip } from "./gzip.ts";
import { reasonFor } from "./system-error.ts";

/** The most that a file may hold, once decompressed. */
export interface Limit {
  readonly bytes: number;
  readonly lines?: number;
}

/** How to read a kind of file. */
export interface Reader<T> {
  /** That of a file that starts so. */
  limit(start: Uint8Array): Limit;
  parse(bytes: Uint8Array): T | Promise<T>;
}

const LINE_FEED = 10;
const CHUNK = 2 ** 20;
/** Up to this size a file is decompressed at once. A larger one is measured first, in little memory. */
const TRUSTED_BYTES = 2 ** 26;

function tooLarge(limit: number, packed = false): InputError {
  const size = `${Math.floor(limit / 1e6)} MB`;
  return new InputError(
    `it is larger than ${size}${packed ? " once decompressed" : ""}, the limit for such a file`,
  );
}

/** The start of the content. 16 kB of gzip data cannot hold more than about 16 MB. */
function startOf(bytes: Uint8Array): Uint8Array {
  return isGzip(bytes)
    ? gunzipSync(bytes.subarray(0, 2 ** 14), { finishFlush: constants.Z_SYNC_FLUSH })
    : bytes;
}

/** Fills as much of a buffer as the file has left. */
function readInto(file: number, buffer: Buffer): Buffer {
  let filled = 0;
  for (let count = 1; count > 0 && filled < buffer.length; filled += count)
    count = readSync(file, buffer, filled, Math.min(2 ** 30, buffer.length - filled), null);
  return buffer.subarray(0, filled);
}

/** A pipe has no size, so its length is checked as it comes. */
function readWithin(file: number, limitOf: Reader<unknown>["limit"]): { bytes: Buffer; limit: Limit } {
  const chunks = [readInto(file, Buffer.allocUnsafe(CHUNK))];
  const limit = limitOf(startOf(chunks[0]));
  const { size } = fstatSync(file);
  for (let total = chunks[0].length, more = total === CHUNK; more; ) {
    if (size > limit.bytes) throw tooLarge(limit.bytes);
    const chunk = readInto(file, Buffer.allocUnsafe(CHUNK));
    chunks.push(chunk);
    total += chunk.length;
    if (total > limit.bytes) throw tooLarge(limit.bytes);
    more = chunk.length === CHUNK;
  }
  return { bytes: Buffer.concat(chunks), limit };
}

async function decompress(bytes: Buffer, limit: Limit): Promise<Buffer> {
  try {
    return gunzipSync(bytes, { maxOutputLength: Math.min(limit.bytes, TRUSTED_BYTES) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_BUFFER_TOO_LARGE") throw error;
  }
  let [size, lines] = [0, 0];
  for await (const chunk of createGunzip({ chunkSize: CHUNK }).end(bytes)) {
    size += chunk.length;
    if (size > limit.bytes) throw tooLarge(limit.bytes, true);
    if (limit.lines === undefined) continue;
    for (let at = chunk.indexOf(LINE_FEED); at >= 0; at = chunk.indexOf(LINE_FEED, at + 1)) lines++;
    if (lines > limit.lines)
      throw new InputError(`it has too many rows once decompressed; a table may have at most ${MAX_ROWS}`);
  }
  return gunzipSync(bytes, { chunkSize: size + 1 });
}

async function readBytes(path: string, limitOf: Reader<unknown>["limit"]): Promise<Buffer> {
  let file = 0;
  try {
    if (path !== "-") file = openSync(path, "r");
    const { bytes, limit } = readWithin(file, limitOf);
    return isGzip(bytes) ? await decompress(bytes, limit) : bytes;
  } catch (error) {
    throw new InputError(`cannot read it: ${reasonFor(error)}`);
  } finally {
    if (file !== 0) closeSync(file);
  }
}

/** Hands a file, decompressed if need be, to a reader, and names the file in any complaint. "-" is standard input. */
export async function parseFile<T>(path: string, { limit, parse }: Reader<T>): Promise<T> {
  try {
    return await parse(await readBytes(path, limit));
  } catch (error) {
    if (!isBadInput(error)) throw error;
    throw new InputError(`${path === "-" ? "standard input" : path}: ${error.message}`);
  }
}
