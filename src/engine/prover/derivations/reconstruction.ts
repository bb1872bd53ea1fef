import { typeOf } from "../../language/index.ts";
import { AbstractValues } from "./abstractValues.ts";
import type { Clause } from "../clauses/clause.ts";
import type { Derivation, Inference, PathStep } from "./derivation.ts";
import { instancesOf, pathOf, type Instance } from "./instances.ts";
import { lawSteps } from "../laws/explanation.ts";
import type { Node } from "../nodes/node.ts";
import { Printer } from "../nodes/printing.ts";
import { isAnyKnowledge, isComposite, phaseOf } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** The derivation behind a solved clause for a goal or for `bad`. Undefined if it is too large. */
export function reconstruct(workspace: Workspace, clause: Clause): Derivation | undefined {
  const instances = instancesOf(workspace, clause);
  return instances && new Assembly(workspace).assemble(instances);
}

/** Chains the instances forwards, and supplies the steps on tuples that simplification left out. */
class Assembly {
  private readonly derived = new Map<Node, Derivation>();
  private readonly values = new AbstractValues();
  private readonly printer = new Printer();
  /** A tuple may hold the very sum that it is a summand of, so the steps of the laws are not sought within each other. */
  private isExplaining = false;

  constructor(private readonly workspace: Workspace) {}

  assemble(instances: readonly Instance[]): Derivation {
    const [root] = instances;
    const goals = instances.filter(({ source }) => source.origin.kind === "goal");
    const needed = (goals.length > 0 ? goals : [root]).flatMap(premisesOf);
    let waiting = instances
      .filter(({ conclusion }) => !["goal", "bad", "predicate"].includes(conclusion.head.kind))
      .filter(({ conclusion, hypotheses }) => [conclusion, ...hypotheses].every((fact) => fact.head.kind !== "part"))
      .reverse();
    while (waiting.length > 0) {
      const stuck = waiting.filter((instance) => !this.fire(instance, false));
      // A hypothesis that was left unresolved, since it may loop, is taken for granted.
      if (stuck.length === waiting.length) this.fire(stuck.shift() ?? root, true);
      waiting = stuck;
    }
    const premises = [...new Set(needed)].flatMap((fact) => this.derive(fact, true) ?? []);
    return this.node(root.conclusion, this.inferenceOf(root), premises);
  }

  private fire(instance: Instance, assuming: boolean): boolean {
    const premises = premisesOf(instance).map((fact) => this.derive(fact, assuming));
    if (!premises.every((premise) => premise !== undefined)) return false;
    this.learn(instance.conclusion, this.inferenceOf(instance), premises);
    return true;
  }

  private learn(fact: Node, inference: Inference, premises: readonly Derivation[]): void {
    if (this.derived.has(fact)) return;
    const derivation = this.node(fact, inference, premises);
    this.derived.set(fact, derivation);
    if (!isComposite(fact)) return;
    const { head, args } = fact.args[0];
    if (head.meaning.kind !== "symbol") return;
    const { symbol } = head.meaning;
    args.forEach((_, index) =>
      this.learn(this.workspace.vocabulary.component(fact, index), { kind: "project", symbol, index }, [derivation]),
    );
  }

  private derive(fact: Node, assuming: boolean): Derivation | undefined {
    const { laws } = this.workspace;
    if (laws !== undefined && fact.head.kind === "attacker" && !this.isExplaining) {
      this.isExplaining = true;
      const given = (part: Node): Derivation | undefined => this.derivePlainly(part, false);
      const steps = lawSteps(this.workspace, laws.forms, fact, [...this.derived.keys()], (part) => !!given(part));
      for (const { fact: result, symbol, premises } of steps ?? [])
        this.learn(
          result,
          { kind: "apply", symbol },
          premises.flatMap((premise) => given(premise) ?? []),
        );
      this.isExplaining = false;
    }
    return this.derivePlainly(fact, assuming);
  }

  private derivePlainly(fact: Node, assuming: boolean): Derivation | undefined {
    const meaning = isComposite(fact) ? fact.args[0].head.meaning : undefined;
    const isAtom = isAnyKnowledge(fact) || (meaning !== undefined && fact.args[0].args.length === 0);
    const isFree = isAtom && fact.args[0] === fact.args.at(-1);
    const known = isFree ? undefined : this.derived.get(fact);
    if (known !== undefined) return known;
    if (meaning?.kind !== "symbol")
      return this.build(fact) ?? (isFree || assuming ? this.node(fact, { kind: "own value" }, []) : undefined);
    const parts = fact.args[0].args.map((_, i) => this.derive(this.workspace.vocabulary.component(fact, i), assuming));
    return parts.every((part) => part !== undefined)
      ? this.node(fact, { kind: "apply", symbol: meaning.symbol }, parts)
      : undefined;
  }

  /** The steps that `withoutComputable` left out. */
  private build(fact: Node): Derivation | undefined {
    const [value] = fact.args;
    if (fact.head.kind !== "attacker" || !value.head.buildable || value !== fact.args.at(-1)) return undefined;
    const premises: Derivation[] = [];
    for (let i = 0; i < value.args.length; i++) {
      const premise = this.derivePlainly(this.workspace.vocabulary.component(fact, i), false);
      if (premise === undefined) return undefined;
      premises.push(premise);
    }
    if (value.head.meaning.kind === "symbol")
      this.learn(fact, { kind: "apply", symbol: value.head.meaning.symbol }, premises);
    return this.derived.get(fact);
  }

  private inferenceOf(instance: Instance): Inference {
    const { origin } = instance.source;
    if (origin.kind !== "process") return origin;
    const path = pathOf(instance).map(({ node, values }): PathStep => {
      if (node.kind === "replicate") return { node, copy: this.values.numberOf(values[0]) };
      const type = node.kind === "input" ? typeOf(node.pattern) : undefined;
      return values.length === 0 ? { node } : { node, values: values.map((value) => this.values.of(value, type)) };
    });
    return { kind: "process", path };
  }

  private node(fact: Node, inference: Inference, premises: readonly Derivation[]): Derivation {
    const { store, vocabulary } = this.workspace;
    const { meaning } = fact.head;
    const common = { phase: phaseOf(fact), text: this.printer.fact(fact), inference, premises };
    if (meaning.kind === "reached") {
      return {
        predicate: "event",
        args: [this.values.of(store.make(vocabulary.symbol(meaning.event), fact.args.slice(1)))],
        ...common,
      };
    }
    if (!("phase" in meaning)) return { predicate: meaning.kind === "goal" ? "goal" : "bad", args: [], ...common };
    const typeAt = (i: number): string | undefined =>
      meaning.kind === "message" && i % 2 === 0 ? "channel" : meaning.type || undefined;
    return { predicate: meaning.kind, args: fact.args.map((arg, i) => this.values.of(arg, typeAt(i))), ...common };
  }
}

function premisesOf({ hypotheses, source }: Instance): Node[] {
  // A goal that joins two others repeats their hypotheses; their own premises are what happened.
  return (source.parents?.length ?? 0) > 1
    ? []
    : hypotheses.filter(({ head }) => !head.inert && head.kind !== "predicate" && head.kind !== "law");
}
