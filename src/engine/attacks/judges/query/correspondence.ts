import {
  continuations,
  messagesOf,
  type Assertion,
  type Conclusion,
  type Process,
  type QueryFact,
} from "../../../language/index.ts";
import type { Knowledge, Value } from "../../../runtime/index.ts";
import { sameTerm, substitute, subterms, variablesOf, type Term, type Variable } from "../../../terms/index.ts";
import type { Deducer } from "../../trace/deducer.ts";
import type { Machine, Step } from "../../../runtime/index.ts";
import { QueryMatcher } from "./queryMatching.ts";
import type { Bindings } from "../../../terms/index.ts";

/** One way in which a run makes all the premises true. Times count the steps done. */
export interface Instance {
  readonly bindings: Bindings;
  readonly premises: readonly { readonly fact: QueryFact; readonly args: readonly Value[]; readonly time: number }[];
}

/** One way to make a conclusion true: the steps that stand for its injective events, and what is left to check. */
interface Justification {
  readonly bindings: Bindings;
  readonly claimed: readonly { readonly fact: QueryFact; readonly time: number }[];
  readonly conditions: readonly ((final: Justification) => boolean)[];
  /** The values of the time variables. */
  readonly times: ReadonlyMap<Variable, number>;
}

/** Past this many tries at sharing the earlier events out, the run is not called an attack. */
const MAX_ASSIGNMENTS = 100_000;

/** Decides a correspondence on one run. In doubt it takes a premise to be false and a conclusion to be true. */
export class CorrespondenceCheck {
  private readonly matcher: QueryMatcher;
  private assignments = 0;
  private doubted = false;

  constructor(
    private readonly run: Machine,
    private readonly deducer: Deducer,
  ) {
    this.matcher = new QueryMatcher(run);
  }

  /** Whether the lack of a counterexample shows that there is none. */
  get isCertain(): boolean {
    return !this.doubted && !this.matcher.incomplete && this.assignments <= MAX_ASSIGNMENTS;
  }

  /** One instance for which the conclusion fails, or several that cannot each be given events of their own. */
  counterexample(
    premises: readonly QueryFact[],
    conclusion: Conclusion,
    inclusions: Assertion["subterms"] = [],
  ): readonly Instance[] | undefined {
    // What the attacker knows cannot be listed, so those premises come last, when more variables have values.
    const ordered = premises.toSorted((a, b) => Number(a.kind === "attacker") - Number(b.kind === "attacker"));
    const justified: [Instance, Justification[]][] = [];
    for (const instance of this.narrowed(this.instances(ordered, { bindings: new Map(), premises: [] }), inclusions)) {
      if (!this.matcher.respectsTypes(instance.bindings)) continue;
      const time = Math.max(...instance.premises.map((premise) => premise.time));
      const times = new Map(instance.premises.flatMap(({ fact, time }) => (fact.at ? [[fact.at, time] as const] : [])));
      const start = { bindings: instance.bindings, claimed: [], conditions: [], times };
      const ways = [...this.justify(conclusion, time, start)].filter((way) =>
        way.conditions.every((holds) => holds(way)),
      );
      if (this.matcher.incomplete) return undefined;
      if (ways.length === 0) return [instance];
      justified.push([instance, ways]);
    }
    if (this.canShareOut(justified)) return undefined;
    let needed = justified;
    for (const entry of justified) {
      const rest = needed.filter((other) => other !== entry);
      if (!this.canShareOut(rest)) needed = rest;
    }
    return needed.map(([instance]) => instance);
  }

  /** Extends the instances so that the first term of each pair is inside the second. */
  private *narrowed(instances: Iterable<Instance>, [pair, ...rest]: Assertion["subterms"]): Generator<Instance> {
    if (pair === undefined) return yield* instances;
    for (const instance of instances) {
      for (const [[whole], read] of this.matcher.readings([pair[1]], instance.bindings)) {
        const value = this.matcher.valueOf(whole, read);
        const parts = (value === undefined ? [] : [...subterms(value)]) as Value[];
        const found = parts.flatMap((part) => [...this.matcher.matches([pair[0]], [part], read)]);
        // Another form of the message may have other parts.
        this.doubted ||= parts.some(({ symbol }) => this.run.knowledge.algebra.theory.occursInEquations(symbol));
        yield* this.narrowed(
          found.map((bindings) => ({ ...instance, bindings })),
          rest,
        );
      }
    }
  }

