// Writes the site to dist/, and the program and the library to lib/. Arguments name the only parts to build.
import { execFileSync } from "node:child_process";
import { chmod, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { build } from "vite";
import { bundleProgram } from "./bundle.ts";

const PARTS: Record<string, () => Promise<void>> = {
  async program() {
    await rm("lib", { recursive: true, force: true });
    await bundleProgram("lib");
    await chmod("lib/sosie.js", 0o755);
  },
  async types() {
    const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
    execFileSync(process.execPath, [compiler, "--project", "tsconfig.types.json"], { stdio: ["ignore", 2, 2] });
  },
  async site() {
    await build({ logLevel: "warn", build: { license: { fileName: "licences.md" } } });
  },
};

const asked = process.argv.slice(2);
for (const [name, buildPart] of Object.entries(PARTS)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  // Standard output belongs to `npm pack`, which runs this script.
  console.error(`Building the ${name}.`);
  await buildPart();
}
