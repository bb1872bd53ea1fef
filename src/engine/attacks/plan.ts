import type { Pattern } from "../language/index.ts";
import type { Party } from "../report/index.ts";
import type { FunctionSymbol, Variable } from "../terms/index.ts";

/** A message that a session is meant to receive. Sessions are named by their place in the plan. */
export type Wish =
  | { readonly kind: "apply"; readonly symbol: FunctionSymbol; readonly args: readonly Wish[] }
  /** The name that the binder has in this session: its own, its identity's, or a constant. */
  | { readonly kind: "name"; readonly binder: Variable; readonly session: number }
  /** A constant of the attacker's own. */
  | { readonly kind: "any"; readonly index: number; readonly type: string }
  /** Whatever the session sends, counted from 0. */
  | { readonly kind: "output"; readonly session: number; readonly index: number };

export interface PlannedSession {
  readonly party: Party;
  /** For anonymity, identity 0 is the known one. */
  readonly identity: number;
  readonly inputs: readonly Wish[];
}

/** A candidate attack: who runs and what each receives, with no order and no recipes yet. */
export type Plan = readonly PlannedSession[];

/** No honest run is followed further than this. */
const MAX_INPUTS = 32;
/** Copies are made of every subset of this many sessions. */
const MAX_COPIED = 4;

/** The type of the messages that an input with this pattern takes. */
export function inputType(pattern: Pattern): string {
  if (pattern.kind === "bind") return pattern.variable.type;
  return pattern.kind === "data" ? pattern.symbol.resultType : "bitstring";
}

/** Equal for plans that are written alike. */
export function planKey(plan: Plan): string {
  return plan.map(({ party, identity, inputs }) => `${party} ${identity} ${inputs.map(wishKey).join(" ")}`).join(";");
}

function wishKey(wish: Wish): string {
  switch (wish.kind) {
    case "apply":
      return `${wish.symbol.id}(${wish.args.map(wishKey).join()})`;
    case "name":
      return `${wish.binder.id}@${wish.session}`;
    case "any":
      return `?${wish.index}`;
    case "output":
      return `${wish.session}!${wish.index}`;
  }
}

export function honestPlan(): Plan {
  return continueHonestly([{ party: "initiator", identity: 0, inputs: [] }], 0, 1);
}

/** Two honest runs, in the second of which one message is a replay from the first. Each role has so many inputs. */
export function lateReplays(inputs: Readonly<Record<Party, number>>): Plan[] {
  const first = honestPlan();
  const twice = repeat(first, [...first.keys()]);
  return first.flatMap((original, i) =>
    original.inputs.slice(0, inputs[original.party]).map((replayed, k) => {
      const copy = twice[first.length + i];
      return twice.with(first.length + i, { ...copy, inputs: [...copy.inputs.slice(0, k), replayed] });
    }),
  );
}

/**
 * Each way to let two sessions finish by forwarding between them, from where the plan leaves them. One of
 * the two may be new.
 */
export function honestContinuations(plan: Plan): Plan[] {
  return plan.flatMap((session, i) => {
    const partners = [...plan.keys()].filter(
      (j) => j > i && plan[j].party !== session.party && plan[j].identity === session.identity,
    );
    return [...partners, plan.length].map((j) => continueHonestly(plan, i, j));
  });
}

function continueHonestly(plan: Plan, first: number, second: number): Plan {
  const { party, identity } = plan[first];
  const partner: PlannedSession = { party: party === "initiator" ? "responder" : "initiator", identity, inputs: [] };
  return (second < plan.length ? plan : [...plan, partner]).map((session, i) => {
    if (i !== first && i !== second) return session;
    const forwarded = (index: number): Wish => ({ kind: "output", session: i === first ? second : first, index });
    return { ...session, inputs: Array.from({ length: MAX_INPUTS }, (_, k) => session.inputs[k] ?? forwarded(k)) };
  });
}

/**
 * The plan with some of its sessions run again by the same identities, fewest first. The copies get from each
 * other what the originals did, and the rest is replayed.
 */
export function repetitions(plan: Plan): Plan[] {
  let subsets: number[][] = [[]];
  for (const i of [...plan.keys()].slice(0, MAX_COPIED)) subsets = [...subsets, ...subsets.map((set) => [...set, i])];
  if (plan.length > MAX_COPIED) subsets.push([...plan.keys()]);
  return subsets
    .slice(1)
    .sort((first, second) => first.length - second.length)
    .map((copied) => repeat(plan, copied));
}

function repeat(plan: Plan, copied: readonly number[]): Plan {
  const renumber = (i: number): number => (copied.includes(i) ? plan.length + copied.indexOf(i) : i);
  const copies = copied.map((i) => ({ ...plan[i], inputs: plan[i].inputs.map((wish) => redirect(wish, renumber)) }));
  return [...plan, ...copies];
}

function redirect(wish: Wish, renumber: (session: number) => number): Wish {
  if (wish.kind === "any") return wish;
  if (wish.kind === "apply") return { ...wish, args: wish.args.map((arg) => redirect(arg, renumber)) };
  return { ...wish, session: renumber(wish.session) };
}
