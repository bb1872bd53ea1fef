import type { AbstractValue } from "./derivation.ts";
import type { Node } from "../nodes/node.ts";

/** Turns the nodes of one derivation into values. A variable becomes a value of its own. */
export class AbstractValues {
  private readonly numbers = new Map<Node | AbstractValue, number>();
  private readonly converted = new Map<Node, AbstractValue>();
  private readonly interned = new Map<string, AbstractValue>();

  numberOf(item: Node | AbstractValue): number {
    const number = this.numbers.get(item) ?? this.numbers.size;
    this.numbers.set(item, number);
    return number;
  }

  of(node: Node, type = "bitstring"): AbstractValue {
    const value = this.converted.get(node) ?? this.convert(node, type);
    this.converted.set(node, value);
    return value;
  }

  /** What a name's thread had received is forgotten here, so different nodes may give one value. */
  private convert(node: Node, type: string): AbstractValue {
    const { meaning } = node.head;
    if (meaning.kind === "name") {
      const copies = node.args.slice(0, meaning.copies).map((copy) => this.numberOf(copy));
      return this.intern(`${node.head.id}:${copies.join()}`, { kind: "fresh", binder: meaning.binder, copies });
    }
    if (meaning.kind !== "symbol") return { kind: "any", index: this.numberOf(node), type };
    const { symbol } = meaning;
    const args = node.args.map((arg, i) => this.of(arg, symbol.argumentTypes[i]));
    return this.intern(`${node.head.id}:${args.map((arg) => this.numberOf(arg)).join()}`, {
      kind: "apply",
      symbol,
      args,
    });
  }

  private intern(key: string, value: AbstractValue): AbstractValue {
    const known = this.interned.get(key) ?? value;
    this.interned.set(key, known);
    return known;
  }
}
