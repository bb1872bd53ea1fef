import { apply, match } from "../terms/index.ts";
import type { Exponentiation, FunctionSymbol, Substitution, Term } from "../terms/index.ts";
import type { Algebra, Value } from "./algebra.ts";
import type { AttackerRule, AttackerRules } from "./attackerRules.ts";
import { Facts, type Deduction } from "./facts.ts";
import { isPublicFunction } from "./recipes.ts";
import { eliminate, type Row } from "./sums.ts";

/** How many rules with compound results may be chained to build one message. */
const MAX_PRODUCERS = 2;
/** How many ways to fill the arguments of one rule are tried. */
const MAX_INSTANCES = 256;
/** How many choices are made in looking for them, most of which may lead nowhere. */
const MAX_CHOICES = 1500;

/** What the attacker can build from the messages that he has taken out of a frame. */
export class Synthesis {
  private readonly built = new Map<Value, Deduction | undefined>();
  private producers = 0;

  constructor(
    readonly algebra: Algebra,
    readonly rules: AttackerRules,
    readonly facts = new Facts(),
    /** A basis of the known sums. */
    public basis: readonly Row<Deduction>[] = [],
  ) {}

  copy(): Synthesis {
    return new Synthesis(this.algebra, this.rules, this.facts.copy(), this.basis);
  }

  addFact(fact: Deduction): void {
    this.facts.set(fact);
    if (this.built.size > 0) this.built.clear();
  }

  addRow(row: Row<Deduction>): void {
    this.basis = [...this.basis, row];
    this.built.clear();
  }

  build(value: Value): Deduction | undefined {
    if (value.args.length === 0 && isPublicFunction(value.symbol)) return { recipe: value, size: 1, value };
    let best = this.facts.get(value);
    if (value.args.length === 0 || (best !== undefined && best.size <= 2)) return best;
    if (this.built.has(value)) return this.built.get(value);
    // While the value is being built, a rule that asks for it again gets only the fact.
    this.built.set(value, best);
    for (const other of this.compositions(value)) if (best === undefined || other.size < best.size) best = other;
    if (best === undefined && this.producers > 0) this.built.delete(value);
    else this.built.set(value, best);
    return best;
  }

  /** One deduction for each last step that gives the value from others. */
  compositions(value: Value): Deduction[] {
    const { theory, signature } = this.algebra;
    const found: (Deduction | undefined)[] = [];
    const power = theory.powers.get(value.symbol);
    if (value.symbol === signature.xor?.plus) {
      const { summands, sources } = eliminate(this.basis, { summands: this.summands(value), sources: [] });
      const rest = this.buildAll(summands);
      found.push(rest && this.sum([...sources, ...rest]));
    } else if (power !== undefined) {
      for (const form of power.forms(value)) {
        const args = this.instantiateAll(form.args, new Map());
        found.push(args && this.compose(value.symbol, args));
      }
      found.push(...this.productions(value));
    } else {
      found.push(this.compose(value.symbol, value.args));
      for (const rule of theory.permutations.get(value.symbol) ?? []) {
        const bindings: Substitution = new Map();
        if (rule.result.kind === "variable" || !match(rule.args, value.args, bindings)) continue;
        const args = this.instantiateAll(rule.result.args, bindings);
        found.push(args && this.compose(rule.result.symbol, args));
      }
      found.push(...this.productions(value));
    }
    return found.filter((deduction): deduction is Deduction => deduction?.value === value);
  }

  /**
   * Applies the rule's symbol to arguments that the attacker can build and that extend the bindings. A variable
   * that nothing constrains gets a spare constant. The result is computed, not read off the rule.
   */
  applications(rule: AttackerRule, bindings: Substitution): Deduction[] {
    if (bindings.size === rule.variables.length) {
      const args = this.instantiateAll(rule.args, bindings);
      const deduction = args && this.compose(rule.symbol, args);
      return deduction === undefined ? [] : [deduction];
    }
    const found: Deduction[] = [];
    let tried = 0;
    for (const instance of this.instances(rule.bySize, bindings, { left: MAX_CHOICES })) {
      const complete = new Map(instance);
      for (const variable of rule.variables) {
        if (complete.has(variable)) continue;
        complete.set(variable, this.algebra.spareConstant(complete.size - instance.size, variable.type));
      }
      const args = this.instantiateAll(rule.args, complete);
      const deduction = args && this.compose(rule.symbol, args);
      if (deduction !== undefined) found.push(deduction);
      if (++tried === MAX_INSTANCES) break;
    }
    return found;
  }

