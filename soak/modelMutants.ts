import { readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { readModel } from "../src/engine/language/index.ts";
import { replacements } from "./mutants.ts";
import type { Random } from "./random.ts";

/** Larger models need more work than the soak allows. */
const MAX_BYTES = 30_000;

/** Each gives every text that one fault of its kind makes of a model. Some of those are ill typed. */
const MUTATIONS: Readonly<Record<string, (text: string) => string[]>> = {
  "test dropped": (text) => replacements(text, /\bif\b[^;]*?\bthen\b/g, () => "if true then"),
  "test reversed": (text) => replacements(text, /(?<=\bif\b[^;=]*)=(?!=)/g, () => "<>"),
  "comparison dropped": (text) =>
    replacements(text, /(?<=[(,]\s*)=\s*\w+(?=\s*[,)])/g, ({ index }) => `any${index}: bitstring`),
  "event dropped": (text) => replacements(text, /\bevent\s+\w+\s*\([^;.]*\)\s*;/g, () => ""),
  "event repeated": (text) => replacements(text, /\bevent\s+\w+\s*\([^;.]*\)\s*;/g, ([event]) => event + event),
  "symbol made public": (text) => replacements(text, /\[\s*private\s*\]/g, () => ""),
  "replication dropped": (text) => replacements(text, /!(?=\s*[(\w])/g, () => ""),
  "arguments swapped": (text) =>
    replacements(text, /(?<=[(,]\s*)(\w+), *(\w+)(?=\s*[,)])/g, ([, x, y]) => `${y}, ${x}`),
  "name leaked": (text) => {
    const [, channel] = /\b(?:free\s+(?=\w+\s*:\s*channel\s*\.)|^channel\s+)(\w+)/m.exec(text) ?? [];
    const leak = ([step, name]: RegExpExecArray): string => `${step} out(${channel}, ${name});`;
    return channel === undefined ? [] : replacements(text, /\bnew\s+(\w+)\s*:\s*\w+\s*;/g, leak);
  },
};

/** The `.pv` files below the folder that are small enough, in a fixed order. */
export function modelsIn(folder: string): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".pv"));
  return files
    .sort()
    .map((file) => path.join(folder, file))
    .filter((file) => statSync(file).size <= MAX_BYTES);
}

/** Each entry of a folder is as likely as any other, so a project with many variants of one model does not crowd out the rest. */
function pickByFolder(files: readonly string[], random: Random, depth = 0): string {
  if (files.length === 1) return files[0];
  const entryOf = (file: string): string => file.split(path.sep)[depth];
  const entry = random.pick([...new Set(files.map(entryOf))]);
  return pickByFolder(
    files.filter((file) => entryOf(file) === entry),
    random,
    depth + 1,
  );
}

/** One of these models with one or two faults. Undefined if the result cannot be read, or asks nothing. */
export function mutateModel(files: readonly string[], random: Random): { origin: string; text: string } | undefined {
  const file = pickByFolder(files, random);
  let text = readFileSync(file, "utf8").replace(/\(\*.*?\*\)/gs, "");
  const faults: string[] = [];
  for (let left = random.pick([1, 1, 2]); left > 0; left--) {
    const [fault, mutation] = random.pick(Object.entries(MUTATIONS));
    const mutants = mutation(text);
    if (mutants.length === 0) return undefined;
    faults.push(fault);
    text = random.pick(mutants);
  }
  const { model } = readModel(text);
  return model?.queries.length ? { origin: `${path.basename(file)}: ${faults.join(", ")}`, text } : undefined;
}
