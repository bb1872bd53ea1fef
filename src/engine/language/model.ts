import type { Equation, FunctionSymbol, Range, Signature, Term, Variable } from "../terms/index.ts";
import type { Problems } from "./problems.ts";

/**
 * A checked model. Macros and `letfun`s are expanded, each expansion with binders of its own, and a
 * `new` inside a term is hoisted in front of the step that holds the term. When types are ignored,
 * type converters are erased and there is one tuple symbol per arity.
 */
export interface Model {
  readonly signature: Signature;
  /** Declared types, without the built-in `bitstring`, `bool` and `channel`. */
  readonly types: readonly string[];
  readonly equations: readonly Equation[];
  readonly process: Process;
  /** The `Q` of `equivalence P Q`, whose `P` is `process`. */
  readonly secondProcess?: Process;
  /** What `query unlinkability.` and `query anonymity.` ask for. They are not among the `queries`. */
  readonly privacyRequests?: readonly { readonly property: "unlinkability" | "anonymity"; readonly range: Range }[];
  /** In source order, one per `;`-separated query. */
  readonly queries: readonly Query[];
  readonly assumptions: readonly Assumption[];
  readonly settings: Settings;
  /** Present if the text is in Alice-and-Bob notation. */
  readonly aliceAndBob?: {
    /** Reads a recipe in that notation. It reports every fault to `problems`. */
    readonly readRecipe: (text: string, resolve: NameResolver | undefined, problems: Problems) => Term | undefined;
    /** What the privacy goals are about, if the text has other goals too. This model then has only those others. */
    readonly privacyModel?: Model;
  };
}

/** Gives a meaning to a name that the model does not declare, or another to one that it does. */
export type NameResolver = (name: string, arity: number) => FunctionSymbol | Variable | undefined;

export interface Settings {
  readonly ignoreTypes: boolean;
  readonly attacker: "active" | "passive";
  /** As if every input and `get` were `precise`. */
  readonly preciseActions?: boolean;
}

export type Operator = "=" | "<>" | "&&" | "||" | "not";

/**
 * What a process computes. Evaluation gives a message or fails. A failing argument fails the whole,
 * except that `&&` and `||` look at their second argument only when the first does not decide.
 */
export type Expression = { readonly range: Range } & (
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "apply"; readonly symbol: FunctionSymbol; readonly args: readonly Expression[] }
  | { readonly kind: "operator"; readonly operator: Operator; readonly args: readonly Expression[] }
  | { readonly kind: "choice"; readonly left: Expression; readonly right: Expression }
  /** Fails if the condition fails, or if it is not `true` and there is no `otherwise`. */
  | { readonly kind: "if"; readonly condition: Expression; readonly next: Expression; readonly otherwise?: Expression }
  /** Takes `otherwise` if the value fails or does not match; without one, fails. */
  | {
      readonly kind: "let";
      readonly pattern: Pattern;
      readonly value: Expression;
      readonly next: Expression;
      readonly otherwise?: Expression;
    }
);

/** Matched from left to right: an `equals` may use the variables bound before it, and does not match if it fails. */
export type Pattern = { readonly range: Range } & (
  | { readonly kind: "bind"; readonly variable: Variable }
  | { readonly kind: "data"; readonly symbol: FunctionSymbol; readonly args: readonly Pattern[] }
  | { readonly kind: "equals"; readonly value: Expression }
  /** The paper's `choice[x, xid]`: binds the message of each side, and both sides see both. */
  | { readonly kind: "choice"; readonly left: Variable; readonly right: Variable }
);

