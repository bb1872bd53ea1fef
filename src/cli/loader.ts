import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import type * as Program from "./program.ts";

export interface LoadedProgram extends Pick<typeof Program, "runProgram"> {
  /** Keeps the bytecode of all that has run so far, for later starts of the same Node. */
  saveBytecode(): void;
}

/**
 * Loads the bundled program from the build's folder. Most verifications are over before V8 has warmed up, so this
 * is tuned for a cold start: the bytecode comes from the build, and only the hottest functions are optimised, without
 * inlining, which gets them done much sooner.
 */
export function loadProgram(folder: string): LoadedProgram {
  setFlagsFromString("--no-turbo-inlining");
  // Later versions have no such flag, and a middle tier that does the same job.
  if (process.version.startsWith("v20.")) setFlagsFromString("--interrupt-budget=200000");
  const filename = path.join(folder, "program.cjs");
  const bytecode = path.join(folder, `program-${process.version}-${process.platform}-${process.arch}.bytecode`);
  const script = new Script(`(function (module, require) {${readFileSync(filename, "utf8")}\n})`, {
    filename,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  const module = { exports: {} as typeof Program };
  script.runInThisContext()(module, createRequire(filename));
  return {
    runProgram: module.exports.runProgram,
    saveBytecode: () => writeFileSync(bytecode, script.createCachedData()),
  };
}
