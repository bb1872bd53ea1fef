import type { Side } from "../language/index.ts";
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
  /** In Alice-and-Bob notation: who takes which role, as this session was told at its start. */
  readonly agents?: readonly { readonly role: string; readonly name: string }[];
}

/** A, B, ... Z, then A2, B2, and so on. */
export function identityLetter(identity: number): string {
  const round = Math.floor(identity / 26);
  return String.fromCharCode(65 + (identity % 26)) + (round === 0 ? "" : String(round + 1));
}

export interface TestOutcome {
  readonly text: string;
  readonly passed: boolean;
  readonly range: Range;
}

/** A session leaves a value in a cell: a private channel that holds one message at a time. */
export interface Store {
  readonly cell: string;
  readonly value: string;
  readonly range: Range;
}

export type RunStep = {
  /** An index into `sessions`. */
  readonly session: number;
  readonly range: Range;
  /** The tests that the session ran right after this step. */
  readonly tests: readonly TestOutcome[];
  /** What it put in cells after those tests. */
  readonly stores?: readonly Store[];
  /** It belongs to no role's session, and prepares the ground for them. Charts fold such steps into one. */
  readonly setUp?: boolean;
} &
  /** The attacker stores the message under `handle`: `w1`, `w2`, and so on. */
  (
    | { readonly kind: "output"; readonly channel: string; readonly message: string; readonly handle: string }
    /** `recipe` builds the message from handles, public symbols and the attacker's own constants. */
    | {
        readonly kind: "input";
        readonly channel: string;
        readonly message: string;
        readonly recipe: string;
        /** It starts the session, by naming its `agents`. */
        readonly casting?: boolean;
      }
    /** From `session` straight to `receiver`, with a `handle` if the attacker overhears it. */
    | {
        readonly kind: "direct";
        readonly channel: string;
        readonly message: string;
        readonly receiver: number;
        /** The channel is a cell. The receiver reads what `session` left there, and the tests and stores are his. */
        readonly cell?: true;
        readonly handle?: string;
      }
    | { readonly kind: "event" | "insert" | "get"; readonly message: string }
    | { readonly kind: "phase"; readonly phase: number }
  );

/** What is needed to play a run again. Links store it. */
export interface Script {
  readonly sessions: readonly ScriptSession[];
  readonly moves: readonly ScriptMove[];
  /** For an equivalence: the side that runs. The default is the left. */
  readonly side?: Side;
  /**
   * Given if the run is not one of the process that is checked for privacy, or of the process as written: the position
   * of a goal among the properties other than privacy, and of a process among those that the goal is about.
   */
  readonly process?: { readonly goal: number; readonly index: number };
}

/** A session of a two-party protocol has a `party` and an `identity`. Any other has a `thread`. */
export interface ScriptSession {
  readonly party?: "initiator" | "responder";
  readonly identity?: number;
  /** The way to it: one number for each branch of a `|` and each copy of a `!`, as in ".2.0". The main process is "". */
  readonly thread?: string;
  readonly known?: boolean;
}

/** The session makes its next step. With no other field that is an output, an event, an insertion, or a `get` that fails. */
export interface ScriptMove {
  readonly session: number;
  /** What the attacker feeds its input. */
  readonly recipe?: string;
  /** The session that gets its output straight from it. */
  readonly receiver?: number;
  /** The row that its `get` takes, counting all insertions from 0. */
  readonly row?: number;
  /** The attacker's recipe for a channel that is not a public constant. With a `receiver`, he only overhears. */
  readonly channel?: string;
  /** It makes no step, and only becomes part of the run. */
  readonly start?: boolean;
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
  /** No run by strangers, without the known identity, or of the other side of an equivalence looks like this one. */
  | {
      readonly kind: "linked" | "recognised" | "distinguished";
      /** For an equivalence: the side that makes the run. */
      readonly side?: Side;
      /** How many imitations were refuted. `imitations` has the most telling ones, the furthest first. */
      readonly refuted: number;
      readonly imitations: readonly Imitation[];
    }
  | { readonly kind: "learnt"; readonly secret: string; readonly recipe: string }
  /** The premises hold and the conclusion does not; `replayed` if only injectivity fails. */
  | {
      readonly kind: "violated";
      readonly premises: readonly string[];
      readonly replayed: boolean;
      /** Each event that the conclusion names, with all of that name that the run has. */
      readonly awaited?: readonly { readonly event: string; readonly recorded: readonly string[] }[];
      /** The same as a sentence, for a goal in Alice-and-Bob notation. */
      readonly account?: string;
    }
  | { readonly kind: "reached"; readonly premises: readonly string[] }
  /** The test holds for a right guess and not for a wrong one, or the reverse. */
  | { readonly kind: "guessed"; readonly secret: string; readonly test: FrameTest };

/** A run that was executed and shown to break a property. */
export interface Attack extends Run {
  readonly observation: Observation;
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
    /**
     * The two sides of a biprocess part ways, at a step or by a test. The run is one of `side`. In `disguise` the other
     * side takes other steps, and no difference shows.
     */
    | {
        readonly kind: "diverges";
        readonly range?: Range;
        readonly test?: FrameTest;
        readonly side?: Side;
        readonly disguise?: Run;
      };
  readonly script?: Script;
}
