import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

const MODULE = "virtual:examples";

/** Bundles the text of every example, by file name, so that opening one is instant and cannot fail. */
export function bundleExamples(): Plugin {
  let folder = "";
  return {
    name: "sosie:examples",
    configResolved({ publicDir }): void {
      folder = join(publicDir, "examples");
    },
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load(id): string | undefined {
      if (id !== `\0${MODULE}`) return undefined;
      const files = readdirSync(folder).filter((file) => /\.(?:p[iv]|AnB)$/i.test(file));
      for (const file of files) this.addWatchFile(join(folder, file));
      const texts = files.sort().map((file) => [file, readFileSync(join(folder, file), "utf8")]);
      return `export default ${JSON.stringify(Object.fromEntries(texts))};`;
    },
  };
}
