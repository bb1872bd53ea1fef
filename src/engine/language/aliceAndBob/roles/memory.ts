import type { FunctionSymbol, Term } from "../../../terms/index.ts";
import type { Expression } from "../../model.ts";
import type { Messages } from "../meaning/messages.ts";

export interface Abilities {
  readonly messages: Messages;
  canApply(symbol: FunctionSymbol): boolean;
  apply(symbol: FunctionSymbol, args: readonly Expression[]): Expression;
}

/** Some summands that the role cannot build one by one, and the held sums that add up to them and to what it can. */
interface Row {
  readonly unknown: ReadonlySet<Term>;
  readonly sums: ReadonlySet<Term>;
}

/** What a role holds, and what it can build from that. It holds each message as the expression that gives it. */
export class Memory {
  private readonly held = new Map<Term, Expression>();
  private readonly powers: Term[] = [];
  private readonly sums: Term[] = [];
  private readonly built = new Map<Term, Expression | undefined>();
  private readonly underWay = new Set<Term>();

  constructor(private readonly abilities: Abilities) {}

  get terms(): Term[] {
    return [...this.held.keys()];
  }

  valueOf(term: Term): Expression | undefined {
    return this.held.get(term);
  }

  /** The first value of a message is kept. */
  hold(term: Term, value: Expression): void {
    if (this.held.has(term)) return;
    this.held.set(term, value);
    this.built.clear();
    const { power, xor } = this.abilities.messages.operators;
    if (term.kind === "application" && term.symbol === power) this.powers.push(term);
    if (term.kind === "application" && term.symbol === xor?.plus) this.sums.push(term);
  }

  compose(term: Term): Expression | undefined {
    const value = this.held.get(term);
    if (value !== undefined || this.built.has(term)) return value ?? this.built.get(term);
    const isSure = this.underWay.size === 0;
    const built = this.rebuild(term);
    if (built !== undefined || isSure) this.built.set(term, built);
    return built;
  }

  /** Builds the message from others, whether or not it is held itself. */
  rebuild(term: Term): Expression | undefined {
    if (term.kind === "variable") return undefined;
    const { power, xor } = this.abilities.messages.operators;
    if (term.symbol === xor?.plus) return this.add(term);
    if (term.symbol === power) return this.raise(term, power);
    const args = this.abilities.canApply(term.symbol) ? this.composeAll(term.args) : undefined;
    return args && this.abilities.apply(term.symbol, args);
  }

  /** The smallest part that keeps the role from building the message. */
  missing(term: Term): Term {
    if (term.kind === "variable" || !this.abilities.canApply(term.symbol)) return term;
    const lacking = term.args.find((arg) => this.compose(arg) === undefined);
    return lacking === undefined ? term : this.missing(lacking);
  }

  /** A summand that the role can now take out of the sums that it holds, with those that it uses: as few as can be. */
  unmasked(): { term: Term; value: Expression; sums: ReadonlySet<Term> } | undefined {
    const rows = this.eliminate(this.sums);
    const [first] = [...new Set(rows.flatMap(({ unknown }) => [...unknown]))]
      .map((term) => ({ term, ...reduced(rows, { unknown: new Set([term]), sums: new Set() }) }))
      .filter(({ unknown }) => unknown.size === 0)
      .sort((a, b) => a.sums.size - b.sums.size);
    const value = first && this.combine(rows, [first.term]);
    return value && { term: first.term, value, sums: first.sums };
  }

  private composeAll(terms: readonly Term[]): Expression[] | undefined {
    const values: Expression[] = [];
    for (const term of terms) {
      const value = this.compose(term);
      if (value === undefined) return undefined;
      values.push(value);
    }
    return values;
  }

  /** Starts from the highest power of the same base that it holds, or else from the base. */
  private raise(term: Term, power: FunctionSymbol): Expression | undefined {
    const { messages } = this.abilities;
    const { base, exponents } = messages.tower(term);
    const starts = this.powers
      .filter((held) => held !== term && messages.tower(held).base === base)
      .map((start) => ({ start, rest: without(exponents, messages.tower(start).exponents) }))
      .sort((a, b) => (a.rest?.length ?? 0) - (b.rest?.length ?? 0));
    for (const { start, rest } of [...starts, { start: base, rest: exponents }]) {
      const values = rest && this.composeAll([start, ...rest]);
      if (values !== undefined) return values.reduce((left, right) => this.abilities.apply(power, [left, right]));
    }
    return undefined;
  }

  private add(sum: Term): Expression | undefined {
    const summands = this.abilities.messages.summands(sum);
    if (this.underWay.has(sum)) return undefined;
    // A held sum may have this one inside a summand, which is then not asked about again.
    const others = this.underWay.size > 0 ? [] : this.sums.filter((held) => held !== sum);
    this.underWay.add(sum);
    const value = this.combine(this.eliminate(others), summands);
    this.underWay.delete(sum);
    return value;
  }

  /** Gaussian elimination. The first summand of a row is in no later row. */
  private eliminate(sums: readonly Term[]): Row[] {
    const rows: Row[] = [];
    for (const sum of sums) {
      const row = reduced(rows, {
        unknown: this.unknownAmong(this.abilities.messages.summands(sum)),
        sums: new Set([sum]),
      });
      if (row.unknown.size > 0) rows.push(row);
    }
    return rows;
  }

  private combine(rows: readonly Row[], summands: readonly Term[]): Expression | undefined {
    const { messages } = this.abilities;
    const { unknown, sums } = reduced(rows, { unknown: this.unknownAmong(summands), sums: new Set() });
    const plus = messages.operators.xor?.plus;
    if (unknown.size > 0 || plus === undefined) return undefined;
    const rest = [...sums].reduce((odd, sum) => toggled(odd, messages.summands(sum)), new Set(summands));
    return this.composeAll([...sums, ...rest])?.reduce((left, right) => this.abilities.apply(plus, [left, right]));
  }

  private unknownAmong(summands: readonly Term[]): Set<Term> {
    return new Set(summands.filter((summand) => this.compose(summand) === undefined));
  }
}

function reduced(rows: readonly Row[], start: Row): Row {
  return rows.reduce((row, { unknown, sums }) => {
    const [pivot] = unknown;
    return row.unknown.has(pivot) ? { unknown: toggled(row.unknown, unknown), sums: toggled(row.sums, sums) } : row;
  }, start);
}

function toggled(set: ReadonlySet<Term>, members: Iterable<Term>): Set<Term> {
  const result = new Set(set);
  for (const member of members) if (!result.delete(member)) result.add(member);
  return result;
}

/** The difference of two multisets, if the second is part of the first. */
function without(all: readonly Term[], some: readonly Term[]): Term[] | undefined {
  const rest = [...all];
  for (const term of some) {
    if (!rest.includes(term)) return undefined;
    rest.splice(rest.indexOf(term), 1);
  }
  return rest;
}
