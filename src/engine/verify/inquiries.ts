import { Arena, honestRun } from "../attacks/index.ts";
import {
  chooseIdealisation,
  classify,
  exportEncodings,
  listPrivacyClauses,
  writeIdealisation,
  type Encodings,
  type Protocol,
  type PrivacySystem,
} from "../privacy/index.ts";
import { diagnostic } from "../language/index.ts";
import { Prover } from "../prover/index.ts";
import type { ClauseListing, IdealisationKind, VerifyOptions } from "../report/index.ts";
import type { Theory, Work } from "../terms/index.ts";
import { modelsFor } from "./claims.ts";
import { goalsOf } from "./goals.ts";
import { planSubject } from "./plan.ts";
import { isProtocol as readsAsProtocol, readSubject, refusal, requireModel, requireSystem } from "./subject.ts";
import { noCounts } from "./task.ts";

// Questions about a text, other than its verdicts. Each throws an error in plain words if the text does not suit it.

export interface ClauseGroup {
  readonly title: string;
  readonly clauses: readonly ClauseListing[];
}

export function* exportText(text: string, options: VerifyOptions): Work<Encodings> {
  const { protocol, theory } = requireProtocol(text, options);
  return exportEncodings(
    protocol,
    yield* chooseIdealisation(protocol, theory, options.idealisation, options.keepGiven),
  );
}

/** The text with that idealisation written into its outputs as `choice[real, ideal]`. */
export function* idealiseText(text: string, options: VerifyOptions, kind: IdealisationKind): Work<string> {
  const { protocol, theory } = requireProtocol(text, { ...options, idealisation: kind, keepGiven: false });
  return writeIdealisation(text, protocol, yield* chooseIdealisation(protocol, theory, kind));
}

/** The clauses of the two conditions, then of each goal. Goals that have the same clauses are listed once. */
export function* listClauses(text: string, options: VerifyOptions): Work<ClauseGroup[]> {
  const subject = readSubject(text, options);
  const { model, theory } = requireModel(subject);
  const isProtocol = readsAsProtocol(subject);
  const groups = new Map<string, ClauseGroup>();
  for (const goal of goalsOf(model, isProtocol)) {
    const clauses = new Prover(modelsFor(goal, model, isProtocol)[0], theory, noCounts()).listClauses(goal);
    const key = clauses.map((clause) => clause.text).join("\n");
    if (!groups.has(key)) groups.set(key, { title: goal.kind === "equivalence" ? "Equivalence" : goal.text, clauses });
  }
  const conditions = subject.privacy === undefined ? [] : yield* conditionClauses(subject.privacy, theory, options);
  return [...conditions, ...groups.values()];
}

function* conditionClauses(privacy: PrivacySystem, theory: Theory, options: VerifyOptions): Work<ClauseGroup[]> {
  const classified = privacy.twoParty && classify(privacy.twoParty, theory);
  if (classified?.kind !== "protocol" || (yield* honestRun(new Arena(privacy, theory))).stuck !== undefined) return [];
  const { protocol } = classified;
  const idealisation = yield* chooseIdealisation(protocol, theory, options.idealisation, options.keepGiven);
  return listPrivacyClauses(protocol, theory, idealisation, noCounts());
}

function requireProtocol(text: string, options: VerifyOptions): { protocol: Protocol; theory: Theory } {
  const subject = readSubject(text, options);
  const { system, theory } = requireSystem(subject);
  const { diagnostics } = planSubject(subject, options);
  if (diagnostics.some(({ severity }) => severity === "error")) throw refusal(diagnostics);
  const classified = classify(system, theory);
  if (classified.kind === "outside") throw refusal([diagnostic("error", classified.range, classified.message)]);
  return { protocol: classified.protocol, theory };
}
