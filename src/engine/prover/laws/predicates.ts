import type { Stage } from "../clauses/attacker.ts";
import type { Head, Node } from "../nodes/node.ts";
import { phaseOf } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";

/**
 * What clauses say about the attacker's sums and powers, on one side of a stage. A *source* is a message that he
 * gets otherwise than by adding or raising. The *core* of a message is what is left without the exponents he knows.
 *
 * - `piece(t, m…)`: `m` is a source, and `t` is a summand of it, or is it and is a power.
 * - `core(t)`: `t` is the core of a power that is a piece.
 * - `near(t)`: he knows a message with the core of `t`.
 * - `source(m…)`: `m` is a source. It is replaced at once by its pieces and cores.
 * - `raised`: marks a clause that is not to be used. What is resolved with it is dropped.
 */
export type LawPredicate = "piece" | "core" | "near" | "source" | "raised";

export interface LawFact {
  readonly predicate: LawPredicate;
  readonly stage: Stage;
  readonly side: number;
}

export class LawPredicates {
  private readonly heads = new Map<string, Head>();
  private readonly meanings = new Map<Head, LawFact>();

  constructor(private readonly workspace: Workspace) {}

  fact(predicate: LawPredicate, stage: Stage, side: number, args: readonly Node[]): Node {
    const { store } = this.workspace;
    const key = `${predicate} ${stage.phase} ${stage.sides} ${side}`;
    let head = this.heads.get(key);
    if (head === undefined) {
      head = store.head(predicate, { kind: predicate === "near" || predicate === "raised" ? "law" : "part" });
      this.heads.set(key, head);
      this.meanings.set(head, { predicate, stage, side });
    }
    return store.make(head, args);
  }

  meaningOf(fact: Node): LawFact | undefined {
    return this.meanings.get(fact.head);
  }

  /** The attacker knows the message on this side, and anything on the other. */
  knowsOnSide(stage: Stage, side: number, type: string, message: Node): Node {
    return this.workspace.vocabulary.knows(stage.phase, type, this.anything(stage).with(side, message));
  }

  /** A new variable for each side. */
  anything({ sides }: Stage): Node[] {
    return Array.from({ length: sides }, () => this.workspace.unifier.fresh());
  }
}

/** The stage of an attacker fact. */
export function stageOf(fact: Node): Stage {
  return { phase: phaseOf(fact), sides: fact.args.length };
}

/** The variables that the hypotheses say he knows by this stage, each as one per side. */
export function knownVariables(hypotheses: readonly Node[], { phase, sides }: Stage): (readonly Node[])[] {
  return hypotheses
    .filter((fact) => fact.head.kind === "attacker" && phaseOf(fact) <= phase && fact.args.every((x) => x.rank >= 0))
    .map(({ args }) => (args.length < sides ? [args[0], args[0]] : args));
}

/** The ways to split the exponents into those that the attacker knows and the others. */
export function partitions(exponents: readonly Node[]): { known: Node[]; secret: Node[] }[] {
  return exponents.reduce<{ known: Node[]; secret: Node[] }[]>(
    (all, exponent) =>
      all.flatMap(({ known, secret }) => [
        { known, secret: [...secret, exponent] },
        { known: [...known, exponent], secret },
      ]),
    [{ known: [], secret: [] }],
  );
}
