import { OPEN, type Node } from "../nodes/node.ts";
import { isBuildable } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";
import type { Draft } from "./drafts.ts";
import type { Equality } from "./equations.ts";
import type { NormalForms, Tower } from "./normalForms.ts";
import { knownVariables, partitions, stageOf, type LawFact, type LawPredicates } from "./predicates.ts";

/** A draft that holds once the equalities are solved. */
export interface Case {
  readonly draft: Draft;
  readonly equalities?: readonly Equality[];
}

/** A taller tower is left as a hypothesis, since it has too many cases. */
export const MAX_EXPONENTS = 8;

/**
 * Replaces a hypothesis that the attacker knows a sum or a power by the ways in which he can. No clause says that he
 * adds or raises, since resolution with it would not end. See "The attacker's sums and powers" in docs/theories.md.
 */
export class Deduction {
  constructor(
    private readonly workspace: Workspace,
    private readonly forms: NormalForms,
    private readonly predicates: LawPredicates,
  ) {}

  /** Undefined if every hypothesis has to wait, which is always sound. Exact steps that need no credit go first. */
  cases(draft: Draft): Case[] | undefined {
    const known = draft.hypotheses.filter((fact) => fact.head.kind === "attacker");
    const sums = known.filter((fact) => fact.args.some((value) => this.forms.isSum(value)));
    return (
      firstOf(sums, (fact) => this.byPivot(draft, fact)) ??
      firstOf(known, (fact) => this.byExponent(draft, fact)) ??
      firstOf(sums, (fact) => this.byChangeOfVariable(draft, fact, known)) ??
      firstOf(draft.hypotheses, (fact) => this.byCore(draft, fact)) ??
      (draft.credit === 0 ? undefined : firstOf(sums, (fact) => this.byKnownSummands(draft, fact))) ??
      (draft.credit === 0 ? undefined : firstOf(known, (fact) => this.byCommonBase(draft, fact, known)))
    );
  }

  /** A summand that no variable can hold cancels another, or is known by itself, or is a piece of a known sum. */
  private byPivot(draft: Draft, fact: Node): Case[] | undefined {
    const { forms, predicates } = this;
    const { store } = this.workspace;
    const constant = forms.summands(fact.args[0]).find((atom) => isPublic(atom) && this.isCommon(fact, [atom, atom]));
    if (constant !== undefined) return [replacing(draft, fact, [this.plus(fact, [constant, constant])])];
    return firstOf([...fact.args.keys()], (side) => {
      const summands = forms.summands(fact.args[side]);
      const variables = summands.filter((summand) => summand.rank >= 0);
      const weight = (atom: Node): number => (isPublic(atom) ? 0 : 1000 * store.variablesOf([atom]).length + atom.size);
      const pivot = summands
        .filter((atom) => summands.length > 1 && atom.rank < 0 && variables.every((x) => forms.encloses(atom, x)))
        .sort((a, b) => weight(b) - weight(a))
        .at(0);
      if (pivot === undefined) return undefined;
      const alone = predicates.anything(stageOf(fact)).with(side, pivot);
      const source = predicates.anything(stageOf(fact));
      return [
        ...summands
          .filter((other) => other !== pivot && other.head === pivot.head)
          .map((other): Case => {
            const rest = store.make(fact.head, fact.args.with(side, forms.add(fact.args[side], pivot, other)));
            return { ...replacing(draft, fact, [rest]), equalities: [[pivot, other]] };
          }),
        replacing(draft, fact, [store.make(fact.head, alone), this.plus(fact, alone)]),
        replacing(draft, fact, [
          predicates.fact("piece", stageOf(fact), side, [pivot, ...source]),
          this.plus(fact, source),
        ]),
      ];
    });
  }

  /** A power of a fixed base is a piece, or the attacker has applied one of its exponents last. */
  private byExponent(draft: Draft, fact: Node): Case[] | undefined {
    const { forms, predicates } = this;
    const { store, vocabulary } = this.workspace;
    const stage = stageOf(fact);
    return firstOf([...fact.args.keys()], (side) => {
      const tower = forms.towerOf(fact.args[side]);
      if (tower === undefined || forms.isOpen(tower.base)) return undefined;
      const { power } = tower;
      const source = forms.plus === undefined ? fact.args : predicates.anything(stage);
      const piece = predicates.fact("piece", stage, side, [fact.args[side], ...source]);
      const raised = (power.symbol.isPrivate ? [] : forms.splits(tower)).map(({ rest, exponent }): Case => {
        const bases = predicates.anything(stage).with(side, rest);
        const exponents = predicates.anything(stage).with(side, exponent);
        const parts = [store.make(fact.head, bases), vocabulary.knows(stage.phase, exponentType(tower), exponents)];
        const equalities = fact.args.map((value, i): Equality => [value, forms.raise(power, bases[i], [exponents[i]])]);
        return { ...replacing(draft, fact, parts), equalities };
      });
      return [replacing(draft, fact, forms.plus === undefined ? [piece] : [piece, this.plus(fact, source)]), ...raised];
    });
  }

  /** A sum with a variable that nothing else says he knows can itself be the variable. */
  private byChangeOfVariable(draft: Draft, fact: Node, known: readonly Node[]): Case[] | undefined {
    const { forms } = this;
    return firstOf([...fact.args.keys()], (side) => {
      const summands = forms.summands(fact.args[side]);
      const variable = summands.find(
        (x) =>
          x.rank >= 0 &&
          !known.some(({ args }) => args.includes(x)) &&
          summands.every((other) => other === x || !forms.occurs(x, other)),
      );
      if (variable === undefined) return undefined;
      const value = forms.add(fact.args[side], variable, this.workspace.unifier.fresh());
      return [{ draft, equalities: [[variable, value]] }];
    });
  }

