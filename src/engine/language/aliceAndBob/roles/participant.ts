import { match, printTerm } from "../../../terms/index.ts";
import type { FunctionSymbol, Range, Signature, Substitution, Term, Variable } from "../../../terms/index.ts";
import type { Expression, Pattern } from "../../model.ts";
import type { Messages } from "../meaning/messages.ts";
import type { Opener } from "../meaning/primitives.ts";
import { Memory } from "./memory.ts";

export interface Equipment {
  readonly signature: Signature;
  readonly messages: Messages;
  readonly openers: readonly Opener[];
  canApply(symbol: FunctionSymbol): boolean;
  /** Whether a data constructor only gives an atom its type. */
  isType?(symbol: FunctionSymbol): boolean;
  /** Whether a part that the role could build is compared with that. By default it is. */
  canCompare?(term: Term): boolean;
  /** The value of what the role holds at the start, and of any part of it. */
  given(term: Term): Expression;
  /** Stands in for the plain application of a symbol. */
  apply?(symbol: FunctionSymbol, args: readonly Expression[], range: Range): Expression;
}

/** `let pattern = value`. With the pattern `=M` it is a comparison. */
export interface Test {
  readonly pattern: Pattern;
  readonly value: Expression;
  /** The part of the message that it is made on. */
  readonly about: Term;
  /** Present if it opens that part. */
  readonly key?: Term;
  readonly range: Range;
}

/** One thing that a role does with a part of a message. */
export interface Handling {
  readonly kind: "opens" | "checks" | "learns" | "keeps" | "ignores";
  readonly term: Term;
  readonly key?: Term;
  /** The part came in an earlier message, and was kept until now. */
  readonly isLate: boolean;
}

export interface Reception {
  readonly pattern: Pattern;
  readonly tests: readonly Test[];
  readonly handling: readonly Handling[];
}

export interface Manner {
  /** Make every comparison a test of its own, and open even what could be compared whole. */
  readonly isStepwise: boolean;
  readonly ignored?: readonly Term[];
  placeOf(term: Term): Range;
}

/** A part of a message that the role has yet to open or compare. */
interface Part {
  readonly term: Term;
  readonly value: Expression;
  /** The reception that brought it. Absent for what the role had at the start, which needs no test. */
  readonly origin?: Receiving;
}

interface Receiving extends Manner {
  readonly tests: Test[];
  readonly handling: Handling[];
}

/**
 * One role, as it goes through the messages of an honest run. It opens all that it can, checks all that it can, and
 * keeps the rest as it came, to open or check when it has learnt more.
 */
export class Participant {
  private readonly memory: Memory;
  private pending: Part[] = [];
  private unnamed = 0;

  /** `range` is given to the expressions that are built, and is moved along by the caller. */
  constructor(
    private readonly equipment: Equipment,
    public range: Range,
  ) {
    const { messages } = equipment;
    this.memory = new Memory({
      messages,
      canApply: (symbol) => equipment.canApply(symbol),
      apply: (symbol, args) => this.apply(symbol, args),
    });
  }

  /** The messages that it holds whole. */
  get held(): Term[] {
    return this.memory.terms;
  }

  compose(term: Term): Expression | undefined {
    return this.memory.compose(term);
  }

  canOpen(term: Term): boolean {
    const opening = this.opening(term);
    return opening !== undefined && this.compose(opening.key) !== undefined;
  }

  missing(term: Term): Term {
    return this.memory.missing(term);
  }

  /** Takes in what it has at the start, or has just created. */
  acquire(terms: readonly Term[]): void {
    for (const term of terms) this.own(term);
    for (let next = this.openable(); next !== undefined; next = this.openable()) {
      this.pending = this.pending.filter((part) => part !== next.part);
      this.own(next.content);
    }
  }

  receive(message: Term, manner: Manner): Reception {
    const now: Receiving = { ...manner, tests: [], handling: [] };
    const pattern =
      manner.isStepwise && message.kind === "application"
        ? this.bindWhole(message, now)
        : this.destructure(message, now, now);
    while (this.advance(now));
    for (const { term, origin } of this.pending)
      if (origin === now) now.handling.push({ kind: "keeps", term, isLate: false });
    return { pattern, tests: now.tests, handling: now.handling };
  }

  private own(term: Term): void {
    if (term.kind === "application" && term.symbol.isData) return term.args.forEach((arg) => this.own(arg));
    if (this.memory.valueOf(term) !== undefined) return;
    const value = this.equipment.given(term);
    this.memory.hold(term, value);
    if (this.opening(term) !== undefined) this.pending.push({ term, value });
  }

  private openable(): { part: Part; content: Term } | undefined {
    for (const part of this.pending) {
      const opening = part.origin === undefined ? this.opening(part.term) : undefined;
      if (opening !== undefined && this.compose(opening.key) !== undefined) return { part, content: opening.content };
    }
    return undefined;
  }

  /** Deals with one part, if it can. */
  private advance(now: Receiving): boolean {
    this.acquire([]);
    for (const part of this.pending) {
      if (part.origin === undefined || !this.settle(part, part.origin, now)) continue;
      this.pending = this.pending.filter((other) => other !== part);
      return true;
    }
    const summand = this.memory.unmasked();
    if (summand === undefined) return false;
    const { term, value, sums } = summand;
    // The one sum that gave it away can be built again from it, so comparing the two would test nothing.
    const used = this.pending.filter((part) => sums.has(part.term) && this.memory.valueOf(part.term) === part.value);
    if (used.length === 1) this.pending = this.pending.filter((part) => part !== used[0]);
    now.tests.push({ pattern: this.destructure(term, now, now), value, about: term, range: now.placeOf(term) });
    return true;
  }

