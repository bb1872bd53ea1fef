import { parseArgs } from "node:util";
import type { VerifyOptions } from "../engine/report/index.ts";

export interface VerifyCommand {
  readonly kind: "verify";
  readonly files: readonly string[];
  /** The paths given with `-lib`, in order. */
  readonly libraries: readonly string[];
  readonly options: VerifyOptions;
  readonly json: boolean;
  readonly brief: boolean;
  readonly threads?: number;
  /** One line for each of UKano's flags that was given and does nothing here. */
  readonly notes: readonly string[];
}

export interface ExportCommand {
  readonly kind: "export";
  readonly file: string;
  readonly libraries: readonly string[];
  readonly options: VerifyOptions;
  readonly folder: string;
}

/** The honest run, a script that is judged, or a game that is typed. */
export interface RunCommand {
  readonly kind: "run" | "replay" | "play";
  readonly file: string;
  /** The path of a script. */
  readonly script?: string;
  readonly libraries: readonly string[];
  readonly options: VerifyOptions;
  readonly json: boolean;
}

export interface TranslateCommand {
  readonly kind: "translate";
  readonly file: string;
  /** Print what the roles do, in place of the model. */
  readonly roles: boolean;
  readonly purpose?: "privacy" | "queries";
  readonly forProVerif: boolean;
}

export interface MarkCommand {
  readonly kind: "mark";
  /** A link, or a file that holds one. */
  readonly task: string;
  readonly answers: readonly string[];
  readonly csv?: string;
  readonly json: boolean;
  readonly timeout?: number;
}

export interface ServeCommand {
  readonly kind: "serve";
  readonly port?: number;
}

export type Command =
  | VerifyCommand
  | ExportCommand
  | RunCommand
  | TranslateCommand
  | MarkCommand
  | ServeCommand
  | { readonly kind: "help" | "version" };

/** A fault in the command line or in what it names. It is shown without a stack. */
export class UsageError extends Error {}

const SWITCH = { type: "boolean" } as const;
const VALUE = { type: "string" } as const;

const MODEL_FLAGS = {
  lib: VALUE,
  sequential: VALUE,
  "ideal-automatic": SWITCH,
  "ideal-semantic": SWITCH,
  "ideal-syntaxic": SWITCH,
  "only-fo": SWITCH,
  "only-wa": SWITCH,
};

const VERIFY_FLAGS = {
  ...MODEL_FLAGS,
  json: SWITCH,
  timeout: VALUE,
  as: VALUE,
  attacker: VALUE,
  threads: VALUE,
  "less-verbose": SWITCH,
  "ideal-no-check": SWITCH,
  "fo-with-let": SWITCH,
  proverif: VALUE,
  clean: SWITCH,
  "log-proverif": SWITCH,
};

const WITHOUT_EFFECT: Readonly<Record<string, string>> = {
  "ideal-no-check": "idealisations are always checked",
  "fo-with-let": "frame opacity has a single encoding",
  proverif: "Sosie has a prover of its own",
  clean: "no file is written",
  "log-proverif": 'ProVerif is not run, but "sosie export" writes files for it',
};

const OPERANDS = { run: ["FILE", 1, 1], replay: ["FILE SCRIPT", 2, 2], play: ["FILE [SCRIPT]", 1, 2] } as const;

type Flags = ReadonlyMap<string, string | undefined>;

export function parseCommand(args: readonly string[]): Command {
  const flagged = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (args[0] === "help" || flagged.some((arg) => ["--help", "-help", "-h"].includes(arg))) return { kind: "help" };
  if (flagged.includes("--version")) return { kind: "version" };
  if (args[0] === "serve") return parseServe(args.slice(1));
  if (args[0] === "translate") return parseTranslate(args.slice(1));
  if (args[0] === "mark") return parseMark(args.slice(1));
  if (args[0] === "export") return parseExport(args.slice(1));
  if (args[0] === "run" || args[0] === "replay" || args[0] === "play") return parseRun(args[0], args.slice(1));
  return parseVerify(args[0] === "verify" ? args.slice(1) : args);
}

function parseVerify(args: readonly string[]): VerifyCommand {
  const { flags, operands, libraries } = split(args, VERIFY_FLAGS);
  if (operands.length === 0) throw new UsageError("Name a model to verify: sosie FILE.");
  return {
    kind: "verify",
    files: operands,
    libraries,
    options: verifyOptions(flags),
    json: flags.has("json"),
    brief: flags.has("less-verbose"),
    threads: numberFlag(flags, "threads", "a whole number from 1 to 8", (value) => isWholeIn(value, 1, 8)),
    notes: Object.entries(WITHOUT_EFFECT).flatMap(([name, why]) =>
      flags.has(name) ? [`--${name} has no effect: ${why}.`] : [],
    ),
  };
}

function parseExport(args: readonly string[]): ExportCommand {
  const { flags, operands, libraries } = split(args, { ...MODEL_FLAGS, out: VALUE });
  if (operands.length !== 1) throw new UsageError("Name one model to export: sosie export FILE.");
  return {
    kind: "export",
    file: operands[0],
    libraries,
    options: modelOptions(flags),
    folder: flags.get("out") ?? ".",
  };
}

