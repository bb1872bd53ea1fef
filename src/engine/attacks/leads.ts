import type { Lead, Protocol, TwoPartySystem } from "../privacy/index.ts";
import type { AbstractValue } from "../prover/index.ts";
import type { Attack, SuspectRun } from "../report/index.ts";
import type { Theory, Work } from "../terms/index.ts";
import { Examiner } from "./examiner.ts";
import type { PrivacyProperty } from "./imitation.ts";
import { honestContinuations, repetitions, type Plan, type Wish } from "./plan.ts";
import { suspectRun } from "./suspect.ts";

export interface LeadResult {
  readonly attack?: Attack;
  /** Without an attack: a run on which a condition does fail. */
  readonly suspect?: SuspectRun;
}

const MAX_PLANS = 200;

/**
 * Runs what the prover says may break a condition, then continues and repeats it until it is an attack.
 * A suspect run can only be given for a protocol of the class.
 */
export function* attackFromLeads(
  system: TwoPartySystem,
  theory: Theory,
  property: PrivacyProperty,
  leads: readonly Lead[],
  protocol?: Protocol,
): Work<LeadResult> {
  if (system.unfaithful !== undefined) return {};
  const examiner = new Examiner(system, theory, property);
  const plans = leads.map(planOf);
  for (const plan of variations(plans).slice(0, MAX_PLANS)) {
    const attack = yield* examiner.examine(plan);
    if (attack !== undefined) return { attack };
  }
  if (protocol === undefined) return {};
  for (const [i, lead] of leads.entries()) {
    for (const schedule of [plans[i], withOneIdentity(plans[i])].flatMap((plan) => [...examiner.runs(plan)])) {
      yield;
      const suspect = suspectRun(protocol, lead, schedule);
      if (suspect !== undefined) return { suspect };
    }
  }
  return {};
}

/** The simplest first. The clauses leave identities as free as they can, and linking needs them equal. */
function variations(plans: readonly Plan[]): Plan[] {
  const seeds = plans.flatMap((plan) =>
    plan.every(({ identity }) => identity === 0) ? [plan] : [withOneIdentity(plan), plan],
  );
  const continued = seeds.flatMap(honestContinuations);
  return [...seeds, ...seeds.flatMap(repetitions), ...continued, ...continued.flatMap(repetitions)];
}

function withOneIdentity(plan: Plan): Plan {
  return plan.map((session) => ({ ...session, identity: 0 }));
}

function planOf({ sessions }: Lead): Plan {
  const identities = [...new Set(sessions.map(({ identity }) => identity))];
  const constants: AbstractValue[] = [];
  const constant = (value: AbstractValue, type: string): Wish => {
    if (!constants.includes(value)) constants.push(value);
    return { kind: "any", index: constants.indexOf(value), type };
  };
  const wish = (value: AbstractValue): Wish => {
    if (value.kind === "any") return constant(value, value.type);
    if (value.kind === "apply") return { kind: "apply", symbol: value.symbol, args: value.args.map(wish) };
    const { binder, copies } = value;
    const session = sessions.findIndex((each) => copies.every((copy, i) => copy === [each.identity, each.session][i]));
    return session < 0 ? constant(value, binder.type) : { kind: "name", binder, session };
  };
  return sessions.map(({ party, identity, inputs }) => ({
    party,
    identity: identities.indexOf(identity),
    inputs: inputs.map(wish),
  }));
}
