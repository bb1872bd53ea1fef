import type { Model, Query } from "../src/engine/language/index.ts";
import { Algebra, Environment, Knowledge, Thread, type Value } from "../src/engine/runtime/index.ts";
import type { Theory } from "../src/engine/terms/index.ts";
import type { Random } from "./random.ts";

/** How many copies of each replication run. */
const COPIES = 2;
/** How many messages are offered to an input before the attacker leaves it waiting. */
const OFFERS = 12;
const MAX_MOVES = 24;

/**
 * The queries that some concrete run breaks. It owes nothing to the prover: it takes random walks through a few
 * sessions, and feeds them what the attacker has heard or can forge in its likeness. It understands public
 * channels, `secret x`, and correspondences from one event to another with the same arguments.
 */
export function exploreQueries(model: Model, theory: Theory, random: Random, walks: number): Set<Query> {
  const algebra = new Algebra(theory, model.settings);
  const threads = unfold(Thread.start(model.process, Environment.empty(algebra)));
  const nothing = Knowledge.empty(algebra);
  const broken = new Set<Query>();
  for (let i = 0; i < walks && broken.size < model.queries.length; i++) {
    // The first sessions have the first identity. Most attacks need no other.
    const walk = new Walk(random.chance(0.6) ? threads.filter(hasFirstIdentity) : [...threads], nothing, random);
    for (let move = 0; move < MAX_MOVES; move++) walk.move();
    for (const query of model.queries) if (!broken.has(query) && walk.breaks(query)) broken.add(query);
  }
  return broken;
}

function unfold(thread: Thread): Thread[] {
  const { action } = thread;
  if (action.kind !== "parallel" && action.kind !== "replicate") return [thread];
  const length = action.kind === "parallel" ? action.branches.length : COPIES;
  return Array.from({ length }, (_, i) => unfold(thread.spawn(i))).flat();
}

/** A scope lists the copies that lead to a thread. With two, the first is the identity. */
function hasFirstIdentity({ scope }: Thread): boolean {
  const [, identity, session] = scope.split("/");
  return session === undefined || identity === "0";
}

class Walk {
  private readonly events: Value[] = [];

  constructor(
    private readonly threads: Thread[],
    private knowledge: Knowledge,
    private readonly random: Random,
  ) {}

  /** One thread takes an input, if it waits for one, and runs up to its next output. */
  move(): void {
    const index = this.random.below(this.threads.length);
    let thread = this.threads[index];
    if (thread.action.kind === "input") thread = this.feed(thread);
    while (thread.action.kind === "event" || thread.action.kind === "output") {
      const { message, action } = thread;
      if (message === undefined) break;
      if (action.kind === "event") this.events.push(message);
      else this.knowledge = this.knowledge.extend(message);
      thread = thread.proceed();
    }
    this.threads[index] = thread;
  }

  breaks(query: Query): boolean {
    if (query.kind === "secret") {
      const values = query.binders.flatMap((x) => this.threads.map((thread) => thread.environment.valueOf(x)));
      return values.some((value) => value !== undefined && this.knowledge.recipeFor(value) !== undefined);
    }
    const [premise, conclusion] = query.kind === "correspondence" ? [query.premises[0], query.conclusion] : [];
    if (premise?.kind !== "event" || conclusion?.kind !== "fact" || conclusion.fact.kind !== "event") {
      throw new Error(`The explorer does not understand the query ${query.text}.`);
    }
    const { event: required, injective } = conclusion.fact;
    return this.events.some((last, i) => {
      const alike = this.events.slice(0, i + 1).filter(({ args }) => args.every((arg, j) => arg === last.args[j]));
      const needed = injective ? alike.filter(({ symbol }) => symbol === premise.event).length : 1;
      return last.symbol === premise.event && alike.filter(({ symbol }) => symbol === required).length < needed;
    });
  }

  /** The thread after an input that passes its tests, or the thread as it is. */
  private feed(thread: Thread): Thread {
    const { random, knowledge } = this;
    const known = [knowledge.algebra.ownConstant(0), ...Array.from(knowledge.facts, (fact) => fact.value)];
    const heard = knowledge.frame.toReversed();
    for (let offer = 0; offer < OFFERS; offer++) {
      let candidate = random.pick(known);
      if (offer < heard.length && random.chance(0.6)) candidate = heard[offer];
      else if (heard.length > 0 && random.chance(0.7)) candidate = this.forge(random.pick(heard), known, new Map());
      const next = thread.receive(candidate);
      if (next.tests.every((test) => test.passed) && knowledge.recipeFor(candidate) !== undefined) return next;
    }
    return thread;
  }

  /** A message of the same shape with some parts replaced, each in the same way wherever it occurs. */
  private forge(original: Value, known: readonly Value[], replaced: Map<Value, Value>): Value {
    const { random, knowledge } = this;
    let forged = replaced.get(original);
    if (forged !== undefined) return forged;
    if (knowledge.recipeFor(original) !== undefined && random.chance(0.4)) forged = original;
    else if (original.args.length > 0 && random.chance(0.85)) {
      const args = original.args.map((arg) => this.forge(arg, known, replaced));
      forged = knowledge.algebra.apply(original.symbol, args);
    }
    const alike = known.filter((value) => value.args.length === original.args.length);
    forged ??= random.pick(alike.length > 0 ? alike : known);
    replaced.set(original, forged);
    return forged;
  }
}