function parseTranslate(args: readonly string[]): TranslateCommand {
  const { flags, operands } = split(args, { roles: SWITCH, as: VALUE, "for-proverif": SWITCH });
  if (operands.length !== 1) throw new UsageError("Name one protocol to translate: sosie translate FILE.");
  const purpose = choiceFlag(flags, "as", ["privacy", "queries"]);
  return {
    kind: "translate",
    file: operands[0],
    roles: flags.has("roles"),
    purpose,
    forProVerif: flags.has("for-proverif"),
  };
}

function parseMark(args: readonly string[]): MarkCommand {
  const { flags, operands } = split(args, { csv: VALUE, json: SWITCH, timeout: VALUE });
  const [task, ...answers] = operands;
  if (answers.length === 0) throw new UsageError("Give the task's link and the answers: sosie mark TASK LIST.");
  if (flags.get("csv") === "-" && flags.has("json")) throw new UsageError("--json and --csv - exclude each other.");
  const timeout = numberFlag(flags, "timeout", "a number of seconds above 0", (value) => value > 0);
  return { kind: "mark", task, answers, csv: flags.get("csv"), json: flags.has("json"), timeout };
}

function parseServe(args: readonly string[]): ServeCommand {
  const { flags, operands } = split(args, { port: VALUE });
  if (operands.length > 0) throw new UsageError("sosie serve takes no file. Open it in the page instead.");
  const port = numberFlag(flags, "port", "a whole number from 0 to 65535", (value) => isWholeIn(value, 0, 65535));
  return { kind: "serve", port };
}

function parseRun(kind: RunCommand["kind"], args: readonly string[]): RunCommand {
  const known = { lib: VALUE, sequential: VALUE, timeout: VALUE, as: VALUE, attacker: VALUE };
  const { flags, operands, libraries } = split(args, kind === "play" ? known : { ...known, json: SWITCH });
  const [usage, least, most] = OPERANDS[kind];
  if (operands.length < least || operands.length > most) throw new UsageError(`Write sosie ${kind} ${usage}.`);
  if (operands.filter((operand) => operand === "-").length > (kind === "play" ? 0 : 1)) {
    throw new UsageError(`Standard input can give ${kind === "play" ? "only the commands" : "only one of the two"}.`);
  }
  return {
    kind,
    file: operands[0],
    script: operands.at(1),
    libraries,
    options: verifyOptions(flags),
    json: flags.has("json"),
  };
}

function verifyOptions(flags: Flags): VerifyOptions {
  return {
    ...modelOptions(flags),
    timeout: numberFlag(flags, "timeout", "a number of seconds above 0", (value) => value > 0),
    as: choiceFlag(flags, "as", ["privacy", "queries"]),
    attacker: choiceFlag(flags, "attacker", ["channels", "sessions"]),
  };
}

function modelOptions(flags: Flags): VerifyOptions {
  const heuristic = oneOf(flags, { "ideal-semantic": "semantic", "ideal-syntaxic": "syntactic" } as const);
  return {
    sequential: choiceFlag(flags, "sequential", ["initiator", "responder", "both"]),
    idealisation: heuristic ?? (flags.has("ideal-automatic") ? "automatic" : undefined),
    keepGiven: heuristic && !flags.has("ideal-automatic"),
    only: oneOf(flags, { "only-fo": "frame opacity", "only-wa": "well-authentication" } as const),
  };
}

function split(
  args: readonly string[],
  known: Record<string, typeof SWITCH | typeof VALUE>,
): { flags: Flags; operands: string[]; libraries: string[] } {
  // ProVerif spells it with one dash.
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const spelt = args.map((arg, i) => (arg === "-lib" && i < end ? "--lib" : arg));
  const libraries: string[] = [];
  const { tokens, positionals } = parseArgs({ args: spelt, options: known, strict: false, tokens: true });
  const flags = new Map<string, string | undefined>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(known, name)) throw new UsageError(`There is no option ${rawName}.`);
    if (known[name] === SWITCH && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (known[name] === VALUE && (value === undefined || (!inlineValue && value.startsWith("--")))) {
      throw new UsageError(`${rawName} needs a value.`);
    }
    flags.set(name, value);
    if (name === "lib" && value !== undefined) libraries.push(value);
  }
  return { flags, operands: positionals, libraries };
}

function choiceFlag<const Choice extends string>(flags: Flags, name: string, choices: Choice[]): Choice | undefined {
  const value = flags.get(name);
  const choice = choices.find((candidate) => candidate === value);
  if (value === undefined || choice !== undefined) return choice;
  throw new UsageError(`--${name} takes ${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}, not "${value}".`);
}

function numberFlag(flags: Flags, name: string, what: string, accepts: (value: number) => boolean): number | undefined {
  const text = flags.get(name);
  if (text === undefined) return undefined;
  const value = Number(text);
  if (text.trim() !== "" && Number.isFinite(value) && accepts(value)) return value;
  throw new UsageError(`--${name} takes ${what}, not "${text}".`);
}

function isWholeIn(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

function oneOf<Meaning>(flags: Flags, meanings: Record<string, Meaning>): Meaning | undefined {
  const given = Object.keys(meanings).filter((name) => flags.has(name));
  if (given.length > 1) throw new UsageError(`--${given.join(" and --")} exclude each other.`);
  return given.length === 0 ? undefined : meanings[given[0]];
}
