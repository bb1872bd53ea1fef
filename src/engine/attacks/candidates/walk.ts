import { isHeard, type Machine, type Running, type Step, type Value } from "../../runtime/index.ts";
import { Unifier, type Term } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { Deducer } from "../trace/deducer.ts";
import { exchanges, isRefusal, lookUps, needsPartner, recruitable, settle, stepAlone } from "../trace/settle.ts";
import { Dice } from "./dice.ts";
import { formsFor, improvise } from "./offers.ts";

const MAX_MESSAGE_SIZE = 2000;
const TRIES_PER_INPUT = 4;

/**
 * Runs in which the attacker's choices are left to chance, though he leans towards messages that pass tests. They
 * meet what no target names: a race, a coincidence of three sessions, a run that uses every thread up.
 */
export class Walker {
  private readonly dice = new Dice();
  private readonly deducer = new Deducer();
  private readonly unifier: Unifier;
  private tries = 0;
  /** How likely the attacker is to send a message as he got it. It differs from walk to walk. */
  private forwarding = 0;

  constructor(
    private readonly arena: Arena,
    private readonly start: Machine,
  ) {
    this.unifier = new Unifier(arena.algebra.theory);
  }

  /** In steps of unification. */
  get effort(): number {
    return this.unifier.steps + 12 * this.tries;
  }

  /** A run in which the attacker makes up to so many choices. */
  walk(choices: number): Machine {
    const { dice } = this;
    const { makers } = this.arena.layout(this.start.model);
    const [identities, sessions] = [1 + dice.below(2), 2 + dice.below(3)];
    const isAllowed = ({ parent, path }: Running): boolean => {
      if (parent === undefined) return true;
      const { action } = parent.thread;
      const limit = action.kind !== "replicate" ? Infinity : makers.has(action) ? identities : sessions;
      return path[path.length - 1] < limit && isAllowed(parent);
    };
    const haste = dice.pick([0.3, 0.8, 1]);
    this.forwarding = dice.pick([0.15, 0.5, 0.95]);
    let run = this.start;
    const idle = new Set<Running>();
    for (let made = 0; made < choices;) {
      const live = run.liveThreads().filter((one) => one.phase >= run.phase && isAllowed(one) && !idle.has(one));
      const now = live.filter(({ phase }) => phase === run.phase);
      const isLate = now.length === 0 || (made > choices / 2 && dice.chance(0.3));
      const later = Math.min(...live.map(({ phase }) => (phase > run.phase ? phase : Infinity)));
      const candidates = isLate && later < Infinity ? live.filter(({ phase }) => phase === later) : now;
      if (candidates.length === 0) break;
      const begun = candidates.filter((one) => run.includes(one));
      const running = dice.pick(begun.length > 0 && dice.chance(0.5) ? begun : candidates);
      const next = this.step(run, running, isAllowed);
      if (next === undefined) {
        idle.add(running);
        continue;
      }
      idle.clear();
      const choose = (runs: readonly Machine[]): Machine | undefined => dice.pick(runs);
      const movers = next.lastStep?.after.map(({ address }) => address) ?? [];
      const { isSetUp } = this.arena.layout(run.model).placeOfThread(running);
      run =
        isSetUp || dice.chance(haste)
          ? settle(next, movers, {
              choose,
              holds: (one) => !isAllowed(one) || (isSetUp && one.address !== running.address),
            })
          : next;
      made += running.thread.action.kind === "input" ? 1 : 0.4;
    }
    this.tries += run.length;
    return run;
  }

  private step(run: Machine, running: Running, isAllowed: (running: Running) => boolean): Machine | undefined {
    const { dice } = this;
    this.tries++;
    if ((running.thread.message?.size ?? 0) > MAX_MESSAGE_SIZE) return undefined;
    if (needsPartner(run, running)) {
      const runs = exchanges(run, running, recruitable(run, running).filter(isAllowed));
      return dice.pick(dice.chance(0.1) ? runs : runs.filter((next) => !isRefusal(next)));
    }
    if (running.thread.action.kind === "get") return dice.pick(lookUps(run, running));
    return running.thread.action.kind === "input" ? this.feed(run, running) : stepAlone(run, running);
  }

  private feed(run: Machine, running: Running): Machine | undefined {
    const { dice, unifier } = this;
    const forms = formsFor(running, unifier);
    let fallback: Machine | undefined;
    for (let tries = 0; tries < TRIES_PER_INPUT; tries++) {
      this.tries++;
      const forwarded = dice.chance(this.forwarding) ? this.forwardable(run, running, forms.at(-1)) : undefined;
      const form = dice.pickLate(forms) ?? run.knowledge.algebra.ownConstant(0);
      const value = forwarded ?? improvise(form, run, unifier, dice);
      if (value === undefined || value.size > MAX_MESSAGE_SIZE) continue;
      const next = this.deducer.follow(run, { kind: "act", thread: running.address, value });
      if (next?.lastStep?.after[0].thread.hasStopped === false) return next;
      fallback ??= next;
    }
    // A thread that is left alone may yet get what it waits for.
    return dice.chance(0.3) ? fallback : undefined;
  }

  /** Most likely a message that is on its way, and that has the form but for its names: a near miss tells the most. */
  private forwardable(run: Machine, running: Running, form: Term | undefined): Value | undefined {
    const received = new Set(run.steps.flatMap(({ move, message }) => (move.kind === "input" ? message : [])));
    const sent = run.steps.filter(({ move }) => isHeard(move));
    const preferences: ((step: Step) => boolean)[] = [
      ({ message }) =>
        form === undefined || (message !== undefined && message.size <= MAX_MESSAGE_SIZE && looksLike(message, form)),
      ({ move }) => move.thread !== running.address,
      ({ message }) => !received.has(message),
    ];
    const liked = preferences.reduce((steps, isLiked) => {
      const fewer = steps.filter(isLiked);
      return fewer.length > 0 && this.dice.chance(0.85) ? fewer : steps;
    }, sent);
    return this.dice.pickLate(liked)?.message;
  }
}

function looksLike(message: Value, form: Term): boolean {
  if (form.kind === "variable") return true;
  if (form.symbol.kind === "name" && form.symbol.isPrivate) return message.symbol.kind === "name";
  return (
    form.symbol === message.symbol && (form === message || form.args.every((arg, i) => looksLike(message.args[i], arg)))
  );
}
