import type { Implication } from "../clauses/clause.ts";
import type { Node } from "./node.ts";

/** Terms are shared, so written out they may be huge. Past this many nodes in one fact the rest is elided. */
const MAX_NODES = 250;

/** Writes facts and clauses for people. Variables are numbered as they are met. */
export class Printer {
  private readonly variables = new Map<Node, string>();
  private budget = 0;

  clause({ hypotheses, constraints, conclusion }: Implication): string {
    const premises = [...hypotheses, ...constraints].map((fact) => this.fact(fact));
    return premises.length === 0 ? this.fact(conclusion) : `${premises.join(" && ")} -> ${this.fact(conclusion)}`;
  }

  fact(fact: Node): string {
    this.budget = MAX_NODES;
    const { meaning, name } = fact.head;
    if (meaning.kind === "differ")
      return fact.args.map((side) => this.term(side.args.length === 1 ? side.args[0] : side)).join(" <> ");
    if (meaning.kind === "at least") return fact.args.map((side) => this.term(side)).join(" >= ");
    if (meaning.kind === "happened") return `happened(${this.term(fact)})`;
    if (meaning.kind === "reached")
      return `event(${name}${fact.args.length > 1 ? `(${this.list(fact.args.slice(1))})` : ""})`;
    if (meaning.kind === "goal") return "goal";
    return this.term(fact) + ("phase" in meaning && meaning.phase > 0 ? ` phase ${meaning.phase}` : "");
  }

  private term(node: Node): string {
    if (node.rank >= 0) {
      const name = this.variables.get(node) ?? `x${this.variables.size + 1}`;
      this.variables.set(node, name);
      return name;
    }
    const { kind, name } = node.head;
    if (node.args.length === 0) return name === "" ? "()" : name;
    if (--this.budget < 0) return "…";
    const { meaning } = node.head;
    if (meaning.kind === "symbol" && meaning.symbol.builtin && meaning.symbol.written)
      return meaning.symbol.written(node.args.map((arg) => this.term(arg)));
    return kind === "name" || kind === "occurrence"
      ? `${name}[${this.list(node.args)}]`
      : `${name}(${this.list(node.args)})`;
  }

  private list(nodes: readonly Node[]): string {
    return nodes.map((node) => this.term(node)).join(", ");
  }
}
