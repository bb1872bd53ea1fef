import type { Expression, Model, Pattern, Process } from "../language/index.ts";
import type { IdealisationKind, Party } from "../report/index.ts";
import type { Range, Term, Variable } from "../terms/index.ts";

/** A model whose process has the two-party shape. Its roles may still break the rules of the class. */
export interface TwoPartySystem {
  readonly model: Model;
  /** Names created above the outer `!`: private, and the same for everyone. */
  readonly constants: readonly Variable[];
  readonly identityNames: readonly Variable[];
  /** The identity names that begin with `id`. */
  readonly anonymousNames: readonly Variable[];
  /** Both roles use one identity name; each has its own; or only one role has any. */
  readonly sharing: "shared" | "separate" | "one role";
  readonly initiator: RoleProcess;
  readonly responder: RoleProcess;
  /** The outer `!`. */
  readonly range: Range;
  /**
   * Set when running the roles as separate sessions, each talking to an active attacker, is not what the source
   * does. The system is then outside the class, and no run of it may be reported as an attack.
   */
  readonly unfaithful?: Breach;
}

/** A rule of the two-party shape or of the class, and the place that breaks it. */
export interface Breach {
  readonly range: Range;
  readonly message: string;
}

export interface RoleProcess {
  readonly party: Party;
  /** The macro's name, or "Initiator" or "Responder". The two differ. */
  readonly name: string;
  /** Sessions of one identity run one after another: all sessions, if the role has no identity name. */
  readonly sequential: boolean;
  /** The identity names that it uses. */
  readonly identityNames: readonly Variable[];
  /**
   * One session, with its `new`s and without its events. Only constants and the system's identity names are free in
   * it. Outputs keep their `choice`.
   */
  readonly process: Process;
  readonly range: Range;
}

/** A protocol of the paper's class, with definitions inlined. */
export interface Protocol {
  readonly system: TwoPartySystem;
  readonly initiator: Role;
  readonly responder: Role;
}

export interface Role {
  readonly party: Party;
  /** Its session names. Those that only hand-written idealisations use are included. */
  readonly sessionNames: readonly Variable[];
  /**
   * Sends and receives alternate, and `steps[i]` deals with message `i` of the honest run (from 0), so
   * the initiator sends the even ones. The last step may have no counterpart in the other role.
   */
  readonly steps: readonly (Send | Receive)[];
}

export interface Send {
  readonly kind: "send";
  readonly channel: Expression;
  /** It cannot fail: a computation that could is a test of the preceding receive. */
  readonly message: Expression;
  /** The output's message as it stands in the model's process, with its `choice` if it has one. */
  readonly written: Expression;
  /** The second half of `choice[real, ideal]`, as written. */
  readonly hint?: Expression;
  /** The hint as a term of an idealisation, if it keeps to the rules. */
  readonly ideal?: Term;
  readonly range: Range;
}

export interface Receive {
  readonly kind: "receive";
  readonly channel: Expression;
  readonly variable: Variable;
  /** Run in order. None for a trivial conditional; more than one only if all but the last are safe. */
  readonly conditionals: readonly Conditional[];
  readonly range: Range;
}

/** Consecutive tests with the same `else`. */
export interface Conditional {
  /** Each passes when its value computes and matches. `if M` is the pattern `=true`. */
  readonly tests: readonly {
    readonly pattern: Pattern;
    readonly value: Expression;
    readonly range: Range;
    readonly wording?: string;
  }[];
  /** What the role sends before it stops, if a test does not pass. */
  readonly error?: Send;
  /** The attacker can evaluate it from the role's earlier inputs and outputs. */
  readonly safe: boolean;
  readonly range: Range;
}

/** An idealisation operator: one term for each send of each role, error messages included. */
export interface Idealisation {
  readonly kind: IdealisationKind;
  /**
   * The terms may hold destructors, private symbols, the system's constants and the `variable` of the
   * role's earlier receives. Every other variable is a name variable: a fresh name per session, the same
   * wherever it occurs in the role, and unrelated to any real name even if it is that name's binder.
   */
  readonly terms: ReadonlyMap<Send, Term>;
}