  private *instances(facts: readonly QueryFact[], partial: Instance): Generator<Instance> {
    if (facts.length === 0) return yield partial;
    const [fact, ...rest] = facts;
    const add = (bindings: Bindings, args: readonly Value[], time: number): Generator<Instance> =>
      this.instances(rest, { bindings, premises: [...partial.premises, { fact, args, time }] });
    for (const { args, time, phase } of this.occurrences(fact, Infinity)) {
      if (fact.kind === "message" && phase !== (fact.phase ?? lastPhase(this.run.model.process))) continue;
      for (const bindings of this.matcher.matches(messagesOf(fact), args, partial.bindings)) {
        yield* add(bindings, args, time);
      }
    }
    if (!this.attackerCanCause(fact)) return;
    for (const [terms, read] of this.matcher.readings(messagesOf(fact), partial.bindings)) {
      for (const bindings of this.guesses(terms, read)) {
        const args = terms.flatMap((term) => this.matcher.valueOf(term, bindings) ?? []);
        const knows = (time: number): boolean =>
          args.every((value) => this.deducer.recipeFor(value, this.knowledgeAt(time, fact)) !== undefined);
        if (args.length < terms.length || !knows(this.run.steps.length)) continue;
        let time = this.run.steps.length;
        while (time > 0 && knows(time - 1)) time--;
        yield* add(bindings, args, time);
      }
    }
  }

  /** Values for the open variables of terms that the attacker should know: from messages of interest, or his own. */
  private *guesses(terms: readonly Term[], bindings: Bindings): Generator<Bindings> {
    if (terms.length === 0) return yield bindings;
    const [term, ...rest] = terms;
    if (this.matcher.valueOf(term, bindings) !== undefined) return yield* this.guesses(rest, bindings);
    this.doubted = true;
    const { knowledge } = this.run;
    const candidates = new Set([...this.deducer.expected, ...knowledge.facts.map(({ value }) => value)]);
    for (const partial of [...[...candidates].flatMap((v) => this.matcher.equate([term], [v], bindings)), bindings]) {
      const open = variablesOf([substitute(term, partial)]);
      const own = open.map(({ id, type }) => knowledge.algebra.spareConstant(id, type));
      for (const complete of this.matcher.equate(open, own, partial)) yield* this.guesses(rest, complete);
    }
  }

  private *justify(conclusion: Conclusion, time: number, so: Justification): Generator<Justification> {
    switch (conclusion.kind) {
      case "false":
        return;
      case "or":
        for (const part of conclusion.parts) yield* this.justify(part, time, so);
        return;
      case "and": {
        if (conclusion.parts.length === 0) return yield so;
        const rest = { kind: "and", parts: conclusion.parts.slice(1) } as const;
        for (const first of this.justify(conclusion.parts[0], time, so)) yield* this.justify(rest, time, first);
        return;
      }
      case "equal":
      case "different":
        for (const [[left, right], read] of this.matcher.readings([conclusion.left, conclusion.right], so.bindings)) {
          if (conclusion.kind === "equal") {
            for (const bindings of this.matcher.equate([left], [right], read)) yield { ...so, bindings };
          } else {
            const differ = ({ bindings: final }: Justification): boolean =>
              !sameTerm(this.normal(left, final), this.normal(right, final));
            yield { ...so, bindings: read, conditions: [...so.conditions, differ] };
          }
        }
        return;
      case "test":
        for (const [terms, bindings] of this.matcher.readings(conclusion.args, so.bindings)) {
          const { algebra } = this.run.knowledge;
          const holds = (final: Justification): boolean => {
            const args = terms.flatMap((term) => this.matcher.valueOf(term, final.bindings) ?? []);
            if (args.length < terms.length) return this.doubt();
            return (algebra.apply(conclusion.symbol, args) === algebra.true) === conclusion.holds;
          };
          yield { ...so, bindings, conditions: [...so.conditions, holds] };
        }
        return;
      case "order": {
        const holds = ({ times }: Justification): boolean => {
          const [left, right] = [times.get(conclusion.left), times.get(conclusion.right)];
          if (left === undefined || right === undefined) return this.doubt();
          return { "<": left < right, "<=": left <= right, "=": left === right, "<>": left !== right }[
            conclusion.relation
          ];
        };
        return yield { ...so, conditions: [...so.conditions, holds] };
      }
      default:
        yield* this.justifyFact(
          conclusion.fact,
          conclusion.kind === "nested" ? conclusion.before : undefined,
          time,
          so,
        );
    }
  }

