import type { Lead, PrivacySystem, Protocol } from "../../privacy/index.ts";
import type { AbstractValue } from "../../prover/index.ts";
import type { Attack, SuspectRun, VerifyOptions } from "../../report/index.ts";
import type { Address, Machine, Value } from "../../runtime/index.ts";
import type { Theory, Work } from "../../terms/index.ts";
import { Arena } from "../arena.ts";
import type { Demand, Plan } from "../candidates/plan.ts";
import { schedules } from "../candidates/schedule.ts";
import { tryRuns } from "../candidates/trial.ts";
import { repetitions } from "../candidates/variations.ts";
import { privacyExaminers } from "../examiners/comparisonExaminer.ts";
import { findHonestRun } from "../honest/forwarding.ts";
import type { PrivacyProperty } from "../judges/imitation/comparison.ts";
import { addressOn } from "../trace/layout.ts";
import { nameIn, suspectRun } from "./suspect.ts";

export interface LeadResult {
  readonly attack?: Attack;
  /** Without an attack: a run on which a condition does fail. */
  readonly suspect?: SuspectRun;
}

/** A lead as it was carried out. */
interface Followed {
  readonly lead: Lead;
  /** The thread of each of its sessions. */
  readonly threads: readonly Address[];
  readonly run: Machine;
  readonly hasOneIdentity: boolean;
}

const MAX_TRACES = 200;

/** Runs what the prover says may break a condition of a two-party protocol, then continues and repeats it. */
export function* attackFromLeads(
  system: PrivacySystem,
  theory: Theory,
  property: PrivacyProperty,
  leads: readonly Lead[],
  protocol: Protocol,
  attacker?: VerifyOptions["attacker"],
): Work<LeadResult> {
  const arena = new Arena(system, theory);
  const [examiner] = privacyExaminers(arena, property, attacker);
  const followed: Followed[] = [];
  for (const lead of leads) {
    // The clauses leave identities as free as they can, and linking needs them equal.
    for (const hasOneIdentity of new Set(lead.sessions.map(({ identity }) => identity)).size > 1
      ? [true, false]
      : [false]) {
      const threads = threadsOf(arena, lead, hasOneIdentity);
      const plan = planOf(arena, examiner.start, lead, threads);
      for (const work of schedules(arena, examiner.start, plan, { isEager: true, reorderings: 0 })) {
        const { run } = yield* work;
        followed.push({ lead, threads, run, hasOneIdentity });
        const attack = yield* examiner.examine(run);
        if (attack !== undefined) return { attack };
      }
    }
  }
  for (const continues of [false, true]) {
    for (const { run: seed } of followed) {
      if (examiner.traces > MAX_TRACES) break;
      const run = continues ? yield* findHonestRun(arena, seed, "quick") : seed;
      const attack = (yield* examiner.examine(run)) ?? (yield* tryRuns(examiner, repetitions(arena, run)));
      if (attack !== undefined) return { attack };
    }
  }
  const faithfulFirst = leads.flatMap((lead) =>
    followed.filter((one) => one.lead === lead).sort((a, b) => Number(a.hasOneIdentity) - Number(b.hasOneIdentity)),
  );
  for (const { lead, threads, run } of faithfulFirst) {
    yield;
    const suspect = suspectRun(arena, protocol, lead, threads, run);
    if (suspect !== undefined) return { suspect };
  }
  return {};
}

function threadsOf(arena: Arena, { sessions }: Lead, hasOneIdentity: boolean): Address[] {
  const identities = [...new Set(sessions.map(({ identity }) => identity))];
  const threads: Address[] = [];
  for (const { party, identity } of sessions) {
    const route = arena.partyRoutes?.[party] ?? [];
    const owner = arena.identityOf(addressOn(route, [])) ? [hasOneIdentity ? 0 : identities.indexOf(identity)] : [];
    let copy = 0;
    while (threads.includes(addressOn(route, [...owner, copy]))) copy++;
    threads.push(addressOn(route, [...owner, copy]));
  }
  return threads;
}

function planOf(arena: Arena, start: Machine, { sessions }: Lead, threads: readonly Address[]): Plan {
  const { algebra } = arena;
  const constants: AbstractValue[] = [];
  const constant = (value: AbstractValue, type: string): Value => {
    if (!constants.includes(value)) constants.push(value);
    return algebra.ownConstant(constants.indexOf(value), type);
  };
  const concrete = (value: AbstractValue): Value | undefined => {
    if (value.kind === "any") return constant(value, value.type);
    if (value.kind === "apply") {
      const args = value.args.map(concrete);
      return args.every((arg) => arg !== undefined) ? algebra.apply(value.symbol, args) : undefined;
    }
    const { binder, copies } = value;
    const owners = sessions.flatMap((each, i) =>
      copies.every((copy, k) => copy === [each.identity, each.session][k]) ? threads[i] : [],
    );
    const thread = owners.find((owner) => copies.length === 0 || arena.identityOf(owner) !== undefined) ?? owners.at(0);
    return thread === undefined ? constant(value, binder.type) : nameIn(start, binder, thread);
  };
  const demands: Demand[] = [];
  for (const [i, { inputs }] of sessions.entries()) {
    const own: Demand[] = [];
    const ask = (node: Demand["node"], value?: Value): number =>
      own.push({ thread: threads[i], node, value, phase: 0, needs: own.slice(-1) });
    if (inputs.length === 0) ask("start");
    for (const input of inputs) ask("input", concrete(input));
    demands.push(...own);
  }
  return { demands, goals: [] };
}
