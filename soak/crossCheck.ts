import { readModel, type Diagnostic } from "../src/engine/language/index.ts";
import type { Reason, Route, Verdict, VerifyOptions } from "../src/engine/report/index.ts";
import { compileTheory } from "../src/engine/terms/index.ts";
import { planVerification, RunningTask, verifyModel } from "../src/engine/verify/index.ts";
import type { Task, TaskUpdate } from "../src/engine/verify/index.ts";
import { exploreQueries } from "./explorer.ts";
import { Random } from "./random.ts";

/** Ticks are the engine's logical time, so a check has the same result on every machine. */
export interface Budget {
  /** For each proof, with the attacks that its failures suggest. */
  readonly proofTicks: number;
  /** For each attack search. */
  readonly searchTicks: number;
  /** For the explorer, on each model with queries. */
  readonly walks: number;
}

export interface Judgement {
  readonly kind: "unlinkability" | "anonymity" | "secrecy" | "correspondence" | "equivalence";
  readonly verdict: Verdict;
  /** Why it is inconclusive. */
  readonly cause?: string;
  readonly route?: Route;
  /** The side that owes nothing to the prover found an attack. It measures how well the cross-check can see. */
  readonly foundAlone: boolean;
}

export interface Fault {
  readonly kind: "contradiction" | "crash" | "refusal" | "disagreement";
  readonly message: string;
}

export interface Check {
  readonly judgements: readonly Judgement[];
  readonly faults: readonly Fault[];
}

/** Runs the proof and the search of each privacy property apart: neither stops when the other has an answer. */
export function checkPrivacy(text: string, budget: Budget, options: VerifyOptions): Check {
  const plan = planVerification(text, options);
  const faults = refusals(plan.diagnostics);
  const tasks = plan.tasks.filter(({ kind }) => kind !== "reach");
  const runs = tasks.map((task) => {
    const update = runTask(text, options, task, task.kind === "search" ? budget.searchTicks : budget.proofTicks);
    faults.push(...crashes(update.findings.flatMap((found) => (found.kind === "failure" ? [found.reason] : []))));
    // If the ticks ran out, this is as far as the proof got.
    const proof = update.findings.findLast((found) => found.kind === "proof")?.proof;
    const attacked = update.findings.some((found) => found.kind === "attack");
    const disguised = update.findings.some(
      (found) => found.kind === "suspect" && found.suspect.finding.kind === "disguised",
    );
    const property = "property" in task ? task.property : undefined;
    return { task, disguised, property, proof, attacked };
  });
  const judgements = plan.questions.flatMap(({ kind, obstacles }): Judgement[] => {
    if (kind !== "unlinkability" && kind !== "anonymity") return [];
    const own = runs.filter((run) => run.property === kind);
    // With the id names public, the two conditions give both properties.
    const proofs = runs.filter(
      (run) =>
        run.proof?.proved &&
        (run.property === kind || (run.proof.route === "conditions" && run.property === "anonymity")),
    );
    const proved = proofs.length > 0;
    const attacker = own.find((run) => run.attacked);
    const foundAlone = own.some((run) => run.task.kind === "search" && run.attacked);
    if (proved && attacker !== undefined) {
      faults.push({
        kind: "contradiction",
        message: `${kind} is proved, yet the ${attacker.task.kind} gives an attack`,
      });
    }
    // A run that only swapped sessions imitate is an attack for whoever knows sessions, so it refutes a proof for him.
    const disguised = own.some((run) => run.disguised);
    const holdsForSessions = ({ task }: { task: Task }): boolean =>
      runTask(text, { ...options, attacker: "sessions" }, task, budget.proofTicks).findings.some(
        (found) => found.kind === "proof" && found.proof.proved,
      );
    if (disguised && proofs.some(holdsForSessions)) {
      faults.push({ kind: "contradiction", message: `${kind} is proved, yet only swapped sessions imitate some run` });
    }
    if (proved) return [{ kind, verdict: "proved", route: proofs[0].proof?.route, foundAlone }];
    if (attacker !== undefined) return [{ kind, verdict: "attack", foundAlone }];
    const reasons = [...obstacles, ...own.flatMap((run) => run.proof?.reasons ?? [])];
    return [
      {
        kind,
        verdict: "inconclusive",
        cause: disguised ? "linked only if sessions can be told apart" : causeOf(reasons),
        foundAlone,
      },
    ];
  });
  return { judgements, faults };
}

/** Sets the engine's answer to each query against the explorer's concrete runs. */
export function checkQueries(text: string, budget: Budget): Check {
  const { properties, diagnostics } = verifyModel(text, { as: "queries" }, { ticks: budget.proofTicks });
  const faults = [...refusals(diagnostics), ...crashes(properties.flatMap((property) => property.reasons ?? []))];
  const { model } = readModel(text);
  const compiled = model && compileTheory(model.signature, model.equations);
  if (model === undefined || compiled?.kind !== "theory") return { judgements: [], faults };
  const broken = exploreQueries(model, compiled.theory, new Random(0), budget.walks);
  const judgements = properties.map(({ verdict, reasons = [] }, i): Judgement => {
    const query = model.queries[i];
    const foundAlone = broken.has(query);
    if (verdict === "proved" && foundAlone) {
      faults.push({ kind: "contradiction", message: `${query.text} is proved, yet a concrete run breaks it` });
    }
    const kind = query.kind === "secret" ? "secrecy" : "correspondence";
    return { kind, verdict, cause: verdict === "inconclusive" ? causeOf(reasons) : undefined, foundAlone };
  });
  return { judgements, faults };
}

function runTask(text: string, options: VerifyOptions, task: Task, ticks: number): TaskUpdate {
  const running = new RunningTask(text, options, task);
  running.advance(ticks);
  return running.takeUpdate();
}

export function refusals(diagnostics: readonly Diagnostic[]): Fault[] {
  return diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ line, message }) => ({ kind: "refusal", message: `line ${line}: ${message}` }));
}

export function crashes(reasons: readonly Reason[]): Fault[] {
  return reasons.flatMap((reason) => (reason.kind === "crashed" ? [{ kind: "crash", message: reason.message }] : []));
}

/** The first reason, without its place in the text. */
export function causeOf([reason]: readonly Reason[]): string {
  switch (reason?.kind) {
    case undefined:
    case "stopped":
      return "out of ticks";
    case "conditional":
      return `conditional (${reason.failure})`;
    case "uniqueness":
      return `uniqueness (${reason.fault.kind})`;
    case "unfinished":
    case "direct proof":
    case "not replayed":
      return `${reason.kind} (${reason.cause})`;
    default:
      return reason.kind;
  }
}
