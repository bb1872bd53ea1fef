import type { Settings } from "../../language/index.ts";
import type { FunctionSymbol, RewriteRule, Term, Theory } from "../../terms/index.ts";
import {
  CLAUSE_BANK,
  type Head,
  type Meaning,
  type Node,
  type NodeRule,
  type NodeStore,
  type Predicate,
} from "./node.ts";

/** The heads that stand for a model's symbols and for the predicates, and its rules as nodes. */
export class ClauseVocabulary {
  readonly bad: Node;
  readonly true: Node;
  readonly false: Node;
  /** Applied to anything, a name of the attacker's own. */
  readonly ownName: Head;
  /** Stands around each power whose exponents commute. See `Drafts`. */
  readonly power: Head;
  private readonly symbols = new Map<FunctionSymbol, Head>();
  private readonly destructors = new Map<FunctionSymbol, readonly (readonly NodeRule[])[]>();
  private readonly named = new Map<string, Head>();

  constructor(
    private readonly store: NodeStore,
    private readonly theory: Theory,
    private readonly settings: Settings,
  ) {
    const { signature } = theory;
    this.power = store.head("power", { kind: "law" });
    for (const symbol of signature.symbols) {
      const head = this.symbol(symbol);
      // A node reads its head's variants when it is made, so they must be there before any rule is.
      head.variants = new Array<NodeRule>(theory.variantRules(symbol).length);
      if (head.variants.length > 0) head.transparent = false;
    }
    for (const symbol of signature.symbols) {
      const head = this.symbol(symbol);
      head.variants = this.rules(theory.variantRules(symbol));
      head.reductions = this.rules(theory.reductions.get(symbol) ?? []);
      if (!theory.hasLaws(symbol)) head.permutations = this.rules(theory.permutations.get(symbol) ?? []);
    }
    this.bad = store.make(store.head("bad", { kind: "bad" }), []);
    this.true = store.make(this.symbol(signature.true), []);
    this.false = store.make(this.symbol(signature.false), []);
    this.ownName = store.head("own", { kind: "own name" });
  }

  symbol(symbol: FunctionSymbol): Head {
    let head = this.symbols.get(symbol);
    if (head === undefined) {
      head = this.store.head(symbol.name, { kind: "symbol", symbol });
      head.buildable = isBuildable(symbol) && !this.theory.hasLaws(symbol);
      head.transparent = isBuildable(symbol) && (symbol.isData || symbol.arity === 0);
      this.symbols.set(symbol, head);
    }
    return head;
  }

  /** For the translation only: during a saturation, the nodes that this remembers could be forgotten. */
  destructorRules(symbol: FunctionSymbol): readonly (readonly NodeRule[])[] {
    const groups =
      this.destructors.get(symbol) ?? this.theory.destructorRules(symbol).map((group) => this.rules(group));
    this.destructors.set(symbol, groups);
    return groups;
  }

  /** Where types count, each has predicates of its own, which keeps every clause well typed. */
  fact(kind: Predicate, phase: number, sides: number, type: string, args: readonly Node[]): Node {
    const kept = this.settings.ignoreTypes ? "" : type;
    const head = this.headFor(`${kind} ${phase} ${sides} ${kept}`, kind, { kind, phase, sides, type: kept });
    return this.store.make(head, args);
  }

  knows(phase: number, type: string, values: readonly Node[]): Node {
    return this.fact("attacker", phase, values.length, type, values);
  }

  /** For an attacker fact about a data constructor on each side: the fact about its `index`th argument. */
  component(fact: Node, index: number): Node {
    const values = fact.args.map((value) => value.args[index]);
    if (this.settings.ignoreTypes) return this.store.make(fact.head, values);
    const { meaning } = fact.args[0].head;
    const type = meaning.kind === "symbol" ? meaning.symbol.argumentTypes[index] : "";
    return this.knows(phaseOf(fact), type, values);
  }

  happened(event: FunctionSymbol, keyed: boolean, args: readonly Node[]): Node {
    const head = this.headFor(`happened ${event.id} ${keyed}`, event.name, { kind: "happened", event, keyed });
    return this.store.make(head, args);
  }

  reached(event: FunctionSymbol, occurrence: Node, args: readonly Node[]): Node {
    return this.store.make(this.headFor(`reached ${event.id}`, event.name, { kind: "reached", event }), [
      occurrence,
      ...args,
    ]);
  }

  predicate(symbol: FunctionSymbol, args: readonly Node[]): Node {
    return this.store.make(this.headFor(`predicate ${symbol.id}`, symbol.name, { kind: "predicate", symbol }), args);
  }

  held(fact: Node, anchor: number, strictly: boolean): Node {
    return this.store.make(this.headFor(`held ${anchor} ${strictly}`, "held", { kind: "held", anchor, strictly }), [
      fact,
    ]);
  }

  /** Knowing a tuple is knowing its components, and at the same time. Also drops repeats. */
  decompose(facts: readonly Node[]): Node[] {
    const parts: Node[] = [];
    // A shared component is taken apart once.
    const stamp = this.store.newStamp();
    for (const fact of facts) this.addParts(fact, undefined, parts, stamp);
    return parts;
  }

  private addParts(fact: Node, timing: Head | undefined, parts: Node[], stamp: number): void {
    const whole = timing === undefined ? fact : this.store.make(timing, [fact]);
    if (whole.stamp === stamp) return;
    if (fact.head.kind === "held") return this.addParts(fact.args[0], fact.head, parts, stamp);
    whole.stamp = stamp;
    if (!isComposite(fact)) parts.push(whole);
    else
      for (let i = 0; i < fact.args[0].args.length; i++) this.addParts(this.component(fact, i), timing, parts, stamp);
  }

  goal(args: readonly Node[]): Node {
    return this.store.make(this.headFor(`goal ${args.length}`, "goal", { kind: "goal" }), args);
  }

  private headFor(key: string, name: string, meaning: Meaning): Head {
    let head = this.named.get(key);
    if (head === undefined) this.named.set(key, (head = this.store.keyedHead(key, name, meaning)));
    return head;
  }

  private rules(rules: readonly RewriteRule[]): NodeRule[] {
    return rules.map((rule) => {
      const variables = new Map<Term, Node>();
      const convert = (term: Term): Node => {
        if (term.kind === "application") {
          const node = this.store.make(this.symbol(term.symbol), term.args.map(convert));
          return this.theory.powers.has(term.symbol) ? this.store.make(this.power, [node]) : node;
        }
        const variable = variables.get(term) ?? this.store.variable(CLAUSE_BANK, variables.size);
        variables.set(term, variable);
        return variable;
      };
      return { args: rule.args.map(convert), result: convert(rule.result) };
    });
  }
}

/** Whether the attacker can apply the symbol to make a message. */
export function isBuildable(symbol: FunctionSymbol): boolean {
  return !symbol.isPrivate && (symbol.kind === "constructor" || symbol.kind === "tuple" || symbol.kind === "name");
}

export function phaseOf(fact: Node): number {
  const { meaning } = fact.head;
  return "phase" in meaning ? meaning.phase : 0;
}

/** Whether the fact is `attacker(x)`, or `attacker(x, y)`, about variables. */
export function isAnyKnowledge(fact: Node): boolean {
  return fact.head.kind === "attacker" && fact.args[0].rank >= 0 && fact.args[fact.args.length - 1].rank >= 0;
}

/** Whether the fact says that the attacker knows the same transparent constructor on each side. */
export function isComposite(fact: Node): boolean {
  if (fact.head.kind !== "attacker") return false;
  const { head } = fact.args[0];
  return head.transparent && fact.args[fact.args.length - 1].head === head;
}
