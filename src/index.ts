import type { Certification, QueryCertification } from "./engine/attacks/index.ts";
import { decodeBytes, type Library } from "./engine/language/index.ts";
import type { Property, Report, Script, VerifyOptions } from "./engine/report/index.ts";
import type { Work } from "./engine/terms/index.ts";
import { certifyQueryText, certifyText } from "./engine/verify/index.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "./workers/coordinator.ts";
import { createNodePool } from "./workers/nodePool.ts";
import { finishInSlices } from "./workers/slices.ts";
import { verifySource, type Controls, type Source } from "./workers/verifySource.ts";

export type { Certification, QueryCertification } from "./engine/attacks/index.ts";
export type { Diagnostic, Library } from "./engine/language/index.ts";
export type {
  Attack,
  Property,
  Reason,
  Report,
  Script,
  Status,
  Verdict,
  VerifyOptions,
} from "./engine/report/index.ts";

const CHOICES = {
  sequential: ["initiator", "responder", "both"],
  as: ["privacy", "queries"],
  attacker: ["channels", "sessions"],
  idealisation: ["automatic", "given", "semantic", "quasi-syntactic", "syntactic", "observable"],
  keepGiven: [true, false],
  only: ["frame opacity", "well-authentication"],
} as const satisfies { [Name in keyof VerifyOptions]: readonly VerifyOptions[Name][] };

/**
 * Verifies a model, given as text or as the bytes of a file. A fault in the model is a diagnostic of the report.
 * The work is done on the calling thread, in slices between which the event loop turns.
 */
export async function verify(model: string | Uint8Array, options: VerifyOptions & Controls = {}): Promise<Report> {
  const { onUpdate, signal, ...rest } = options;
  return verifySource(createNodePool(), sourceOf(model), checked(rest), { onUpdate, signal });
}

type ReplayOptions = Pick<VerifyOptions, "sequential" | "timeout" | "libraries" | "attacker" | "as">;

/**
 * Executes a run, such as the `script` of an attack, and decides whether it breaks the property. For "query", that is
 * any of the model's queries. Rejects if the model has no such property.
 */
export async function replay(
  model: string | Uint8Array,
  property: "unlinkability" | "anonymity" | "equivalence",
  script: Script,
  options?: ReplayOptions,
): Promise<Certification>;
export async function replay(
  model: string | Uint8Array,
  property: Property["kind"],
  script: Script,
  options?: ReplayOptions,
): Promise<Certification | QueryCertification>;
export async function replay(
  model: string | Uint8Array,
  property: Property["kind"],
  script: Script,
  options: ReplayOptions = {},
): Promise<Certification | QueryCertification> {
  checkChoice("property", property, ["unlinkability", "anonymity", "equivalence", "query", "weaksecret", "lemma"]);
  const [{ text }, settings] = [sourceOf(model), checked(options)];
  const work: Work<Certification | QueryCertification> =
    property === "unlinkability" || property === "anonymity" || property === "equivalence"
      ? certifyText(text, settings, property, script)
      : certifyQueryText(text, settings, script);
  return finishInSlices(work, options.timeout ?? DEFAULT_TIMEOUT_SECONDS);
}

function sourceOf(model: string | Uint8Array): Source {
  if (typeof model === "string") return { text: model, diagnostics: [] };
  if (ArrayBuffer.isView(model)) return decodeBytes(model);
  throw new TypeError("The model must be a string or a Uint8Array.");
}

/** A misspelt option must not change quietly what is proved. */
function checked(options: VerifyOptions): VerifyOptions {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (Object.hasOwn(CHOICES, name)) checkChoice(name, value, CHOICES[name as keyof typeof CHOICES]);
    else if (name === "libraries") checkLibraries(value);
    else if (name !== "timeout") throw new TypeError(`There is no option "${name}".`);
    else if (typeof value !== "number" || !(value > 0)) throw new TypeError("timeout must be a number above 0.");
  }
  return options;
}

function checkLibraries(libraries: unknown): void {
  const isLibrary = (library?: Partial<Library> | null): boolean =>
    typeof library?.name === "string" && typeof library.text === "string";
  if (!Array.isArray(libraries) || !libraries.every(isLibrary))
    throw new TypeError("libraries must be a list of { name, text }, both strings.");
}

function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) throw new TypeError(`${name} must be one of: ${choices.join(", ")}.`);
}
