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
  /** One per `;`-separated query or lemma, in the order in which ProVerif answers them. */
  readonly queries: readonly Query[];
  readonly assumptions: readonly Assumption[];
  readonly assertions?: readonly Assertion[];
  readonly hints?: readonly Hint[];
  /** For each level of `sync`, from the lowest: the places that wait for each other. See `building/barriers.ts`. */
  readonly barriers?: readonly (readonly Barrier[])[];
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

/** Declarations that come before those of a model, as with ProVerif's `-lib`. */
export interface Library {
  readonly name: string;
  readonly text: string;
}

export interface Settings {
  readonly ignoreTypes: boolean;
  readonly attacker: "active" | "passive";
  /** As if every input and `get` were `precise`. */
  readonly preciseActions?: boolean;
  /** The attacker hears all that is said on a public channel, which threads may otherwise use unheard. */
  readonly overheard?: boolean;
  /** Some sessions give all their names away: beside the others, or before them. See `building/compromise.ts`. */
  readonly keyCompromise?: "approx" | "strict";
  /** Whether these are proved by induction unless they say otherwise. */
  readonly inductionQueries?: boolean;
  readonly inductionLemmas?: boolean;
}

/** A `sync` is an output on `arrival` and then an input on `release`. Both channels are private. */
export interface Barrier {
  readonly tag: string;
  readonly arrival: FunctionSymbol;
  readonly release: FunctionSymbol;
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
  /** `!`, or `¡` when sequential. `index` is bound to the copy's identifier, for encodings and `new n[!1 = i]`. */
  | { readonly kind: "replicate"; readonly sequential: boolean; readonly index?: Variable; readonly next: Process }
  /** An expanded macro. It does nothing; `next` starts with one `let` per parameter. */
  | { readonly kind: "call"; readonly name: string; readonly next: Process }
  /** `new n[x, y]` changes no run: it advises the prover to tell names apart by the variables so called, and by no input. */
  | { readonly kind: "new"; readonly variable: Variable; readonly advised?: readonly string[]; readonly next: Process }
  /** `precise` changes no run: it asks the prover to remember that one execution receives one message. */
  | {
      readonly kind: "input";
      readonly channel: Expression;
      readonly pattern: Pattern;
      readonly precise?: true;
      /** Present if it starts a session by naming the agents. These recipes are usual choices, the honest one first. */
      readonly casts?: readonly string[];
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
  /** Only a statement about a biprocess applies `Signature.choice`. */
  | { readonly kind: "apply"; readonly symbol: FunctionSymbol; readonly args: readonly QueryTerm[] }
  /**
   * `new n[x = M]`: any name made at one of these binders while the variable called `x` held `M`.
   * The index of the outermost replication is called `!1`.
   * One object that stands at two places of a query is the same name at both.
   */
  | {
      readonly kind: "fresh";
      readonly binders: readonly Variable[];
      readonly where: readonly { readonly name: string; readonly value: QueryTerm }[];
    };

/** Without a phase, a fact is about the last phase. `at` is its time variable. */
export type QueryFact = { readonly at?: Variable } & (
  | { readonly kind: "attacker"; readonly message: QueryTerm; readonly phase?: number }
  | { readonly kind: "message"; readonly channel: QueryTerm; readonly message: QueryTerm; readonly phase?: number }
  | {
      readonly kind: "table";
      readonly table: FunctionSymbol;
      readonly args: readonly QueryTerm[];
      readonly phase?: number;
    }
  | EventFact
);

export interface EventFact {
  readonly kind: "event";
  readonly event: FunctionSymbol;
  readonly args: readonly QueryTerm[];
  readonly injective: boolean;
  readonly at?: Variable;
}

/** The right of `==>`. Variables that the premises do not hold are existential. `true` is an empty `and`. */
export type Conclusion =
  | { readonly kind: "false" }
  | { readonly kind: "and" | "or"; readonly parts: readonly Conclusion[] }
  | { readonly kind: "equal" | "different"; readonly left: QueryTerm; readonly right: QueryTerm }
  /** Whether a predicate, a comparison of numbers or `is_nat` gives `true`. */
  | {
      readonly kind: "test";
      readonly symbol: FunctionSymbol;
      readonly args: readonly QueryTerm[];
      readonly holds: boolean;
    }
  /** Compares the times of two facts. */
  | {
      readonly kind: "order";
      readonly relation: "<" | "<=" | "=" | "<>";
      readonly left: Variable;
      readonly right: Variable;
    }
  | { readonly kind: "fact"; readonly fact: QueryFact }
  /** `(event(e) ==> before)`: the event happened, and `before` held by then. */
  | { readonly kind: "nested"; readonly fact: EventFact; readonly before: Conclusion };

/** `premises ==> conclusion`. Secrecy and reachability have the conclusion `false`. */
export interface Statement {
  readonly premises: readonly QueryFact[];
  readonly conclusion: Conclusion;
  /** How far it is applied before a goal is searched for. By default, only where it narrows a clause. */
  readonly inSaturation?: "none" | "full";
}

export type Query = {
  readonly text: string;
  readonly range: Range;
  readonly variant?: Variant;
  /** The earlier query with which this one makes a single property, which holds if both do. */
  readonly partOf?: Query;
  /** Says in the source's words how it is broken, given the arguments of its first premise. */
  readonly account?: (args: readonly string[], isReplay: boolean) => string;
} & (
  | (Statement & {
      readonly kind: "correspondence";
      /** Once proved, it helps to prove what follows it. */
      readonly lemma?: true;
      /** Queries with the same number are proved together, by induction on the run. */
      readonly induction?: number;
    })
  /** `secret x`: the attacker never learns a value of one of these binders. */
  | { readonly kind: "secret"; readonly binders: readonly Variable[] }
  | { readonly kind: "weaksecret"; readonly secret: FunctionSymbol }
  /** `noninterf` and `real_or_random`: the two sides of each process of its variant are equivalent. */
  | { readonly kind: "indistinguishable" }
);

/** The processes that a query is about, where they are not the model's own: see `building/variants.ts`. */
export interface Variant {
  readonly processes: readonly Process[];
  readonly assertions: readonly Assertion[];
}

/** An axiom is taken to hold of every run. A restriction says which runs count. */
export interface Assertion extends Statement {
  readonly kind: "axiom" | "restriction";
  /** The `subterm(part, whole)` among its premises. */
  readonly subterms: readonly (readonly [part: QueryTerm, whole: QueryTerm])[];
  readonly text: string;
  readonly range: Range;
}

/** `nounif` or `select`: advice on which hypotheses to resolve. It changes no meaning. */
export interface Hint {
  readonly fact: QueryFact;
  /** The `*x`, which match any term. Other variables match variables only. */
  readonly starred: readonly Variable[];
  readonly avoid: boolean;
}

/** `not attacker(M)`: a claim that may speed the proof up, and is checked. */
export interface Assumption {
  readonly fact: QueryFact;
  readonly text: string;
  readonly range: Range;
}

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  /** The library that it is about, if not the model's own text. */
  readonly file?: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly message: string;
  /** Text that would mend the fault if it replaced the marked stretch. */
  readonly fix?: { readonly title: string; readonly replacement: string };
}

export function diagnostic(severity: Diagnostic["severity"], range: Range, message: string): Diagnostic {
  const { file, line, column, endLine, endColumn } = range;
  return { severity, ...(file !== undefined && { file }), line, column, endLine, endColumn, message };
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
