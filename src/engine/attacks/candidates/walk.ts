import { isHeard, type Machine, type Running, type Step, type Thread, type Value } from "../../runtime/index.ts";
import { Unifier, type Term } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { Deducer } from "../trace/deducer.ts";
import { Rerun } from "../trace/rerun.ts";
import {
  exchanges,
  isRefusal,
  lookUps,
  needsPartner,
  recruitable,
  settle,
  settleAll,
  stepAlone,
} from "../trace/settle.ts";
import { Dice } from "./dice.ts";
import { formsFor, improvise } from "./offers.ts";

const MAX_MESSAGE_SIZE = 2000;
const TRIES_PER_INPUT = 4;

/**
 * Runs in which the attacker's choices are left to chance, though he leans towards messages that pass tests. They
 * meet what no target names: a race, a coincidence of three sessions, a run that uses every thread up.
 */
export class Walker {
  readonly dice = new Dice();
  private readonly deducer = new Deducer();
  private readonly unifier: Unifier;
  private tries = 0;
  /** How likely the attacker is to send a message as he got it. It differs from walk to walk. */
  private forwarding = 0;
  /** Whether threads may talk on a public channel without him. */
  private talks = false;
  private readonly forms = new WeakMap<Thread, Term[]>();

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

  /** The run, after which the attacker makes up to so many choices. */
  walk(choices: number, from = this.start): Machine {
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
    this.talks = this.arena.hasTwoSides && dice.chance(0.1);
    let run = from;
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
    this.tries += run.length - from.length;
    return run;
  }

  /** The run with another message for the input at this step, and the later steps made again as far as they can be. */
  vary(run: Machine, index: number): Machine {
    const step = run.steps[index];
    this.forwarding = this.dice.pick([0.15, 0.8]);
    const varied = this.feed(run.prefix(index), step.before[0]);
    if (varied === undefined) return run;
    const rerun = new Rerun(varied);
    for (const later of run.steps.slice(index + 1)) rerun.repeat(later);
    this.tries += run.length - index;
    return settleAll(rerun.run);
  }

  private step(run: Machine, running: Running, isAllowed: (running: Running) => boolean): Machine | undefined {
    const { dice } = this;
    this.tries++;
    if ((running.thread.message?.size ?? 0) > MAX_MESSAGE_SIZE) return undefined;
    if (needsPartner(run, running)) {
      const runs = exchanges(run, running, recruitable(run, running).filter(isAllowed));
      return dice.pick(dice.chance(0.1) ? runs : runs.filter((next) => !isRefusal(next)));
    }
    const overtaken = this.talks && dice.chance(0.5) ? dice.pick(unseenTalk(run, running)) : undefined;
    if (overtaken !== undefined) return overtaken;
    if (running.thread.action.kind === "get") return dice.pick(lookUps(run, running));
    return running.thread.action.kind === "input" ? this.feed(run, running) : stepAlone(run, running);
  }

  private feed(run: Machine, running: Running): Machine | undefined {
    const { dice, unifier } = this;
    const forms = this.forms.get(running.thread) ?? formsFor(running, unifier);
    this.forms.set(running.thread, forms);
    const hasForm = run.knowledge.frame.some((message) => looksLike(message, forms.at(-1)));
    if (!hasForm && dice.chance(this.forwarding)) return undefined;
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
      ({ message }) => message !== undefined && looksLike(message, form),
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

/** The runs in which the thread's output goes straight to a thread that waits on its channel. */
function unseenTalk(run: Machine, { address: thread, thread: { action } }: Running): Machine[] {
  if (action.kind !== "output") return [];
  return run.liveThreads().flatMap(({ address: receiver }) => run.perform({ kind: "direct", thread, receiver }) ?? []);
}

function looksLike(message: Value, form: Term | undefined): boolean {
  if (form === undefined || form.kind === "variable" || message.size > MAX_MESSAGE_SIZE) return true;
  if (form.symbol.kind === "name" && form.symbol.isPrivate) return message.symbol.kind === "name";
  return (
    form.symbol === message.symbol && (form === message || form.args.every((arg, i) => looksLike(message.args[i], arg)))
  );
}
