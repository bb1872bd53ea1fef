import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** Shares of the heap's limit: when to look closer, and how much may still be in use after a collection. */
const SUSPECT_SHARE = 0.75;
const FULL_SHARE = 0.65;
/** The limit that V8 reports includes its young generation, where nothing that is kept can stay. */
const YOUNG_BYTES = 48 * 2 ** 20;

function usedShare(): number {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return used / Math.max(limit - YOUNG_BYTES, limit / 4);
}

/** Whether this thread's heap is nearly full. A full one would end the whole process, with no report. */
export function isShortOfMemory(): boolean {
  if (usedShare() < SUSPECT_SHARE) return false;
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
  return usedShare() > FULL_SHARE;
}