/** A tree whose nodes are compared by identity. A node's range covers its own step, not what follows it. */
export type Process = {
  readonly range: Range;
  /** What its test asks, in the source's words, if the source does not spell the test out. */
  readonly wording?: string;
} & (
  | { readonly kind: "nil" }
  | { readonly kind: "parallel"; readonly branches: readonly Process[] }
  /** `!`, or `¡` when sequential. Encodings bind `index` to the copy's identifier; no source text does. */
  | { readonly kind: "replicate"; readonly sequential: boolean; readonly index?: Variable; readonly next: Process }
  /** An expanded macro. It does nothing; `next` starts with one `let` per parameter. */
  | { readonly kind: "call"; readonly name: string; readonly next: Process }
  | { readonly kind: "new"; readonly variable: Variable; readonly next: Process }
  /** `precise` changes no run: it asks the prover to remember that one execution receives one message. */
  | {
      readonly kind: "input";
      readonly channel: Expression;
      readonly pattern: Pattern;
      readonly precise?: true;
      readonly next: Process;
    }
  | { readonly kind: "output"; readonly channel: Expression; readonly message: Expression; readonly next: Process }
  /** Runs neither branch if the condition fails. */
  | { readonly kind: "if"; readonly condition: Expression; readonly next: Process; readonly otherwise: Process }
  /** Runs `otherwise` if the value fails or does not match. */
  | {
      readonly kind: "let";
      readonly pattern: Pattern;
      readonly value: Expression;
      readonly next: Process;
      readonly otherwise: Process;
    }
  | {
      readonly kind: "event";
      readonly event: FunctionSymbol;
      readonly args: readonly Expression[];
      readonly next: Process;
    }
  | {
      readonly kind: "insert";
      readonly table: FunctionSymbol;
      readonly args: readonly Expression[];
      readonly next: Process;
    }
  /** Runs `otherwise` if no row matches and satisfies the condition. */
  | {
      readonly kind: "get";
      readonly table: FunctionSymbol;
      readonly patterns: readonly Pattern[];
      readonly condition?: Expression;
      readonly precise?: true;
      readonly next: Process;
      readonly otherwise: Process;
    }
  | { readonly kind: "phase"; readonly phase: number; readonly next: Process }
);

/** `let variable = value in next`, which stops if the value fails. */
export function define(variable: Variable, value: Expression, next: Process): Process {
  const { range } = value;
  return {
    kind: "let",
    pattern: { kind: "bind", variable, range },
    value,
    next,
    otherwise: { kind: "nil", range },
    range,
  };
}

/** A term in a query: constructors, the query's variables, and names that the process creates. */
export type QueryTerm =
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "apply"; readonly symbol: FunctionSymbol; readonly args: readonly QueryTerm[] }
  /**
   * `new n[x = M]`: any name made at one of these binders while the variable called `x` held `M`.
   * One object that stands at two places of a query is the same name at both.
   */
  | {
      readonly kind: "fresh";
      readonly binders: readonly Variable[];
      readonly where: readonly { readonly name: string; readonly value: QueryTerm }[];
    };

/** Without a phase, a fact is about the last phase. */
export type QueryFact =
  | { readonly kind: "attacker"; readonly message: QueryTerm; readonly phase?: number }
  | { readonly kind: "message"; readonly channel: QueryTerm; readonly message: QueryTerm; readonly phase?: number }
  | {
      readonly kind: "table";
      readonly table: FunctionSymbol;
      readonly args: readonly QueryTerm[];
      readonly phase?: number;
    }
  | EventFact;

export interface EventFact {
  readonly kind: "event";
  readonly event: FunctionSymbol;
  readonly args: readonly QueryTerm[];
  readonly injective: boolean;
}

/** The right of `==>`. Variables that the premises do not hold are existential. `true` is an empty `and`. */
export type Conclusion =
  | { readonly kind: "false" }
  | { readonly kind: "and" | "or"; readonly parts: readonly Conclusion[] }
  | { readonly kind: "equal" | "different"; readonly left: QueryTerm; readonly right: QueryTerm }
  | { readonly kind: "fact"; readonly fact: QueryFact }
  /** `(event(e) ==> before)`: the event happened, and `before` held by then. */
  | { readonly kind: "nested"; readonly fact: EventFact; readonly before: Conclusion };

export type Query = {
  readonly text: string;
  readonly range: Range;
  /** The earlier query with which this one makes a single property, which holds if both do. */
  readonly partOf?: Query;
} &
  /** Secrecy and reachability have the conclusion `false`. */
  (
    | { readonly kind: "correspondence"; readonly premises: readonly QueryFact[]; readonly conclusion: Conclusion }
    /** `secret x`: the attacker never learns a value of one of these binders. */
    | { readonly kind: "secret"; readonly binders: readonly Variable[] }
    | { readonly kind: "weaksecret"; readonly secret: FunctionSymbol }
  );

/** `not attacker(M)`: a claim that may speed the proof up, and is checked. */
export interface Assumption {
  readonly fact: QueryFact;
  readonly text: string;
  readonly range: Range;
}

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly message: string;
  /** Text that would mend the fault if it replaced the marked stretch. */
  readonly fix?: { readonly title: string; readonly replacement: string };
}

export function diagnostic(severity: Diagnostic["severity"], range: Range, message: string): Diagnostic {
  const { line, column, endLine, endColumn } = range;
  return { severity, line, column, endLine, endColumn, message };
}

/** The processes that a node may continue as. */
export function continuations(process: Process): readonly Process[] {
  switch (process.kind) {
    case "nil":
      return [];
    case "parallel":
      return process.branches;
    case "if":
    case "let":
    case "get":
      return [process.next, process.otherwise];
    default:
      return [process.next];
  }
}