  combine(symbol: FunctionSymbol, parts: readonly Deduction[]): Deduction | undefined {
    const value = this.algebra.apply(
      symbol,
      parts.map((part) => part.value),
    );
    if (value === undefined) return undefined;
    const recipes = parts.map((part) => part.recipe);
    return { recipe: apply(symbol, recipes), size: parts.reduce((sum, part) => sum + part.size, 1), value };
  }

  sum(parts: readonly Deduction[]): Deduction | undefined {
    const { xor } = this.algebra.signature;
    if (xor === undefined) return undefined;
    if (parts.length <= 1) return parts[0] ?? this.combine(xor.zero, []);
    const rest = this.sum(parts.slice(1));
    return rest && this.combine(xor.plus, [parts[0], rest]);
  }

  /** Raises a power to those exponents of another that it lacks, if the attacker can build them. */
  raiseTowards(power: Exponentiation, start: Deduction, target: Value): Deduction | undefined {
    const unmatched = power.factors(start.value).exponents;
    let raised: Deduction | undefined = start;
    for (const exponent of power.factors(target).exponents) {
      const position = unmatched.indexOf(exponent);
      if (position >= 0) unmatched.splice(position, 1);
      else {
        const built = this.build(exponent as Value);
        raised = raised && built && this.combine(power.symbol, power.arguments(raised, built));
      }
    }
    return raised;
  }

  summands(value: Value): Value[] {
    return this.algebra.theory.summands(value) as Value[];
  }

  private compose(symbol: FunctionSymbol, args: readonly Value[]): Deduction | undefined {
    const parts = isPublicFunction(symbol) ? this.buildAll(args) : undefined;
    return parts && this.combine(symbol, parts);
  }

  private buildAll(values: readonly Value[]): Deduction[] | undefined {
    const parts: Deduction[] = [];
    for (const value of values) {
      const part = this.build(value);
      if (part === undefined) return undefined;
      parts.push(part);
    }
    return parts;
  }

  /** Rules run backwards, for results that depend on what the attacker chooses and so cannot all be facts. */
  private productions(value: Value): Deduction[] {
    const rules = this.rules.producersOf(value.symbol);
    if (rules.length === 0 || this.producers === MAX_PRODUCERS) return [];
    this.producers++;
    const found = rules.flatMap((rule) => {
      const bindings: Substitution = new Map();
      return match([rule.result], [value], bindings) ? this.applications(rule, bindings) : [];
    });
    this.producers--;
    return found;
  }

  /** Each pattern with an unbound variable is either a fact or built by the attacker at its root. */
  private *instances(
    patterns: readonly Term[],
    bindings: Substitution,
    choices: { left: number },
  ): Generator<Substitution> {
    if (--choices.left < 0) return;
    if (patterns.length === 0) return yield bindings;
    const [pattern, ...rest] = patterns;
    if (pattern.kind === "variable") return yield* this.instances(rest, bindings, choices);
    const ground = this.instantiateAll([pattern], bindings);
    if (ground !== undefined) {
      if (this.build(ground[0]) !== undefined) yield* this.instances(rest, bindings, choices);
      return;
    }
    if (!pattern.symbol.isPrivate) yield* this.instances([...pattern.args, ...rest], bindings, choices);
    for (const fact of this.facts.withSymbol(pattern.symbol)) {
      const extended = new Map(bindings);
      if (match(pattern.args, fact.args, extended)) yield* this.instances(rest, extended, choices);
    }
  }

  private instantiateAll(patterns: readonly Term[], bindings: Substitution): Value[] | undefined {
    const values = patterns.map((pattern) => this.algebra.evaluate(pattern, (x) => bindings.get(x) as Value));
    return values.every((value) => value !== undefined) ? values : undefined;
  }
}
