/** How SpiderMonkey, JavaScriptCore and V8 say so. */
const BIGINT_OVERFLOW = /BigInt.* too (large|big)|Maximum BigInt size/;

/** An engine's complaint about a long `bigint` names neither its limit nor a remedy. Other errors are returned as they are. */
export function explainEngineLimit(error: unknown, digits: number): unknown {
  if (!(error instanceof RangeError && BIGINT_OVERFLOW.test(error.message))) return error;
  return new RangeError(
    `${digits} digits of this need a longer bigint than this JavaScript engine allows ` +
      "(2^20 bits in Firefox, 2^30 in Node and Chrome); ask for fewer digits",
    { cause: error },
  );
}
