import { projectProcess } from "../../language/index.ts";
import type { Outcome } from "../../prover/index.ts";
import type { Reason, Route } from "../../report/index.ts";
import type { Work } from "../../terms/index.ts";
import type { PrivacySystem } from "../identities/system.ts";
import type { Examination } from "./examination.ts";
import { hideNames } from "./hiddenNames.ts";
import { Renaming, type Part } from "./renaming.ts";

/** The route that gave the proof, or what stopped it. */
export type DirectResult = { readonly route: Route } | { readonly reason: Reason };

/** Anonymity, whether or not unlinkability holds. */
export function* proveAnonymity(system: PrivacySystem, examination: Examination): Work<DirectResult> {
  const outcome = yield* examination.compareSides(hideNames(system));
  return outcome.kind === "holds" ? { route: "hidden names" } : { reason: reasonOf(outcome, "known name") };
}

/** Unlinkability, by giving each session an identity of `S`. */
export function* proveUnlinkability(system: PrivacySystem, examination: Examination): Work<DirectResult> {
  const renaming = new Renaming(system, examination.theory);
  if (renaming.obstacle !== undefined) {
    return { reason: { kind: "direct proof", cause: "enrolment", range: renaming.obstacle } };
  }
  const loners = new Set<Part>();
  for (;;) {
    const { biprocess, followers, usesDatabase } = renaming.rename(loners);
    const queries = [...followers].map((part) => renaming.runsOnce(part));
    const answer = examination.about(projectProcess(biprocess, "right"), queries);
    const before = loners.size;
    for (const [i, part] of [...followers].entries())
      if ((yield* answer(queries[i])).kind !== "holds") loners.add(part);
    // Sessions that cannot be kept from sharing a partner take none. That is enough if their test shows nothing.
    if (loners.size > before) continue;
    const outcome = yield* examination.compareSides(biprocess);
    if (outcome.kind === "holds")
      return { route: usesDatabase ? "database" : followers.size > 0 ? "partners" : "strangers" };
    const [loner] = loners;
    if (loner === undefined || outcome.kind === "unfinished") return { reason: reasonOf(outcome, "strangers") };
    return { reason: { kind: "direct proof", cause: "shared partner", range: loner.range } };
  }
}

function reasonOf(outcome: Exclude<Outcome, { kind: "holds" }>, cause: "strangers" | "known name"): Reason {
  return outcome.kind === "unfinished" ? outcome : { kind: "direct proof", cause };
}
