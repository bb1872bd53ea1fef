import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type { VerifyOptions } from "../src/engine/report/index.ts";
import { planVerification } from "../src/engine/verify/index.ts";
import { readHeader } from "../src/examples/index.ts";
import { generateSums, generateTowers, type AlgebraicModel } from "./algebra.ts";
import type { Blueprint } from "./blueprint.ts";
import { mutateConstruct } from "./constructMutants.ts";
import { generateDirectory } from "./directories.ts";
import { generateBlueprint } from "./generation.ts";
import { mutateModel } from "./modelMutants.ts";
import { privacyModel, queryModel } from "./modelText.ts";
import { mutate } from "./mutants.ts";
import { generateEquivalence, generateQueries } from "./processes.ts";
import type { Random } from "./random.ts";
import { generateShape } from "./shapes.ts";
import { generateState } from "./state.ts";

/** A model to check. */
export interface Specimen {
  /** "generated", or the model and the faults put into it. */
  readonly origin: string;
  readonly text: string;
  /** Its unlinkability and anonymity, or its queries and equivalence. */
  readonly check: "privacy" | "goals";
  readonly options?: VerifyOptions;
  /** The same protocol with queries, for the explorer. */
  readonly queryText?: string;
  readonly blueprint?: Blueprint;
}

/** Draws a specimen, or none if it has to be drawn again. `models` are the files that the user has named. */
type Family = (random: Random, index: number, models: readonly string[]) => Specimen | undefined;

/** One in so many protocols is a mutant of an example, and one in so many is also asked queries. */
const MUTANT_PERIOD = 6;
const QUERY_PERIOD = 3;
/** One in so many shapes has a reader that is told a name. */
const DIRECTORY_PERIOD = 8;
const EXAMPLES = path.join(import.meta.dirname, "..", "public", "examples");

export const FAMILIES = {
  protocols: (random, index) =>
    index % MUTANT_PERIOD === MUTANT_PERIOD - 1 ? drawMutant(random) : drawProtocol(random, index),
  shapes: (random, index) => {
    const options = { attacker: random.chance(0.4) ? "sessions" : "channels" } as const;
    const text = index % DIRECTORY_PERIOD === DIRECTORY_PERIOD - 1 ? generateDirectory(random) : drawShape(random);
    return text === undefined
      ? undefined
      : { origin: `generated, --attacker ${options.attacker}`, text, check: "privacy", options };
  },
  queries: (random) => generated(generateQueries(random), "goals"),
  equivalences: (random) => generated(generateEquivalence(random), "goals"),
  sums: (random) => drawn(generateSums(random)),
  towers: (random) => drawn(generateTowers(random)),
  cells: (random) => generated(generateState(random), "privacy"),
  constructs: (random, index) => generated(mutateConstruct(random, index), "goals"),
  mutants: (random, _, models) => {
    const mutant = mutateModel(models, random);
    return mutant && { ...mutant, check: "goals" };
  },
} as const satisfies Record<string, Family>;

export type FamilyName = keyof typeof FAMILIES;

function generated(text: string | undefined, check: Specimen["check"]): Specimen | undefined {
  return text === undefined ? undefined : { origin: "generated", text, check };
}

function drawn(model: AlgebraicModel | undefined): Specimen | undefined {
  return model && { origin: "generated", ...model };
}

function drawShape(random: Random): string | undefined {
  return random.chance(0.7) ? generateShape(random) : withSetUp(privacyModel(generateBlueprint(random)), random);
}

function drawProtocol(random: Random, index: number): Specimen | undefined {
  const blueprint = generateBlueprint(random);
  const specimen = generated(privacyModel(blueprint), "privacy");
  return (
    specimen && { ...specimen, blueprint, queryText: index % QUERY_PERIOD === 0 ? queryModel(blueprint) : undefined }
  );
}

function drawMutant(random: Random): Specimen | undefined {
  const file = random.pick(
    readdirSync(EXAMPLES)
      .filter((name) => /\.p[iv]$/.test(name))
      .sort(),
  );
  const example = readFileSync(path.join(EXAMPLES, file), "utf8");
  const [{ kind, verdict }] = readHeader(example).expected;
  if (kind !== "unlinkability" || verdict !== "proved" || !/^process\b/m.test(example)) return undefined;
  const { text, faults } = mutate(example, random);
  const runsHonestly = planVerification(text, {}).questions.length > 0;
  return runsHonestly ? { origin: `${file}: ${faults.join(", ")}`, text, check: "privacy" } : undefined;
}

/** An output before the roles takes a protocol out of the class. Now and then it gives a name away. */
function withSetUp(text: string | undefined, random: Random): string | undefined {
  return text?.replace(/^process\n((?:\s*new \w+: bitstring;)*)/m, (_, names: string) => {
    const secrets = [...names.matchAll(/new (\w+)/g)].map(([, name]) => name);
    const shown = secrets.length > 0 && random.chance(0.4) ? random.pick(secrets) : "true";
    return `free setUp: channel.\nprocess\n${names} out(setUp, ${shown});`;
  });
}
