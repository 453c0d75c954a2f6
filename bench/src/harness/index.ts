export { ARB_LIBRARIES, cacheDirectory, compilePeer, npmPeer, runProgram, runPython } from "./peers.ts";
export type { Report, Suite } from "./report.ts";
export { geometricMean, type Row } from "./results.ts";
export { isolated, timeCall, timeOnce } from "./timing.ts";
