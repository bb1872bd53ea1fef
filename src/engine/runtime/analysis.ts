import { isGround, match, type Substitution } from "../terms/index.ts";
import type { Algebra, Value } from "./algebra.ts";
import { AttackerRules, type AttackerRule } from "./attackerRules.ts";
import type { Deduction } from "./facts.ts";
import { eliminate } from "./sums.ts";
import { Synthesis } from "./synthesis.ts";

/** Something that is true of a frame: the recipe computes, or both recipes give the same message. */
export interface Relation {
  readonly left: Deduction;
  readonly right?: Deduction;
}

/** A rule with a fact in one of its openings, which may apply once more is known. */
interface Attempt {
  readonly rule: AttackerRule;
  readonly bindings: Substitution;
  readonly factSize: number;
  readonly growth: number;
  /** The results that it has already given. */
  readonly results: readonly Value[];
}

/** Rules whose results outgrow their arguments can go on for ever; a fact may come from this many in a row. */
const MAX_GROWTH = 2;
/** A test that leaves the attacker more variables than this to fill has many instances. */
const FEW_CHOICES = 2;

/**
 * Takes a frame apart until every message that the attacker can deduce can be built from the facts, noting on the
 * way each message that he reaches twice (after Baudet, Cortier and Delaune, "YAPA", 2009).
 */
export class Analysis {
  private changed = false;

  private constructor(
    readonly synthesis: Synthesis,
    private readonly found: Relation[],
    private attempts: Attempt[],
    /** Summands of known sums that the attacker does not have on their own. */
    private hidden: readonly Value[],
    /** Costly attempts whose result he knows anyway. They matter only to `relations`. */
    private tests: readonly Attempt[] = [],
  ) {}

  static initial(algebra: Algebra): Analysis {
    const rules = new AttackerRules(algebra.theory);
    const analysis = new Analysis(new Synthesis(algebra, rules), [], [], []);
    // Only a rule that holds a private symbol gives anything new on arguments that are all the attacker's own.
    const revealing = rules.all.filter(({ result }) => holdsPrivateSymbol(result));
    analysis.attempts = revealing.map((rule) => ({ rule, bindings: new Map(), factSize: 0, growth: 0, results: [] }));
    analysis.saturate();
    return analysis;
  }

  /** The analysis of the frame with one more message. This one stays as it is. */
  extend(handle: Deduction): Analysis {
    const next = new Analysis(this.synthesis.copy(), [...this.found], [...this.attempts], this.hidden, this.tests);
    const older = next.attempts.length;
    next.learn(handle, 0);
    if (next.changed) next.saturate(older);
    return next;
  }

  /** Every relation that holds in the frame follows from these, as far as the bounds allow. */
  relations(): Relation[] {
    const rebuilt = this.synthesis.facts
      .all()
      .filter(({ value }) => value.args.length > 0 && !value.symbol.isData)
      .flatMap((left) => this.synthesis.compositions(left.value).map((right) => ({ left, right })));
    const passed = this.tests.flatMap(({ rule, bindings }) =>
      this.synthesis.applications(rule, bindings).map((left) => ({ left, right: this.synthesis.build(left.value) })),
    );
    return [...this.found, ...passed, ...rebuilt.filter(({ left, right }) => left !== right), ...this.commonPowers()];
  }

  /** Two powers of one base meet when each is raised to the exponents that only the other has. */
  private commonPowers(): Relation[] {
    const { synthesis } = this;
    return [...synthesis.algebra.theory.powers.values()]
      .filter(({ symbol }) => !symbol.isPrivate)
      .flatMap((power) => {
        const facts = synthesis.facts.withSymbol(power.symbol).flatMap((value) => synthesis.facts.get(value) ?? []);
        return facts.flatMap((first, i) =>
          facts.slice(0, i).flatMap((second) => {
            if (power.factors(first.value).base !== power.factors(second.value).base) return [];
            const left = synthesis.raiseTowards(power, first, second.value);
            const right = left && synthesis.raiseTowards(power, second, first.value);
            return left !== undefined && right !== undefined ? [{ left, right }] : [];
          }),
        );
      });
  }

