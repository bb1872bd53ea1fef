import path from "node:path";
import { build, type Plugin } from "esbuild";

/** Writes one module of this folder, with the engine, as plain JavaScript in `folder`. Gives the file's path. */
export async function bundleModule(name: string, folder: string, plugins: Plugin[] = []): Promise<string> {
  const outfile = path.join(folder, `${name}.mjs`);
  await build({
    entryPoints: [path.join(import.meta.dirname, `${name}.ts`)],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    // The examples are found from here.
    define: { "import.meta.dirname": JSON.stringify(import.meta.dirname) },
    plugins,
  });
  return outfile;
}
