import { projectProcess, type Side } from "../../language/index.ts";
import type { Outcome } from "../../prover/index.ts";
import type { Reason, Route } from "../../report/index.ts";
import type { Work } from "../../terms/index.ts";
import type { PrivacySystem } from "../identities/system.ts";
import type { Examination } from "./examination.ts";
import { hideNames } from "./hiddenNames.ts";
import { Population, type Part } from "./population.ts";
import { Renaming, runsOnce, type Tactic } from "./renaming.ts";
import { withSingleDelivery } from "./wires.ts";

/** The route that gave the proof, or what stopped it. */
export type DirectResult = { readonly route: Route } | { readonly reason: Reason };

/** Anonymity, whether or not unlinkability holds. */
export function* proveAnonymity(system: PrivacySystem, examination: Examination): Work<DirectResult> {
  const outcome = yield* examination.compareSides(hideNames(system));
  return outcome.kind === "holds" ? { route: "hidden names" } : { reason: reasonOf(outcome, "known name") };
}

/** Unlinkability, by giving each session an identity of `S`. Tries one tactic after another, the plainest first. */
export function* proveUnlinkability(system: PrivacySystem, examination: Examination): Work<DirectResult> {
  const keepsSessions = examination.attacker === "sessions";
  const population = new Population(system, examination.theory, keepsSessions);
  if (population.obstacle !== undefined) {
    return { reason: { kind: "direct proof", cause: "enrolment", range: population.obstacle } };
  }
  const notes = examination.newNotes();
  const rename = (tactic: Tactic): Renaming => new Renaming(population, tactic, notes);

  /** The parts of which two sessions may run as one identity. */
  function* sharers({ biprocess }: Renaming, parts: readonly Part[], side: Side): Work<Part[]> {
    const queries = parts.map((part) => runsOnce(part, system.model.signature));
    const process = withSingleDelivery(projectProcess(biprocess, side), population.theory, () =>
      examination.newNotes(),
    );
    const answer = examination.about(process, queries);
    const found: Part[] = [];
    for (const [i, query] of queries.entries()) if ((yield* answer(query)).kind !== "holds") found.push(parts[i]);
    return found;
  }

  const everyone = new Set(population.parts.values());
  // The threads that an identity runs once are one session, and so must stay with one owner.
  const bound = [...everyone].filter(
    (part) => keepsSessions && [...everyone].some((other) => other !== part && other.self === part.self),
  );
  // Sessions that cannot be kept from sharing a partner take none. That is enough if their test shows nothing.
  const loners = new Set(bound);
  let plain = rename({ loners });
  for (
    let found;
    (found = yield* sharers(plain, [...plain.followers], "right")).length > 0;
    plain = rename({ loners })
  ) {
    for (const part of found) loners.add(part);
  }
  const outcome = yield* examination.compareSides(plain.biprocess);
  if (outcome.kind === "holds") {
    return { route: plain.usesDatabase ? "database" : plain.followers.size > 0 ? "partners" : "strangers" };
  }
  if (outcome.kind === "unfinished") return { reason: outcome };

  const seers: Tactic[] = [];
  for (const seer of everyone) {
    if (bound.includes(seer)) continue;
    const tactic = { loners: new Set([...everyone, ...population.supplies.values()]), seer };
    const renaming = rename(tactic);
    if (!renaming.foresees || plain.followers.has(seer) || (yield* sharers(renaming, [seer], "left")).length > 0)
      continue;
    if ((yield* examination.compareSides(renaming.biprocess)).kind === "holds") return { route: "partners" };
    seers.push(tactic);
  }
  // A seer's partners were counted in `M`, whose runs are the only ones that the left side has to follow.
  for (const tactic of keepsSessions ? [] : [{ loners: everyone }, ...seers]) {
    const { biprocess, hasDecoys } = rename({ ...tactic, decoys: true });
    if (hasDecoys && (yield* examination.compareSides(biprocess)).kind === "holds") return { route: "decoys" };
  }
  const loner = [...loners].find((part) => !bound.includes(part));
  if (loner === undefined) return { reason: reasonOf(outcome, "strangers") };
  return { reason: { kind: "direct proof", cause: "shared partner", range: loner.step.range } };
}

function reasonOf(outcome: Exclude<Outcome, { kind: "holds" }>, cause: "strangers" | "known name"): Reason {
  return outcome.kind === "unfinished" ? outcome : { kind: "direct proof", cause };
}
