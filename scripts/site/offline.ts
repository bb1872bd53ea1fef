import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformWithOxc, type Plugin } from "vite";

const SOURCE = "src/ui/offline/service-worker.ts";

/** What the page loads from `public/`. */
const PUBLIC_FILES = ["icon.svg", "browser-check.js"];

/** Writes `sw.js`: the service worker, with the list of this build's files and a version that follows their content. */
export function serviceWorker(): Plugin {
  let source = "";
  let publicFolder = "";
  return {
    name: "sosie:offline",
    apply: "build",
    enforce: "post",
    configResolved({ root, publicDir }): void {
      publicFolder = publicDir;
      source = join(root, SOURCE);
    },
    async generateBundle(_, bundle): Promise<void> {
      const hash = createHash("sha256");
      const files = Object.keys(bundle).sort();
      for (const output of files.map((file) => bundle[file])) {
        hash.update(output.type === "chunk" ? output.code : output.source);
      }
      for (const file of PUBLIC_FILES) hash.update(readFileSync(join(publicFolder, file)));
      const release = { version: hash.digest("hex").slice(0, 16), files: [...files, ...PUBLIC_FILES] };
      const { code } = await transformWithOxc(readFileSync(source, "utf8"), source);
      this.emitFile({
        type: "asset",
        fileName: "sw.js",
        source: `const RELEASE = ${JSON.stringify(release)};\n${code}`,
      });
    },
  };
}