  private settle({ term, value }: Part, origin: Receiving, now: Receiving): boolean {
    const isLate = origin !== now;
    const test = (pattern: Pattern, tested: Expression, key?: Term): true => {
      now.tests.push({ pattern, value: tested, about: term, key, range: isLate ? this.range : now.placeOf(term) });
      return true;
    };
    if (now.ignored?.includes(term)) {
      now.handling.push({ kind: "ignores", term, isLate });
      return true;
    }
    const held = this.memory.valueOf(term);
    const expected =
      held !== undefined && held !== value
        ? held
        : this.equipment.canCompare?.(term) === false
          ? undefined
          : this.memory.rebuild(term);
    if (term.kind === "application" && term.symbol.isData && (expected === undefined || !this.isTypedAtom(term)))
      return test(this.destructure(term, origin, now), value);
    const opening = this.opening(term);
    const key = opening && this.compose(opening.key);
    if (opening !== undefined && key !== undefined && (expected === undefined || now.isStepwise)) {
      now.handling.push({ kind: "opens", term, key: opening.key, isLate });
      return test(
        this.destructure(opening.content, origin, now),
        this.apply(opening.symbol, [value, key]),
        opening.key,
      );
    }
    const trial = expected === undefined ? this.trialOfKey(term, value) : { left: value, right: expected };
    if (trial === undefined) return false;
    now.handling.push({ kind: "checks", term, isLate });
    return test({ kind: "equals", value: trial.right, range: this.range }, trial.left);
  }

  /** A private key is checked by opening something with it. */
  private trialOfKey(term: Term, value: Expression): { left: Expression; right: Expression } | undefined {
    for (const { symbol, sealed, key, content } of this.equipment.openers) {
      const bindings: Substitution = new Map();
      if (key.kind === "variable" || content.kind !== "variable" || !match([key], [term], bindings)) continue;
      const [sample] = bindings.values();
      const [locked, right] = [this.equipment.messages.adopt(sealed, bindings.set(content, sample)), sample].map(
        (part) => this.compose(part),
      );
      if (locked !== undefined && right !== undefined) return { left: this.apply(symbol, [locked, value]), right };
    }
    return undefined;
  }

  /** The pattern that takes a value apart as far as no key is needed. It compares only with what was known before it. */
  private destructure(whole: Term, origin: Receiving, now: Receiving): Pattern {
    const isLate = origin !== now;
    const bound: (readonly [Term, Variable])[] = [];
    const build = (term: Term, shown: Term): Pattern => {
      const range = now.placeOf(shown);
      const expected = this.expected(term);
      if (
        expected !== undefined &&
        !now.isStepwise &&
        (term.kind === "variable" || !term.symbol.isData || this.isTypedAtom(term))
      ) {
        now.handling.push({ kind: "checks", term: shown, isLate });
        return { kind: "equals", value: expected, range };
      }
      if (term.kind === "application" && term.symbol.isData && (expected === undefined || !this.isTypedAtom(term)))
        return {
          kind: "data",
          symbol: term.symbol,
          args: term.args.map((arg) => build(arg, this.isTypedAtom(term) ? term : arg)),
          range,
        };
      const isNew = term.kind === "variable" && expected === undefined && !bound.some(([other]) => other === term);
      if (isNew) now.handling.push({ kind: "learns", term: shown, isLate });
      const variable = isNew
        ? this.equipment.signature.variable(term.name, term.type, range)
        : this.unnamedVariable(term, range);
      bound.push([term, variable]);
      return { kind: "bind", variable, range };
    };
    const pattern = build(whole, whole);
    for (const [term, variable] of bound) this.keep(term, variable, origin, now);
    return pattern;
  }

  private bindWhole(message: Term, now: Receiving): Pattern {
    const range = now.placeOf(message);
    const variable = this.unnamedVariable(message, range);
    this.keep(message, variable, now, now);
    return { kind: "bind", variable, range };
  }

  private keep(term: Term, variable: Variable, origin: Receiving, now: Receiving): void {
    const value: Expression = { kind: "variable", variable, range: now.placeOf(term) };
    const isData = term.kind === "application" && term.symbol.isData;
    // Step by step, a MAC is checked on the ciphertext as it came, whatever is found inside that later.
    const isWanted = this.expected(term) === undefined || (now.isStepwise && this.opening(term) !== undefined);
    if (isWanted && !isData) this.memory.hold(term, value);
    if (term.kind === "application" || this.memory.valueOf(term) !== value) this.pending.push({ term, value, origin });
  }

  private unnamedVariable(term: Term, range: Range): Variable {
    return {
      ...this.equipment.signature.variable(`x${++this.unnamed}`, "bitstring", range),
      written: `⟨${printTerm(term).replace(/^\((.*)\)$/, "$1")}⟩`,
    };
  }

  private opening(term: Term): { symbol: FunctionSymbol; key: Term; content: Term } | undefined {
    const { messages, openers } = this.equipment;
    // The later rule is the more special one.
    for (const { symbol, sealed, key, content } of openers.toReversed()) {
      const bindings: Substitution = new Map();
      if (match([sealed], [term], bindings))
        return { symbol, key: messages.adopt(key, bindings), content: messages.adopt(content, bindings) };
    }
    return undefined;
  }

  private apply(symbol: FunctionSymbol, args: readonly Expression[]): Expression {
    return this.equipment.apply?.(symbol, args, this.range) ?? { kind: "apply", symbol, args, range: this.range };
  }

  private expected(term: Term): Expression | undefined {
    return this.equipment.canCompare?.(term) === false ? this.memory.valueOf(term) : this.compose(term);
  }

  private isTypedAtom(term: Term): boolean {
    return term.kind === "application" && this.equipment.isType?.(term.symbol) === true;
  }
}
