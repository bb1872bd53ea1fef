#!/usr/bin/env node
import path from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { loadProgram } from "./loader.ts";

// A reader that stops early, as `head` does, is no fault. The exit status still gives the verdict.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = 2;
});

// The build puts this file, the program and its worker side by side, in a folder next to the site.
const status = await loadProgram(import.meta.dirname).runProgram(process.argv.slice(2), process, {
  version: manifest.version,
  site: path.join(import.meta.dirname, "..", "dist"),
  workerScript: new URL("./worker.js", import.meta.url),
});
process.exitCode ??= status;
