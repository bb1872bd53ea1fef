import type { Range } from "../../terms/index.ts";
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
}

/** A term, or in a query a formula: the two cannot be told apart until a parenthesis closes. */
export type TermSyntax = { readonly range: Range } & (
  | { readonly kind: "invalid" }
  /** Without `args` when there are no parentheses. */
  | { readonly kind: "named"; readonly name: Name; readonly args?: readonly TermSyntax[] }
  | { readonly kind: "tuple"; readonly args: readonly TermSyntax[] }
  | { readonly kind: "operator"; readonly operator: Operator; readonly args: readonly TermSyntax[] }
  | { readonly kind: "choice"; readonly left: TermSyntax; readonly right: TermSyntax }
  | { readonly kind: "if"; readonly condition: TermSyntax; readonly next: TermSyntax; readonly otherwise?: TermSyntax }
  | ({ readonly kind: "let"; readonly next: TermSyntax; readonly otherwise?: TermSyntax } & Binding)
  | ({ readonly kind: "new"; readonly next: TermSyntax } & Restriction)
  /** The rest are found in queries only. */
  | { readonly kind: "fresh"; readonly name: Name; readonly where: readonly { name: Name; value: TermSyntax }[] }
  | { readonly kind: "implies"; readonly premise: TermSyntax; readonly conclusion: TermSyntax }
  | {
      readonly kind: "fact";
      readonly predicate: "attacker" | "mess" | "table" | "event" | "inj-event";
      readonly args: readonly TermSyntax[];
      readonly phase?: number;
    }
);

export type TermOf<Kind extends TermSyntax["kind"]> = Extract<TermSyntax, { kind: Kind }>;

export interface Binding {
  readonly pattern: PatternSyntax;
  readonly value: TermSyntax;
}

export interface Restriction extends TypedName {
  /** The `x` of `new n[x]: t`. */
  readonly dependencies: readonly Name[];
}

export type PatternSyntax = { readonly range: Range } & (
  | { readonly kind: "invalid" }
  | { readonly kind: "bind"; readonly name: Name; readonly type?: Name }
  | { readonly kind: "data"; readonly name: Name; readonly args: readonly PatternSyntax[] }
  | { readonly kind: "tuple"; readonly args: readonly PatternSyntax[] }
  | { readonly kind: "equals"; readonly value: TermSyntax }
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
  | { readonly kind: "event" | "insert"; readonly name: Name; readonly args: readonly TermSyntax[] }
  | {
      readonly kind: "get";
      readonly name: Name;
      readonly patterns: readonly PatternSyntax[];
      readonly condition?: TermSyntax;
      readonly precise: boolean;
    }
  | { readonly kind: "phase"; readonly phase: number }
  | { readonly kind: "call"; readonly name: Name; readonly args: readonly TermSyntax[] };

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
  readonly range: Range;
}

export interface FunctionType {
  readonly name: Name;
  readonly argumentTypes: readonly Name[];
  readonly resultType: Name;
}

export type Claim = { readonly text: string; readonly range: Range } & (
  | { readonly kind: "formula" | "assumption"; readonly formula: TermSyntax }
  | { readonly kind: "secret" | "weaksecret"; readonly name: Name }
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
  | { readonly kind: "claims"; readonly variables: readonly TypedName[]; readonly claims: readonly Claim[] }
  | { readonly kind: "set"; readonly name: Name; readonly value: Name }
  | { readonly kind: "xor"; readonly name: Name };

export type Declaration = DeclarationBody & { readonly range: Range };

export type DeclarationOf<Kind extends Declaration["kind"]> = Declaration & { readonly kind: Kind };
