import { readFileSync, statSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { decodeBytes, readModel } from "../engine/language/index.ts";
import { parseCommand, UsageError, type Command } from "./arguments.ts";
import { ExitStatus } from "./exitStatus.ts";
import { exportFile } from "./exportCommand.ts";
import { DEFAULT_PORT, HELP } from "./help.ts";
import { runModel } from "./runCommands.ts";
import { harmless, harmlessJson, writeLines, type Terminal } from "./terminal.ts";
import { translateFile } from "./translateCommand.ts";
import { errorReport, verifyFiles } from "./verifyCommand.ts";

/** Where the program finds the rest of its package. */
export interface Installation {
  readonly version: string;
  readonly site: string;
  /** Without it, everything runs on one thread. */
  readonly workerScript?: URL;
}

/** These words are not reserved: a model may have one as its file name. */
const UNRESERVED = ["run", "play", "replay", "mark", "translate"];

function namesModel(word: string): boolean {
  if (!UNRESERVED.includes(word) || !statSync(word, { throwIfNoEntry: false })?.isFile()) return false;
  return readModel(decodeBytes(readFileSync(word)).text).model !== undefined;
}

/** Runs one command line. Whatever goes wrong ends in a message and status 2, never in a stack trace. */
export async function runProgram(args: readonly string[], terminal: Terminal, home: Installation): Promise<ExitStatus> {
  let command: Command | undefined;
  try {
    command = parseCommand(namesModel(args[0]) ? ["verify", ...args] : args);
    return await perform(command, terminal, home);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const message = error instanceof UsageError ? cause : `Internal error: ${cause}`;
    if (args.includes("--json")) writeLines(terminal.stdout, [harmlessJson(errorReport(message))]);
    writeLines(terminal.stderr, [harmless(`sosie: ${message}`), ...(command ? [] : ['Run "sosie --help" for usage.'])]);
    return ExitStatus.error;
  }
}

async function perform(command: Command, terminal: Terminal, home: Installation): Promise<ExitStatus> {
  switch (command.kind) {
    case "verify":
      return verifyFiles(command, terminal, home.workerScript);
    case "export":
      return exportFile(command, terminal);
    case "run":
    case "replay":
    case "play":
      return runModel(command, terminal);
    case "translate":
      return translateFile(command, terminal);
    case "mark":
      return (await import("./markCommand.ts")).markClass(command, terminal);
    case "serve": {
      // Loading Node's HTTP server would slow the start of every verification.
      const { serveSite } = await import("./serve.ts");
      const server = await serveSite(home.site, command.port === undefined ? [DEFAULT_PORT, 0] : [command.port]);
      const { address, port } = server.address() as AddressInfo;
      writeLines(terminal.stdout, [`Sosie is at http://${address}:${port}/ (Ctrl+C stops it)`]);
      return 0;
    }
    case "help":
      terminal.stdout.write(HELP);
      return 0;
    case "version":
      writeLines(terminal.stdout, [home.version]);
      return 0;
  }
}
