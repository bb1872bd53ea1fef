import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build, type BuildOptions } from "esbuild";

export const ROOT = path.join(import.meta.dirname, "..");

/** Between them, these run most of the engine. */
const REHEARSED = ["daa-sign.pi", "pace-no-tags.pi", "bac-french.pi", "needham-schroeder.pv", "guessable-password.pv"];

/** Runs in a plain Node, since V8 refuses bytecode that was made under other flags. */
const REHEARSAL = `
  import { loadProgram } from "./loader.js";
  const [program, silent] = [loadProgram(process.cwd()), { write() {} }];
  await program.runProgram(process.argv.slice(1), { stdout: silent, stderr: silent }, {});
  program.saveBytecode();`;

/** esbuild escapes all other characters but those of regular expressions, where this escape means the same. */
function inAscii(code: string): string {
  return code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Writes the program, its worker and the library. They need no other package at run time. */
export async function bundleProgram(outdir: string): Promise<void> {
  const common: BuildOptions = {
    absWorkingDir: ROOT,
    outdir,
    bundle: true,
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    logLevel: "warning",
  };
  const entryPoints = {
    loader: "src/cli/loader.ts",
    worker: "src/workers/nodeWorker.ts",
    index: "src/index.ts",
  };
  await build({ ...common, entryPoints, format: "esm", splitting: true });
  // In one piece, so that it can report any other file of the package as missing.
  await build({ ...common, entryPoints: { sosie: "src/cli/main.ts" }, format: "esm" });
  // The loader reads it as ASCII and calls it as a function. Its size counts at every start.
  await build({
    ...common,
    entryPoints: ["src/cli/program.ts"],
    format: "cjs",
    outExtension: { ".js": ".cjs" },
    minify: true,
    banner: { js: "(function (module, require) {" },
    footer: { js: "})" },
  });
  const program = path.resolve(ROOT, outdir, "program.cjs");
  writeFileSync(program, inAscii(readFileSync(program, "utf8")));
  const examples = REHEARSED.map((name) => path.join(ROOT, "public/examples", name));
  execFileSync(process.execPath, ["--input-type=module", "--eval", REHEARSAL, ...examples], {
    cwd: path.resolve(ROOT, outdir),
  });
}
