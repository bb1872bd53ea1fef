import type { Range } from "../terms/index.ts";

/** A concrete execution, as plain data. Terms and recipes are written in the model language. */
export interface Run {
  readonly sessions: readonly RunSession[];
  readonly steps: readonly RunStep[];
}

/** One lifeline. The attacker's is not listed. */
export interface RunSession {
  /** The role's or the macro's name. */
  readonly role: string;
  /** In a two-party protocol. */
  readonly party?: "initiator" | "responder";
  /** From 0, shown as A, B, and so on. Absent when the role has no identity. */
  readonly identity?: number;
  /** The attacker knows this identity's `id` names. */
  readonly known?: boolean;
}

export interface TestOutcome {
  readonly text: string;
  readonly passed: boolean;
  readonly range: Range;
}

export type RunStep = {
  /** An index into `sessions`. */
  readonly session: number;
  readonly range: Range;
  /** The tests that the session ran right after this step. */
  readonly tests: readonly TestOutcome[];
  /** It belongs to no role's session, and prepares the ground for them. Charts fold such steps into one. */
  readonly setUp?: boolean;
} &
  /** The attacker stores the message under `handle`: `w1`, `w2`, and so on. */
  (
    | { readonly kind: "output"; readonly channel: string; readonly message: string; readonly handle: string }
    /** `recipe` builds the message from handles, public symbols and the attacker's own constants. */
    | { readonly kind: "input"; readonly channel: string; readonly message: string; readonly recipe: string }
    /** From `session` straight to `receiver`, with a `handle` if the attacker overhears it. */
    | {
        readonly kind: "direct";
        readonly channel: string;
        readonly message: string;
        readonly receiver: number;
        readonly handle?: string;
      }
    | { readonly kind: "event" | "insert" | "get"; readonly message: string }
    | { readonly kind: "phase"; readonly phase: number }
  );

/** What is needed to play a run of a two-party protocol again. Links store it. */
export interface Script {
  readonly sessions: readonly {
    readonly party: "initiator" | "responder";
    readonly identity: number;
    readonly known?: boolean;
  }[];
  /** A move with a recipe feeds the session's next input; one without takes its next output. */
  readonly moves: readonly { readonly session: number; readonly recipe?: string }[];
}

/** A test on the attacker's knowledge: do the two recipes give the same message, or, with one, does it compute? */
export interface FrameTest {
  readonly left: string;
  readonly right?: string;
  /** Its result in the run that is shown. In the other frame the result is the opposite. */
  readonly holds: boolean;
  /** What the recipes give in the run that is shown, and in the other frame; `null` where one fails. */
  readonly values: readonly (string | null)[];
  readonly otherValues: readonly (string | null)[];
}

/** An execution of the reference system that tried to imitate an attack, and what gave it away. */
export interface Imitation {
  /** As far as it got. */
  readonly run: Run;
  readonly failure:
    /** It cannot perform this step of the attack (an index into the attack's steps). */
    | { readonly kind: "stuck"; readonly step: number }
    | { readonly kind: "test"; readonly step: number; readonly test: FrameTest };
}

export type Observation =
  /** No run by strangers (or, for anonymity, without the known identity) looks like this one. */
  | {
      readonly kind: "linked" | "recognised";
      /** How many imitations were refuted. `imitations` has the most telling ones, the furthest first. */
      readonly refuted: number;
      readonly imitations: readonly Imitation[];
    }
  | { readonly kind: "learnt"; readonly secret: string; readonly recipe: string }
  /** The premises hold and the conclusion does not; `replayed` if only injectivity fails. */
  | { readonly kind: "violated"; readonly premises: readonly string[]; readonly replayed: boolean }
  | { readonly kind: "reached"; readonly premises: readonly string[] }
  /** The test holds for a right guess and not for a wrong one, or the reverse. */
  | { readonly kind: "guessed"; readonly secret: string; readonly test: FrameTest };

/** A run that was executed and shown to break a property. */
export interface Attack extends Run {
  readonly observation: Observation;
  /** For a two-party protocol. */
  readonly script?: Script;
}

/** A real run on which a sufficient condition fails, and which is not shown to be an attack. */
export interface SuspectRun extends Run {
  readonly finding:
    /** `test` tells the real messages from the ideal ones. */
    | { readonly kind: "frame opacity"; readonly test: FrameTest; readonly idealFrame: readonly string[] }
    | { readonly kind: "undefined idealisation"; readonly range: Range; readonly term: string }
    | { readonly kind: "well-authentication"; readonly range: Range }
    /**
     * Every imitation that keeps the run's sessions is refuted, `imitation` last. In `disguise`, other sessions
     * make some of the moves on the same channels, and no difference shows.
     */
    | { readonly kind: "disguised"; readonly imitation: Imitation; readonly disguise: Run }
    /** The two sides of a biprocess part ways, at a step or by a test. */
    | { readonly kind: "diverges"; readonly range?: Range; readonly test?: FrameTest };
  readonly script?: Script;
}
