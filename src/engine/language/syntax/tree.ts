import type { Comparison, Range } from "../../terms/index.ts";
import type { Operator } from "../model.ts";

/** The text as parsed. An `invalid` node stands where an error has been reported, and causes no other. */
export interface FileSyntax {
  readonly declarations: readonly Declaration[];
  readonly process: ProcessSyntax;
  /** The `Q` of `equivalence P Q`. */
  readonly secondProcess?: ProcessSyntax;
}

export interface Name {
  readonly text: string;
  readonly range: Range;
}

export interface TypedName {
  readonly name: Name;
  readonly type: Name;
  /** Declared `or fail`. */
  readonly mayFail?: boolean;
}

/** A term, or in a query a formula: the two cannot be told apart until a parenthesis closes. */
export type TermSyntax = { readonly range: Range } & (
  | { readonly kind: "invalid" }
  /** Without `args` when there are no parentheses. Only a hint has a `starred` one. */
  | { readonly kind: "named"; readonly name: Name; readonly args?: readonly TermSyntax[]; readonly starred?: boolean }
  /** `base + amount`, where the amount may be negative. Without a base, a number. */
  | { readonly kind: "sum"; readonly base?: TermSyntax; readonly amount: number }
  | { readonly kind: "comparison"; readonly operator: Comparison; readonly args: readonly TermSyntax[] }
  | { readonly kind: "tuple"; readonly args: readonly TermSyntax[] }
  | { readonly kind: "operator"; readonly operator: Operator; readonly args: readonly TermSyntax[] }
  | { readonly kind: "choice"; readonly left: TermSyntax; readonly right: TermSyntax }
  | { readonly kind: "if"; readonly condition: TermSyntax; readonly next: TermSyntax; readonly otherwise?: TermSyntax }
  | ({ readonly kind: "let"; readonly next: TermSyntax; readonly otherwise?: TermSyntax } & Binding)
  | ({ readonly kind: "new"; readonly next: TermSyntax } & Restriction)
  | { readonly kind: "step"; readonly action: Effect; readonly next: TermSyntax; readonly otherwise?: TermSyntax }
  /** The rest are found in queries only. */
  | { readonly kind: "fresh"; readonly name: Name; readonly where: readonly { name: Name; value: TermSyntax }[] }
  | { readonly kind: "implies"; readonly premise: TermSyntax; readonly conclusion: TermSyntax }
  | {
      readonly kind: "fact";
      readonly predicate: "attacker" | "mess" | "table" | "event" | "inj-event";
      readonly args: readonly TermSyntax[];
      readonly phase?: number;
      readonly at?: Name;
    }
);

export type TermOf<Kind extends TermSyntax["kind"]> = Extract<TermSyntax, { kind: Kind }>;

export interface Binding {
  readonly pattern: PatternSyntax;
  readonly value: TermSyntax;
}

export interface Restriction extends TypedName {
  /** The `x` of `new n[x]: t`. */
  readonly dependencies?: readonly Name[];
}

export type PatternSyntax = { readonly range: Range } & (
  | { readonly kind: "invalid" }
  | { readonly kind: "bind"; readonly name: Name; readonly type?: Name }
  | { readonly kind: "data"; readonly name: Name; readonly args: readonly PatternSyntax[] }
  | { readonly kind: "tuple"; readonly args: readonly PatternSyntax[] }
  | { readonly kind: "equals"; readonly value: TermSyntax }
  | { readonly kind: "sum"; readonly base: PatternSyntax; readonly amount: number }
  | { readonly kind: "choice"; readonly left: PatternSyntax; readonly right: PatternSyntax }
);

export type Action =
  /** `binds` and `mentions` are the words of the damaged step, with and without a type after them. */
  | { readonly kind: "invalid"; readonly binds: readonly Name[]; readonly mentions: readonly Name[] }
  | ({ readonly kind: "new" } & Restriction)
  | ({ readonly kind: "let" } & Binding)
  | { readonly kind: "input"; readonly channel: TermSyntax; readonly pattern: PatternSyntax; readonly precise: boolean }
  | { readonly kind: "output"; readonly channel: TermSyntax; readonly message: TermSyntax }
  | { readonly kind: "if"; readonly condition: TermSyntax }
  | Effect
  | { readonly kind: "phase"; readonly phase: number }
  | { readonly kind: "sync"; readonly level: number; readonly tag?: string }
  /** Without a `tagPrefix`, the tags of the macro's `sync`s get one of their own. */
  | { readonly kind: "call"; readonly name: Name; readonly args: readonly TermSyntax[]; readonly tagPrefix?: string };

