import { replay, Stage, type Execution, type TwoPartySystem } from "../privacy/index.ts";
import type { Attack, Imitation, Run, Script } from "../report/index.ts";
import { Algebra, distinguish } from "../runtime/index.ts";
import type { Theory, Work } from "../terms/index.ts";
import { compareRefutations, Imitator, type PrivacyProperty, type Refutation, type Refuted } from "./imitation.ts";
import { rerun } from "./rerun.ts";

export type Certification =
  | { readonly kind: "attack"; readonly attack: Attack }
  /** `run` is an execution of the reference system in which no test was found to show a difference. */
  | { readonly kind: "imitated"; readonly run: Run }
  /** The script does not run. */
  | { readonly kind: "refused"; readonly move: number; readonly message: string }
  /** There are too many imitations to try. */
  | { readonly kind: "undecided" };

/** Partial imitations, for one run. */
export const MAX_ATTEMPTS = 1_000_000;

/** Plays the script, and decides whether the run breaks the property. */
export function* certify(
  system: TwoPartySystem,
  theory: Theory,
  property: PrivacyProperty,
  script: Script,
): Work<Certification> {
  const objection = system.unfaithful?.message ?? misplacedKnowledge(property, script);
  if (objection !== undefined) return { kind: "refused", move: 0, message: objection };
  const { execution, refused } = replay(newStage(system, theory), script);
  if (refused !== undefined) return { kind: "refused", ...refused };
  const result = yield* new Imitator(execution, property, MAX_ATTEMPTS).imitate("all");
  if (result.kind === "refuted") return { kind: "attack", attack: describeAttack(execution, property, result) };
  return result.kind === "imitated" ? { kind: "imitated", run: result.execution.toRun() } : result;
}

export function newStage(system: TwoPartySystem, theory: Theory): Stage {
  return new Stage(system, new Algebra(theory, system.model.settings));
}

/** A run with a known identity is not a run of M, so it says nothing about unlinkability. */
function misplacedKnowledge(property: PrivacyProperty, { sessions }: Script): string | undefined {
  if (property === "anonymity" || !sessions.some(({ known }) => known)) return undefined;
  return "For unlinkability the attacker knows no identity in advance, and this run has a known one.";
}

/** A run that nothing imitates, as plain data. */
export function describeAttack(run: Execution, property: PrivacyProperty, refuted: Refuted): Attack {
  const observation = {
    kind: property === "anonymity" ? "recognised" : "linked",
    refuted: refuted.count,
    imitations: describeImitations(run, refuted),
  } as const;
  return { ...run.toRun(), observation, script: run.toScript() };
}

/** The most telling first. */
export function describeImitations(run: Execution, { furthest }: Refuted): Imitation[] {
  return furthest
    .map((refutation) => earliestFailure(run, refutation))
    .sort(compareRefutations)
    .map((refutation) => describeImitation(run, refutation));
}

/** The search tries only some tests on the way, so a difference may have shown before it was noticed. */
function earliestFailure(run: Execution, refutation: Refutation): Refutation {
  const { execution } = refutation;
  let real = run.stage.emptyKnowledge;
  let imitated = real;
  for (const [step, { recipe, message }] of execution.moves.entries()) {
    if (recipe !== undefined) continue;
    real = real.extend(run.knowledge.frame[real.frame.length]);
    imitated = imitated.extend(message);
    const test = distinguish(real, imitated);
    if (test === undefined) continue;
    return { ...refutation, step, test, execution: rerun(execution, execution.moves.slice(0, step + 1)) ?? execution };
  }
  return refutation;
}

function describeImitation(run: Execution, { execution, step, test }: Refutation): Imitation {
  // Names are spelt in the order in which they are shown. Showing the run first keeps its spellings.
  const notation = execution.notation(run.notation());
  run.toRun(notation);
  const shown = execution.toRun(notation);
  if (test === undefined) return { run: shown, failure: { kind: "stuck", step } };
  const frameTest = notation.frameTest(test, run.knowledge.frame, execution.knowledge.frame);
  return { run: shown, failure: { kind: "test", step, test: frameTest } };
}
