import type { FamilyName } from "./families.ts";

/** An edit that makes one proof rule unsound, and the family of models that should show it. */
export interface PlantedFault {
  readonly rule: string;
  /** Below `src/engine`. It holds `sound` exactly once. */
  readonly file: string;
  readonly sound: string;
  readonly unsound: string;
  readonly family: FamilyName;
}

export const PLANTED_FAULTS: readonly PlantedFault[] = [
  {
    rule: "Lemma 1(a) is left out",
    file: "privacy/proof/uniqueness.ts",
    sound: "checkpoints.find(({ message }) => message === 0)",
    unsound: "undefined",
    family: "protocols",
  },
  {
    rule: "the agreement on the first message is left out",
    file: "privacy/proof/authenticationGoals.ts",
    sound: "Array.from({ length: message + 1 }, (_, i) => i)",
    unsound: "Array.from({ length: message + 1 }, (_, i) => i).slice(message > 0 ? 1 : 0)",
    family: "protocols",
  },
  {
    rule: "the attacker compares no messages",
    file: "prover/clauses/attacker.ts",
    sound: "compares(earlier: Stage, later: Stage): void {",
    unsound: "compares(earlier: Stage, later: Stage): void { return;",
    family: "protocols",
  },
  {
    rule: "the attacker uses no destructor",
    file: "prover/clauses/attacker.ts",
    sound: '(symbol.kind === "destructor" && !symbol.isPrivate)',
    unsound: "false",
    family: "protocols",
  },
  {
    rule: "two sessions may take one partner",
    file: "privacy/routes/direct.ts",
    sound: '[...plain.followers], "right")',
    unsound: '[], "right")',
    family: "shapes",
  },
  {
    rule: "two seers may foresee one partner",
    file: "privacy/routes/direct.ts",
    sound: '[seer], "left")',
    unsound: '[], "left")',
    family: "shapes",
  },
  {
    rule: "decoys deceive the attacker who tells sessions apart",
    file: "privacy/routes/direct.ts",
    sound: "keepsSessions ? []",
    unsound: "false ? []",
    family: "shapes",
  },
  {
    rule: "an identity may speak before its roles",
    file: "privacy/routes/direct.ts",
    sound: "population.obstacle !== undefined",
    unsound: "false",
    family: "shapes",
  },
  {
    rule: "a session of the right side keeps the identity that it has on the left",
    file: "privacy/routes/database.ts",
    sound: "next: define(kept, chosen,",
    unsound: "next: define(kept, write.apply(signature.true),",
    family: "shapes",
  },
  {
    rule: "the attacker is not told the id names",
    file: "privacy/routes/hiddenNames.ts",
    sound: "...disclosures]",
    unsound: "]",
    family: "shapes",
  },
  {
    rule: "an inlined server does nothing",
    file: "privacy/routes/wires.ts",
    sound: "[served, rewrite(step.next)]",
    unsound: "[rewrite(step.next)]",
    family: "shapes",
  },
  {
    rule: "an offer on a wire may be taken again and again",
    file: "privacy/routes/renaming.ts",
    sound: "{ owner, own, part, taker }] : open",
    unsound: "{ owner, own }] : open",
    family: "shapes",
  },
  {
    rule: "the threads of a session are roles of their own, whatever the attacker knows",
    file: "privacy/routes/population.ts",
    sound: "keepsSessions ? process :",
    unsound: "false ? process :",
    family: "shapes",
  },
  {
    rule: "a wire has one receiver, whoever sends",
    file: "privacy/routes/wires.ts",
    sound: "[write.value(sender), ",
    unsound: "[write.apply(signature.true), ",
    family: "shapes",
  },
  {
    rule: "merged outputs take the first branch's message",
    file: "prover/merging/merging.ts",
    sound: "decision.selectTerm(all.map(({ message }) => message))",
    unsound: "decision.selectTerm(all.map(() => new Writer(first.range).apply(this.model.signature.true)))",
    family: "equivalences",
  },
  {
    rule: "an input after which nothing happens is dropped",
    file: "prover/merging/plain.ts",
    sound: 'step.kind === "input" || step.kind === "output" || step.kind === "insert";',
    unsound: 'step.kind === "input" ? step.next.kind !== "nil" : step.kind === "output" || step.kind === "insert";',
    family: "equivalences",
  },
  {
    rule: "the attacker isolates no summand",
    file: "prover/laws/laws.ts",
    sound: "if (forms.plus !== undefined) {",
    unsound: "if (false) {",
    family: "sums",
  },
  {
    rule: "known sums are not added to one another",
    file: "prover/laws/pieces.ts",
    sound: "if (!isUnknown && summand === message && !forms.isPower(summand)) return [];",
    unsound: "if (summand !== forms.summands(message)[0] || summand === message) return [];",
    family: "sums",
  },
  {
    rule: "no exponent is hidden in a base",
    file: "prover/laws/equations.ts",
    sound: "if (!forms.isOpen(base) || base === first.base) return shared;",
    unsound: "return shared;",
    family: "towers",
  },
  {
    rule: "the attacker raises no power",
    file: "prover/laws/deduction.ts",
    sound: "power.symbol.isPrivate ? []",
    unsound: "true ? []",
    family: "towers",
  },
  {
    rule: "a value of a cell may come twice",
    file: "privacy/cells/freshness.ts",
    sound: "if (stale !== undefined) {",
    unsound: "if (false) {",
    family: "cells",
  },
  {
    rule: "the attacker cannot follow a hash chain",
    file: "privacy/cells/state.ts",
    sound: "...state.chains.alarms(write)",
    unsound: "",
    family: "cells",
  },
  {
    rule: "a cell may hold two values",
    file: "privacy/cells/cells.ts",
    sound: "if (extra !== undefined)",
    unsound: "if (false)",
    family: "cells",
  },
];
