import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { resourceLimits } from "node:worker_threads";

/** Shares of the old generation's limit: when to look closer, and how much may still be in use after a collection. */
const SUSPECT_SHARE = 0.75;
const FULL_SHARE = 0.65;
const MEGABYTE = 2 ** 20;

/**
 * The room for what is kept. The limit that V8 reports also counts its young generation, whose size it does not tell,
 * and which is 48 MB in Node 20 and 192 MB in Node 24. So a size that was asked for is read from the request. Else a
 * quarter of the whole is set aside for the young, which is more than V8 gives it by itself.
 */
export function oldGenerationBytes(flags: readonly string[], heapLimit: number, threadMegabytes?: number): number {
  const asked = (name: string): number => {
    const pattern = new RegExp(`--${name.replaceAll("-", "[-_]")}[= ](\\d+)`, "g");
    return Number([...flags.join(" ").matchAll(pattern)].at(-1)?.[1] ?? 0) * MEGABYTE;
  };
  const young = Math.max(heapLimit / 4, 3 * asked("max-semi-space-size"));
  const chosen = Math.max(heapLimit - young, heapLimit / 4);
  return Math.min(heapLimit, asked("max-old-space-size") || (threadMegabytes ?? 0) * MEGABYTE || chosen);
}

function usedShare(): number {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  const flags = [process.env.NODE_OPTIONS ?? "", ...process.execArgv];
  return used / oldGenerationBytes(flags, limit, resourceLimits.maxOldGenerationSizeMb);
}

/** Whether this thread's heap is nearly full. A full one would end the whole process, with no report. */
export function isShortOfMemory(): boolean {
  if (usedShare() < SUSPECT_SHARE) return false;
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
  return usedShare() > FULL_SHARE;
}
