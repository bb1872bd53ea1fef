import type { FunctionSymbol, Range, Term, Variable } from "../../../terms/index.ts";
import type { Form } from "../syntax/recognition.ts";
import type { Messages } from "./messages.ts";
import type { Primitives } from "./primitives.ts";

/** What a text in either form says. Its terms are those of an honest run, and were made by `messages`. */
export interface Protocol {
  readonly form: Form;
  readonly primitives: Primitives;
  readonly messages: Messages;
  /** Every agent that is named, whether it acts or not. */
  readonly agents: readonly Agent[];
  /** Those that send or receive, in the order in which they first do. */
  readonly roles: readonly Role[];
  readonly exchanges: readonly Exchange[];
  readonly goals: readonly Goal[];
  /** `where A != B`. */
  readonly inequalities: readonly (readonly [Agent, Agent])[];
  /** The short form's shared names, each with the secret function of agents that it stands for in a query. */
  readonly sharedNames: ReadonlyMap<Variable, Term>;
  /** AnB's variables without a type. As in OFMC, each is created as a number, and any message is accepted for it. */
  readonly untyped?: ReadonlySet<Variable>;
  readonly range: Range;
}

export interface Agent {
  readonly name: string;
  /** Its name as a message. */
  readonly term: Term;
  /** Present if any agent may take its place. Absent for a fixed one, such as a trusted server. */
  readonly variable?: Variable;
  /** What it holds at the start. */
  readonly knowledge: Term[];
  /** The functions and constants that it can use. */
  readonly symbols: Set<FunctionSymbol>;
  /** Whether the attacker holds what it would hold under his own name. */
  readonly isCorruptible: boolean;
  readonly range: Range;
}

export interface Role {
  readonly agent: Agent;
  /** Present if it belongs to no identity, and finds the one that it talks to in a database. */
  readonly database?: Range;
  readonly isSequential: boolean;
}

/** A message, and where the text has each of its parts. */
export interface Written {
  readonly term: Term;
  readonly range: Range;
  readonly places: ReadonlyMap<Term, Range>;
}

export interface Exchange {
  readonly sender: Agent;
  readonly receiver: Agent;
  /** With the cryptography that stands for its channel. */
  readonly message: Written;
  /** What the sender creates for it. */
  readonly fresh: readonly Variable[];
  /** In the order in which the receiver makes them. It makes all others last, and they fail with `reply`. */
  readonly checks: readonly Check[];
  readonly reply?: Written;
  readonly ignored: readonly Written[];
  readonly text: string;
  readonly range: Range;
}

export interface Check {
  /** Whether the parts are as expected, or whether the two differ. */
  readonly kind: "checks" | "differs";
  readonly parts: readonly Written[];
  readonly reply?: Written;
  readonly range: Range;
}

/** An agent as its partner knows it: by name or by pseudonym. */
export interface Party {
  readonly agent: Agent;
  readonly isPseudonymous: boolean;
  readonly range: Range;
}

export type Claim =
  | {
      readonly kind: "agreement";
      readonly verifier: Party;
      readonly partner: Party;
      readonly message?: Written;
      readonly isInjective: boolean;
    }
  /** Claimed by each of the parties as it ends. Without parties, by each role that knows the message. */
  | { readonly kind: "secrecy" | "guessing"; readonly message: Written; readonly between?: readonly Party[] }
  /** Claimed by the sender as soon as it has the message. */
  | { readonly kind: "confidentiality"; readonly message: Written; readonly sender: Party; readonly receiver: Party };

export type Goal = { readonly text: string; readonly range: Range } & (
  | { readonly kind: "query"; readonly claims: readonly Claim[] }
  | { readonly kind: "unlinkability" }
  | { readonly kind: "anonymity"; readonly names: readonly Variable[] }
);