  /** If he knows `x`, he knows `x xor m` exactly when he knows `m`. That may take him longer, hence the credit. */
  private byKnownSummands(draft: Draft, fact: Node): Case[] | undefined {
    const side = fact.args.findIndex((value) => this.forms.isSum(value));
    const reduced = knownVariables(draft.hypotheses, stageOf(fact)).reduce(
      (rest, known) => (this.forms.summands(rest.args[side]).includes(known[side]) ? this.plus(rest, known) : rest),
      fact,
    );
    return reduced === fact ? undefined : [replacing({ ...draft, credit: draft.credit - 1 }, fact, [reduced])];
  }

  /**
   * Powers of a variable `y` are known only if the same powers of its core are near. That forgets how `y` and its
   * core are related, so it waits until the conclusion can no longer tell anything about `y`.
   */
  private byCommonBase(draft: Draft, fact: Node, known: readonly Node[]): Case[] | undefined {
    const { forms, predicates } = this;
    const { store, unifier } = this.workspace;
    return firstOf(fact.args, (value) => {
      const tower = forms.towerOf(value);
      if (tower === undefined || tower.base.rank < 0) return undefined;
      const { power, base } = tower;
      if (!isFinal(draft) && forms.occurs(base, draft.conclusion)) return undefined;
      const core = unifier.fresh();
      const hypotheses = draft.hypotheses.flatMap((other) => {
        if (!known.includes(other)) return [other];
        const near = other.args.flatMap((message, side) => {
          const found = message === base ? { power, base, exponents: [] } : forms.towerOf(message);
          if (found?.base !== base || found.power !== power) return [];
          return [predicates.fact("near", stageOf(other), side, [forms.stack(power, core, found.exponents)])];
        });
        return near.length > 0 && !other.args.every((x) => x.rank >= 0) ? near : [other, ...near];
      });
      // The derivation that is shown has him raise the core to an exponent of his own.
      const guess = forms.raise(power, core, [unifier.fresh()]);
      const resolved = draft.carried && unifier.resolve(draft.carried);
      const carried = resolved && store.replace([resolved], OPEN, (x) => (x === base ? guess : x))[0];
      return [{ draft: { ...draft, hypotheses, carried, credit: draft.credit - 1 } }];
    });
  }

  /** A message is near if, without the exponents that he knows, it is the core of a piece, or is known. */
  private byCore(draft: Draft, fact: Node): Case[] | undefined {
    const { forms, predicates } = this;
    const meaning = predicates.meaningOf(fact);
    const [message] = fact.args;
    if (meaning?.predicate !== "near" || forms.isOpen(message)) return undefined;
    const { stage, side }: LawFact = meaning;
    const core = (value: Node): Node => predicates.fact("core", stage, side, [value]);
    const tower = forms.towerOf(message);
    if (tower === undefined) {
      const known = predicates.knowsOnSide(stage, side, typeOf(message), message);
      return [replacing(draft, fact, [known]), replacing(draft, fact, [core(message)])];
    }
    // A role that raises whatever it receives gives ever taller powers of a variable. The credit ends that.
    const credit = draft.credit - (forms.isOpen(tower.base) ? 1 : 0);
    if (credit < 0 || forms.isSum(tower.base) || tower.exponents.length > MAX_EXPONENTS) return undefined;
    return partitions(tower.exponents).map(({ known, secret }) => {
      const rest = forms.stack(tower.power, tower.base, secret);
      return replacing({ ...draft, credit }, fact, [
        secret.length > 0 ? core(rest) : predicates.fact("near", stage, side, [rest]),
        ...known.map((exponent) => predicates.knowsOnSide(stage, side, exponentType(tower), exponent)),
      ]);
    });
  }

  /** Whether each side of the fact has its value as a summand. */
  isCommon(fact: Node, values: readonly Node[]): boolean {
    return fact.args.every((value, side) => this.forms.summands(value).includes(values[side]));
  }

  /** The fact with a value added on each side. */
  plus(fact: Node, values: readonly Node[]): Node {
    const sums = fact.args.map((value, side) => this.forms.add(value, values[side]));
    return this.workspace.store.make(fact.head, sums);
  }
}

/** Whether the clause concludes a goal or `bad`, so that it is never resolved upon. */
export function isFinal({ conclusion }: { readonly conclusion: Node }): boolean {
  return conclusion.head.kind === "goal" || conclusion.head.kind === "bad";
}

export function exponentType({ power }: Tower): string {
  return power.symbol.argumentTypes[1 - power.baseAt];
}

function typeOf({ head: { meaning } }: Node): string {
  if (meaning.kind === "name") return meaning.binder.type;
  return meaning.kind === "symbol" ? meaning.symbol.resultType : "bitstring";
}

function isPublic({ head: { meaning }, args }: Node): boolean {
  return meaning.kind === "symbol" && isBuildable(meaning.symbol) && args.every(isPublic);
}

function replacing(draft: Draft, fact: Node, facts: readonly Node[]): Case {
  return { draft: { ...draft, hypotheses: [...draft.hypotheses.filter((other) => other !== fact), ...facts] } };
}

function firstOf<Item>(items: readonly Item[], attempt: (item: Item) => Case[] | undefined): Case[] | undefined {
  for (const item of items) {
    const cases = attempt(item);
    if (cases !== undefined) return cases;
  }
  return undefined;
}