  private learn(fact: Deduction, growth: number): void {
    const { synthesis } = this;
    const { value } = fact;
    const earlier = synthesis.facts.get(value) ?? synthesis.build(value);
    if (earlier !== undefined) this.found.push({ left: fact, right: earlier });
    else if (fact.size > 1) this.found.push({ left: fact });
    if ((earlier !== undefined && earlier.size <= fact.size) || growth > MAX_GROWTH) return;
    const isNew = synthesis.facts.get(value) === undefined;
    synthesis.addFact(fact);
    if (value.symbol.isData) this.project(fact, growth);
    if (!isNew) return;
    this.changed = true;
    if (value.symbol === synthesis.algebra.signature.xor?.plus) this.learnSum(fact);
    for (const { rule, pattern } of synthesis.rules.openingsFor(value.symbol)) {
      const bindings: Substitution = new Map();
      if (!match(pattern.args, value.args, bindings)) continue;
      const attempt = { rule, bindings, factSize: value.size, growth, results: [] };
      const isTest = isGround(rule.result) && !holdsPrivateSymbol(rule.result);
      if (isTest && rule.variables.length - bindings.size > FEW_CHOICES) this.tests = [...this.tests, attempt];
      else this.attempts.push(attempt);
    }
  }

  private project(fact: Deduction, growth: number): void {
    const { symbol, args } = fact.value;
    for (let i = 0; i < args.length; i++) {
      const part = this.synthesis.combine(this.synthesis.algebra.vocabulary.projection(symbol, i), [fact]);
      if (part !== undefined) this.learn(part, growth);
    }
  }

  /** The first `older` attempts have failed before. They wait until the others have given all that they can. */
  private saturate(older = 0): void {
    const waiting = this.attempts.splice(0, older);
    do {
      this.changed = false;
      for (const attempt of this.attempts.splice(0)) this.retry(attempt);
    } while (this.changed);
    const recent = this.attempts.splice(0);
    for (const attempt of waiting) this.retry(attempt);
    this.attempts.push(...recent);
    if (this.hidden.length > 0) this.uncoverSummands();
    if (this.changed) this.saturate(this.attempts.length);
  }

  private retry(attempt: Attempt): void {
    const { rule, bindings, factSize, growth } = attempt;
    const fresh = this.synthesis.applications(rule, bindings).filter(({ value }) => !attempt.results.includes(value));
    for (const result of fresh) this.learn(result, result.value.size < factSize ? growth : growth + 1);
    if (fresh.length === 0) this.attempts.push(attempt);
    else if (bindings.size < rule.variables.length) {
      this.attempts.push({ ...attempt, results: [...attempt.results, ...fresh.map(({ value }) => value)] });
    }
  }

  private learnSum(fact: Deduction): void {
    const summands = this.synthesis.summands(fact.value);
    this.hidden = [...new Set([...this.hidden, ...summands])];
    this.addRow(summands, fact);
  }

  /** A summand that the attacker can build joins the basis, and one that the basis spans becomes a fact. */
  private uncoverSummands(): void {
    const { synthesis } = this;
    for (const summand of this.hidden) {
      const built = synthesis.build(summand);
      const rest = eliminate(synthesis.basis, { summands: [summand], sources: [] });
      const spanned = rest.summands.length === 0 ? synthesis.sum(rest.sources) : undefined;
      if (built === undefined && spanned === undefined) continue;
      this.hidden = this.hidden.filter((other) => other !== summand);
      if (spanned !== undefined) this.learn(spanned, 0);
      else if (built !== undefined) this.addRow([summand], built);
    }
  }

  private addRow(summands: readonly Value[], source: Deduction): void {
    const row = eliminate(this.synthesis.basis, { summands, sources: [source] });
    if (row.summands.length === 0) return;
    this.synthesis.addRow(row);
    this.changed = true;
  }
}

function holdsPrivateSymbol(term: AttackerRule["result"]): boolean {
  return term.kind === "application" && (term.symbol.isPrivate || term.args.some(holdsPrivateSymbol));
}