/** The actions that a term may hold too. */
export type Effect =
  | { readonly kind: "event" | "insert"; readonly name: Name; readonly args: readonly TermSyntax[] }
  | {
      readonly kind: "get";
      readonly name: Name;
      readonly patterns: readonly PatternSyntax[];
      readonly condition?: TermSyntax;
      readonly precise: boolean;
    }
  | {
      readonly kind: "suchthat";
      readonly variables: readonly TypedName[];
      readonly condition: TermSyntax;
      readonly precise: boolean;
    };

export type ProcessSyntax = { readonly range: Range } & (
  | { readonly kind: "nil" }
  | { readonly kind: "parallel"; readonly branches: readonly ProcessSyntax[] }
  | { readonly kind: "replicate"; readonly sequential: boolean; readonly next: ProcessSyntax }
  /** Where the text has no `next` or no `otherwise`, that is a `nil` with an empty range. */
  | { readonly kind: "step"; readonly action: Action; readonly next: ProcessSyntax; readonly otherwise: ProcessSyntax }
);

/** `forall variables; let definitions in left = right`, for a destructor or an equation. */
export interface RuleSyntax {
  readonly variables: readonly TypedName[];
  readonly definitions: readonly Binding[];
  readonly left: TermSyntax;
  readonly right: TermSyntax;
  /** Written with `<>`: the two sides are claimed never to be equal. */
  readonly isDisequation?: boolean;
  readonly range: Range;
}

export interface FunctionType {
  readonly name: Name;
  readonly argumentTypes: readonly Name[];
  readonly resultType: Name;
}

/** `forall variables; conditions -> head`, or `<->` if it is `reversible`. */
export interface ClauseSyntax {
  readonly variables: readonly TypedName[];
  readonly conditions?: TermSyntax;
  readonly head: TermSyntax;
  readonly reversible: boolean;
  readonly range: Range;
}

export type Claim = {
  readonly text: string;
  readonly range: Range;
  /** It is about the process that also shows these variables to the attacker. */
  readonly publicVariables?: readonly Name[];
  /** It is about the biprocess that shows this variable on one side, and a new name on the other. */
  readonly randomised?: Name;
} & (
  | { readonly kind: "formula" | "assumption" | "avoid" | "prefer"; readonly formula: TermSyntax }
  | { readonly kind: "secret" | "weaksecret"; readonly name: Name }
  | { readonly kind: "noninterf"; readonly secrets: readonly { name: Name; among?: readonly TermSyntax[] }[] }
  | { readonly kind: "privacy"; readonly property: "unlinkability" | "anonymity" }
);

export type DeclarationBody =
  /** `names` are what the damaged or refused declaration would have declared. */
  | { readonly kind: "invalid"; readonly names: readonly Name[] }
  | { readonly kind: "ignored" }
  | { readonly kind: "type"; readonly name: Name }
  | {
      readonly kind: "free" | "const";
      readonly names: readonly Name[];
      readonly type: Name;
      readonly options: readonly Name[];
    }
  | ({ readonly kind: "fun"; readonly options: readonly Name[] } & FunctionType)
  | {
      readonly kind: "reduc";
      readonly declared?: FunctionType;
      readonly groups: readonly (readonly RuleSyntax[])[];
      readonly options: readonly Name[];
    }
  | { readonly kind: "equation"; readonly rules: readonly RuleSyntax[] }
  | { readonly kind: "event" | "table"; readonly name: Name; readonly argumentTypes: readonly Name[] }
  | {
      readonly kind: "letfun";
      readonly name: Name;
      readonly parameters: readonly TypedName[];
      readonly body: TermSyntax;
    }
  | {
      readonly kind: "macro";
      readonly name: Name;
      readonly parameters: readonly TypedName[];
      readonly body: ProcessSyntax;
    }
  | {
      readonly kind: "pred";
      readonly name: Name;
      readonly argumentTypes: readonly Name[];
      readonly options: readonly Name[];
    }
  | { readonly kind: "clauses"; readonly clauses: readonly ClauseSyntax[] }
  /** The declarations that it stands for follow it. */
  | { readonly kind: "expand"; readonly args: readonly Name[] }
  | {
      readonly kind: "claims";
      readonly role: "query" | "lemma" | "axiom" | "restriction";
      readonly variables: readonly TypedName[];
      readonly claims: readonly Claim[];
      readonly options: readonly string[];
    }
  | { readonly kind: "set"; readonly name: Name; readonly value: Name }
  | { readonly kind: "xor"; readonly name: Name };

export type Declaration = DeclarationBody & { readonly range: Range };

export type DeclarationOf<Kind extends Declaration["kind"]> = Declaration & { readonly kind: Kind };
