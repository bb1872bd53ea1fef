import type { FunctionSymbol } from "../../terms/index.ts";
import type { Node } from "../nodes/node.ts";
import { phaseOf } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";
import type { NormalForms } from "./normalForms.ts";

const MAX_STEPS = 300;

/** The attacker applies the symbol to the messages of two facts. */
export interface LawStep {
  readonly fact: Node;
  readonly symbol: FunctionSymbol;
  readonly premises: readonly Node[];
}

/**
 * The steps of adding and raising that give the attacker a fact, in order, which the clauses leave out. `derived`
 * are the facts so far, and `isGiven` says whether one needs no such step. All are in normal form.
 */
export function lawSteps(
  { store, vocabulary }: Workspace,
  forms: NormalForms,
  goal: Node,
  derived: readonly Node[],
  isGiven: (fact: Node) => boolean,
): LawStep[] | undefined {
  const { head } = goal;
  const sources = derived.filter(
    (fact) => fact.head.kind === "attacker" && fact.args.length === goal.args.length && phaseOf(fact) <= phaseOf(goal),
  );
  const tried = new Set<Node>();

  const explain = (fact: Node): LawStep[] | undefined => {
    if (isGiven(fact)) return [];
    if (tried.has(fact) || tried.size > MAX_STEPS) return undefined;
    tried.add(fact);
    for (const step of lastSteps(fact)) {
      const first = explain(step.premises[0]);
      const second = first && explain(step.premises[1]);
      if (first === undefined || second === undefined) continue;
      tried.delete(fact);
      return [...first, ...second, step];
    }
    return undefined;
  };

  function* lastSteps(fact: Node): Generator<LawStep> {
    const towers = fact.args.flatMap((value) => forms.towerOf(value) ?? []);
    if (towers.length === fact.args.length) {
      const { symbol, baseAt } = towers[0].power;
      for (const parts of product(towers.map((tower) => forms.splits(tower)))) {
        const base = store.make(
          fact.head,
          parts.map(({ rest }) => rest),
        );
        const exponent = vocabulary.knows(
          phaseOf(fact),
          symbol.argumentTypes[1 - baseAt],
          parts.map((part) => part.exponent),
        );
        yield { fact, symbol, premises: towers[0].power.arguments(base, exponent) };
      }
    }
    if (forms.plus?.meaning.kind !== "symbol") return;
    const { symbol } = forms.plus.meaning;
    const side = fact.args.findIndex((value) => forms.summands(value).length > 0);
    const summand = side < 0 ? undefined : forms.summands(fact.args[side])[0];
    if (summand === undefined) return;
    const alone = store.make(
      head,
      fact.args.map(() => summand),
    );
    for (const source of [alone, ...sources.filter(({ args }) => forms.summands(args[side]).includes(summand))]) {
      const rest = store.make(
        head,
        fact.args.map((value, i) => forms.add(value, source.args[i])),
      );
      if (source !== fact) yield { fact, symbol, premises: [source, rest] };
    }
  }

  return explain(goal);
}

function product<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  return lists.reduce<Item[][]>((all, list) => all.flatMap((start) => list.map((item) => [...start, item])), [[]]);
}
