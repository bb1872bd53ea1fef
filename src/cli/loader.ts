import type * as Program from "./program.ts";

// An import would also load all that these modules export lazily.
const { existsSync, readFileSync, writeFileSync } = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");
const { setFlagsFromString } = process.getBuiltinModule("node:v8");
const { Script } = process.getBuiltinModule("node:vm");
const { createRequire } = process.getBuiltinModule("node:module");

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
  const script = new Script(readFileSync(filename, "latin1"), {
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
