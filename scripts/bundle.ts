import path from "node:path";
import { build } from "esbuild";

export const ROOT = path.join(import.meta.dirname, "..");

/** Writes the program, its worker and the library. They share their code, and need no other package at run time. */
export async function bundleProgram(outdir: string): Promise<void> {
  await build({
    absWorkingDir: ROOT,
    entryPoints: { sosie: "src/cli/main.ts", worker: "src/workers/nodeWorker.ts", index: "src/index.ts" },
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    logLevel: "warning",
  });
}
