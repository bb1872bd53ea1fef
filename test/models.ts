import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

const EXAMPLES = path.join(import.meta.dirname, "..", "public", "examples");

export const exampleFiles = readdirSync(EXAMPLES).sort();

export function example(file) {
  return readFileSync(path.join(EXAMPLES, file), "utf8");
}

/** The example with one stretch of its text replaced. It is an error if the stretch is not there. */
export function edited(file, original, replacement) {
  const text = example(file);
  if (!text.includes(original)) throw new Error(`${file} does not hold ${original}.`);
  return text.replaceAll(original, replacement);
}

/** Such as `["unlinkability proved", "anonymity attack"]`, or the errors if the model was refused. */
export function verdictsOf({ properties, diagnostics = [] }) {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return [
    ...errors.map(({ line, message }) => `error at line ${line}: ${message}`),
    ...properties.map(({ kind, verdict }) => `${kind} ${verdict}`),
  ];
}
