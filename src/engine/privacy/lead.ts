import type { AbstractValue } from "../prover/index.ts";
import type { Party } from "../report/index.ts";
import type { Conditional, Idealisation } from "./protocol.ts";

/**
 * How the clauses say a condition can fail: a few sessions and what each receives. It is a candidate, to
 * be scheduled and executed. In its values, the `copies` of a fresh name are `[]` for a constant,
 * `[identity]` for an identity name and `[identity, session]` for a session name.
 */
export interface Lead {
  readonly condition:
    /** `session` passes the conditional without an honest partner. */
    | { readonly kind: "well-authentication"; readonly conditional: Conditional; readonly session: number }
    | { readonly kind: "frame opacity"; readonly idealisation: Idealisation };
  readonly sessions: readonly {
    readonly party: Party;
    /** Arbitrary numbers. Equal numbers mean the same identity, or the same session. */
    readonly identity: number;
    readonly session: number;
    /** The real messages that it receives, in order. It then sends whatever follows. */
    readonly inputs: readonly AbstractValue[];
  }[];
}