  private *justifyFact(
    fact: QueryFact,
    before: Conclusion | undefined,
    deadline: number,
    so: Justification,
  ): Generator<Justification> {
    for (const { args, time } of this.occurrences(fact, deadline)) {
      const claimed = isInjective(fact) ? [...so.claimed, { fact, time }] : so.claimed;
      // The other facts stay true, so they have no one time.
      const at = fact.kind === "event" ? fact.at : undefined;
      if (at !== undefined && (so.times.get(at) ?? time) !== time) continue;
      const times = at === undefined ? so.times : new Map(so.times).set(at, time);
      for (const bindings of this.matcher.matches(messagesOf(fact), args, so.bindings)) {
        const next = { ...so, bindings, claimed, times };
        if (before === undefined) yield next;
        else yield* this.justify(before, time, next);
      }
    }
    if (!this.attackerCanCause(fact)) return;
    for (const [terms, bindings] of this.matcher.readings(messagesOf(fact), so.bindings)) {
      const mayKnow = (final: Justification): boolean =>
        terms
          .map((term) => this.matcher.valueOf(term, final.bindings))
          .every((value) =>
            value === undefined ? this.doubt() : this.deducer.recipeFor(value, this.knowledgeAt(deadline, fact)),
          );
      yield { ...so, bindings, conditions: [...so.conditions, mayKnow] };
    }
  }

  /** Injectivity: an event of the conclusion may not serve two different executions of the injective premises. */
  private canShareOut(
    justified: readonly (readonly [Instance, readonly Justification[]])[],
    taken: readonly { readonly fact: QueryFact; readonly time: number; readonly by: string }[] = [],
  ): boolean {
    if (justified.length === 0 || ++this.assignments > MAX_ASSIGNMENTS) return true;
    const [[{ premises }, ways], ...rest] = justified;
    const by = premises.flatMap(({ fact, time }) => (isInjective(fact) ? [time] : [])).join();
    return ways.some(
      ({ claimed }) =>
        !claimed.some(({ fact, time }) => taken.some((t) => t.fact === fact && t.time === time && t.by !== by)) &&
        this.canShareOut(rest, [...taken, ...claimed.map((claim) => ({ ...claim, by }))]),
    );
  }

  /** The steps up to the deadline, and up to the fact's phase, at which a thread made such a fact true. */
  private occurrences(fact: QueryFact, deadline: number): { args: readonly Value[]; time: number; phase: number }[] {
    return this.run.steps.slice(0, deadline).flatMap((step, i) => {
      const args = step.phase <= phaseOf(fact) ? recordedBy(step, fact) : undefined;
      return args === undefined ? [] : [{ args, time: i + 1, phase: step.phase }];
    });
  }

  /** What a conclusion is taken to be when it cannot be told. */
  private doubt(): true {
    return (this.doubted = true);
  }

  private attackerCanCause({ kind }: QueryFact): boolean {
    return kind === "attacker" || (kind === "message" && this.run.model.settings.attacker === "active");
  }

  private knowledgeAt(time: number, fact: QueryFact): Knowledge {
    const last = this.run.steps.slice(0, time).findLast(({ phase }) => phase <= phaseOf(fact));
    return (last ?? this.run.prefix(0)).knowledge;
  }

  private normal(term: Term, bindings: Bindings): Term {
    return this.run.knowledge.algebra.theory.normalise(substitute(term, bindings));
  }
}

function recordedBy({ move, channel, message }: Step, fact: QueryFact): readonly Value[] | undefined {
  if (message === undefined || fact.kind === "attacker") return undefined;
  if (fact.kind === "message") return channel && [channel, message];
  const [kind, symbol] = fact.kind === "event" ? ["event", fact.event] : ["insert", fact.table];
  return move.kind === kind && message.symbol === symbol ? message.args : undefined;
}

export function isInjective(fact: QueryFact): boolean {
  return fact.kind === "event" && fact.injective;
}

function phaseOf(fact: QueryFact): number {
  return (fact.kind === "event" ? undefined : fact.phase) ?? Infinity;
}

function lastPhase(root: Process): number {
  const nodes = [root];
  for (const node of nodes) nodes.push(...continuations(node));
  return nodes.reduce((last, node) => (node.kind === "phase" ? Math.max(last, node.phase) : last), 0);
}
