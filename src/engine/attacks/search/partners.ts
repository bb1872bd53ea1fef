import type { Pair, Unifier } from "../../terms/index.ts";
import type { Cast } from "./cast.ts";
import type { Exposure } from "./exposure.ts";
import { advance, equate, needing, sequence, type Act, type Shape } from "./shape.ts";
import type { Action } from "./unfolding.ts";

const COMPLEMENTS: Partial<Record<Action["kind"], Action["kind"]>> = {
  input: "output",
  output: "input",
  get: "insert",
};

/** Finds who inserts the row that an act takes, or is at the other end of its channel. */
export class Partners {
  private readonly candidates = new Map<Action, Action[]>();

  constructor(
    private readonly cast: Cast,
    private readonly unifier: Unifier,
    private readonly exposure: Exposure,
    private readonly breadth: number,
  ) {}

  /** One shape for each partner: the attacker if he learns the channel, or a thread, old or new. */
  of(shape: Shape, act: Act): Shape[] {
    const { action } = act.performance;
    const cases = action.kind === "get" ? [] : this.withAttacker(shape, act);
    for (const other of this.candidatesFor(action)) {
      for (const performance of this.cast.choices(other, shape.usage, this.breadth)) {
        if (action.kind !== "get" && performance.thread === act.performance.thread) continue;
        for (const [advanced, partner] of advance(shape, performance, this.unifier)) {
          cases.push(
            ...(action.kind === "output" ? this.join(advanced, act, partner) : this.join(advanced, partner, act)),
          );
        }
      }
    }
    return cases;
  }

  /** The attacker takes the output, or feeds the input. */
  withAttacker(shape: Shape, { performance: { action, channel, message }, node }: Act): Shape[] {
    if (channel === undefined || shape.partnered.includes(node) || this.cast.start.model.settings.attacker !== "active")
      return [];
    const terms = action.kind === "input" ? [channel, message] : [channel];
    return [needing({ ...shape, partnered: [...shape.partnered, node] }, terms, { before: node, phase: action.phase })];
  }

  private join(shape: Shape, giver: Act, taker: Act): Shape[] {
    const [given, taken] = [giver.performance, taker.performance];
    const pairs: Pair[] = [[taken.message, given.message]];
    let joined = sequence(shape, giver.node, taker.node);
    if (given.channel !== undefined && taken.channel !== undefined) {
      if (shape.partnered.includes(giver.node) || shape.partnered.includes(taker.node)) return [];
      pairs.unshift([taken.channel, given.channel]);
      // The two are one step, so the sender also waits for the receiver.
      if (taker.previous !== undefined) joined = joined && sequence(joined, taker.previous.node, giver.node);
      joined = joined && { ...joined, partnered: [...shape.partnered, giver.node, taker.node] };
    }
    return joined === undefined ? [] : equate(joined, pairs, this.unifier);
  }

  private candidatesFor(action: Action): Action[] {
    let found = this.candidates.get(action);
    if (found !== undefined) return found;
    const { cast, exposure } = this;
    const { channel, message } = cast.perform(action);
    found = cast.unfolding.actions.filter((other) => {
      if (other.kind !== COMPLEMENTS[action.kind] || other.isOpen) return false;
      const theirs = cast.perform(other);
      if (channel === undefined || theirs.channel === undefined) {
        return other.phase <= action.phase && exposure.resembles(message, theirs.message);
      }
      return other.phase === action.phase && exposure.resembles(channel, theirs.channel);
    });
    this.candidates.set(action, found);
    return found;
  }
}
