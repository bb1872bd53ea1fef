import type { Process, Query } from "../../language/index.ts";
import type { FunctionSymbol, Range, Variable } from "../../terms/index.ts";

/** A message in a derivation. It has no variable, and equal values within one derivation are the same object. */
export type AbstractValue =
  | { readonly kind: "apply"; readonly symbol: FunctionSymbol; readonly args: readonly AbstractValue[] }
  /** The name made at `binder`, in these copies of the replications above it (outermost first). */
  | { readonly kind: "fresh"; readonly binder: Variable; readonly copies: readonly number[] }
  /** A value left free: a constant of the attacker's own, or the identifier of a copy. */
  | { readonly kind: "any"; readonly index: number; readonly type: string };

/** One step on the way from the root of the process to an action. */
export interface PathStep {
  readonly node: Process;
  /** At a replication: which copy. Numbers are those of `any` values. */
  readonly copy?: number;
  /** At an input, a `get` that succeeds or an event: the message, row or event, once per side of the process. */
  readonly values?: readonly AbstractValue[];
}

export type Inference =
  /** A thread runs along `path`, up to and including its last node. The premises supply its inputs and rows. */
  | { readonly kind: "process"; readonly path: readonly PathStep[] }
  /** The attacker applies a function to the premises (none, for a public constant). */
  | { readonly kind: "apply"; readonly symbol: FunctionSymbol }
  | { readonly kind: "project"; readonly symbol: FunctionSymbol; readonly index: number }
  | { readonly kind: "own value" | "listen" | "send" | "next phase" | "guess" }
  /** The attacker compares two values, or applies a destructor, and the two sides disagree. */
  | { readonly kind: "compare" }
  | { readonly kind: "test"; readonly symbol: FunctionSymbol }
  /** The premises of a query. */
  | { readonly kind: "goal" };

/** Why the clauses allow a fact. Equal subderivations may be the same object. */
export interface Derivation {
  readonly predicate: "attacker" | "message" | "table" | "event" | "input" | "goal" | "bad";
  /** The fact's arguments, side after side: `[m]`, `[left, right]`, `[channel, m]`, and so on. */
  readonly args: readonly AbstractValue[];
  readonly phase: number;
  /** The fact, for display. */
  readonly text: string;
  readonly inference: Inference;
  readonly premises: readonly Derivation[];
}

/** Why saturation was given up. `range` is the step of the model that the growing clauses come from. */
export interface Unfinished {
  readonly cause: "depth" | "memory" | "variants";
  readonly range?: Range;
}

export type Outcome =
  /** `vacuous` when no run reaches the premises. */
  | { readonly kind: "holds"; readonly vacuous: boolean }
  /**
   * The clauses allow a violation, which may or may not be real. `counterexamples` lists a few, simplest
   * first, built on demand. One that breaks injectivity has the premises twice under its goal.
   */
  | { readonly kind: "derivable"; readonly counterexamples: () => Iterable<Derivation> }
  | ({ readonly kind: "unfinished" } & Unfinished);

/** What the prover can be asked about a model. */
export type Goal = Query | { readonly kind: "equivalence" };
