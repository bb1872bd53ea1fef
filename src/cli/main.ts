#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import manifest from "../../package.json" with { type: "json" };
import { runProgram } from "./program.ts";

// A reader that stops early, as `head` does, is no fault. The exit status still gives the verdict.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exitCode = 2;
});

// The build puts this file and the worker side by side, in a folder next to the site.
const isBuilt = import.meta.url.endsWith(".js");
const status = await runProgram(process.argv.slice(2), process, {
  version: manifest.version,
  site: fileURLToPath(new URL(isBuilt ? "../dist" : "../../dist", import.meta.url)),
  workerScript: isBuilt ? new URL("./worker.js", import.meta.url) : undefined,
});
process.exitCode ??= status;
