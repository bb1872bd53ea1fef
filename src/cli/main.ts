#!/usr/bin/env node
import path from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { ExitStatus } from "./exitStatus.ts";
import { loadProgram } from "./loader.ts";
import { harmless } from "./terminal.ts";

// Node ends a crash with status 1, which here means an attack.
process.on("uncaughtException", (error: unknown) => {
  process.stderr.write(`${harmless(`sosie: Internal error: ${error instanceof Error ? error.message : error}`)}\n`);
  process.exit(ExitStatus.error);
});

// A reader that stops early, as `head` does, is no fault. The exit status still gives the verdict.
const READER_IS_GONE = ["EPIPE", "ECONNRESET", "EOF"];
for (const output of [process.stdout, process.stderr]) {
  output.on("error", ({ code = "" }: NodeJS.ErrnoException) => {
    if (!READER_IS_GONE.includes(code)) process.exitCode = ExitStatus.error;
  });
}

// The build puts this file, the program and its worker side by side, in a folder next to the site.
const status = await loadProgram(import.meta.dirname).runProgram(process.argv.slice(2), process, {
  version: manifest.version,
  site: path.join(import.meta.dirname, "..", "dist"),
  workerScript: new URL("./worker.js", import.meta.url),
});
process.exitCode ??= status;
