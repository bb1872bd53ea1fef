import type { Diagnostic, Library } from "../language/index.ts";
import type { Range } from "../terms/index.ts";
import type { Attack, Run, SuspectRun } from "./run.ts";

export type Party = "initiator" | "responder";
export const PARTIES: readonly Party[] = ["initiator", "responder"];
export type IdealisationKind = "given" | "semantic" | "quasi-syntactic" | "syntactic" | "observable";

/** Counts that do not depend on the machine. */
export interface ProverCounts {
  generated: number;
  kept: number;
  subsumptionTests: number;
  unifications: number;
}

export interface VerifyOptions {
  /** Read before the model, in this order, as with ProVerif's `-lib`. */
  readonly libraries?: readonly Library[];
  /** Seconds. */
  readonly timeout?: number;
  /** Roles to make sequential, besides those that the source does. */
  readonly sequential?: Party | "both";
  readonly as?: "privacy" | "queries";
  /** What the attacker of privacy sees besides the messages: their channels, or also which session makes each move. */
  readonly attacker?: "channels" | "sessions";
  /** The one idealisation to try. "automatic" tries all but those in the file; the default tries those first. */
  readonly idealisation?: IdealisationKind | "automatic";
  /** With one heuristic named, outputs that have an idealisation in the file keep it, as in UKano. */
  readonly keepGiven?: boolean;
  readonly only?: "frame opacity" | "well-authentication";
}

export type Status = "holds" | "fails" | "unknown";
export type Verdict = "proved" | "attack" | "inconclusive";

/** Plain data: the page, the terminal and `--json` are three views of it. */
export interface Report {
  readonly schema: 1;
  readonly properties: readonly Property[];
  readonly diagnostics: readonly Diagnostic[];
  readonly milliseconds: number;
  /** False in the updates that precede the last one. */
  readonly finished: boolean;
  readonly protocol?: ProtocolSummary;
  readonly counts?: ProverCounts;
}

export interface ProtocolSummary {
  readonly sharing: "shared" | "separate" | "one role";
  readonly roles: readonly {
    readonly party: Party;
    readonly name: string;
    readonly sequential: boolean;
    readonly identityNames: readonly string[];
    readonly range: Range;
  }[];
  /** As far as it got, if it is stuck. */
  readonly honestRun?: Run;
}

export interface Property {
  readonly kind: "unlinkability" | "anonymity" | "query" | "equivalence" | "weaksecret" | "lemma";
  readonly text: string;
  readonly range: Range;
  readonly verdict: Verdict;
  /** Work on it goes on; the verdict is "inconclusive" until then. */
  readonly pending?: boolean;
  readonly frameOpacity?: FrameOpacity;
  readonly wellAuthentication?: WellAuthentication;
  /** How a privacy property was proved. */
  readonly route?: Route;
  /** Present if it was tried, in place of the two conditions. If it holds, the property is proved. */
  readonly directProof?: { readonly status: Status };
  /** Present exactly when the verdict is "attack". */
  readonly attack?: Attack;
  /** What the model asserts, and the verdict rests on. */
  readonly assumes?: readonly {
    readonly kind: "axiom" | "restriction";
    readonly text: string;
    readonly range: Range;
  }[];
  /** Why the verdict is "inconclusive". */
  readonly reasons?: readonly Reason[];
  readonly suspect?: SuspectRun;
  /** The derivation behind an attack on a query, or one that could not be replayed. */
  readonly derivation?: DerivationGraph;
  /** How far the attack search went without finding anything. */
  readonly searched?: SearchBounds;
}

/**
 * "conditions" is the paper's theorem, and "set-up" is that theorem for two roles that follow some public outputs.
 * The others are direct proofs. For unlinkability each session gets an identity
 * of its own ("strangers"), or takes that of a session that it recognises ("partners") or finds in a table
 * ("database"); with "decoys", new sessions stand in for others, which holds only for the default attacker. For anonymity, known names are exchanged for secret ones ("hidden names").
 * With "state", the values of cells are first shown to be as good as new names.
 */
export type Route =
  "conditions" | "set-up" | "strangers" | "partners" | "database" | "decoys" | "hidden names" | "state";

export interface FrameOpacity {
  readonly status: Status;
  /** The idealisations tried, in order. If the condition holds, it holds for the last. */
  readonly attempts: readonly {
    readonly kind: IdealisationKind;
    readonly status: Status;
    readonly outputs: readonly {
      readonly party: Party;
      readonly real: string;
      readonly ideal: string;
      readonly range: Range;
    }[];
  }[];
}

export interface WellAuthentication {
  readonly status: Status;
  readonly conditionals: readonly {
    readonly party: Party;
    readonly text: string;
    readonly range: Range;
    readonly status: "safe" | "authenticated" | "failing" | "unknown";
    /** When failing: no partner need have sent and received the same messages, or not in that order. */
    readonly failure?: "agreement" | "order";
  }[];
  /** Condition (ii), by Lemma 1. Absent when the roles share no identity name. */
  readonly uniqueness?: { readonly status: Status; readonly fault?: UniquenessFault };
}

export interface UniquenessFault {
  /** Lemma 1(a): the responder's first conditional is not safe. Lemma 1(b): two sessions may send the same message. */
  readonly kind: "first conditional" | "repeatable message";
  readonly range: Range;
}

export interface SearchBounds {
  /** The most sessions with which the search was run to its end. */
  readonly sessions: number;
  readonly traces: number;
  /** Some run had more imitations than the judge could try, so it may or may not be an attack. */
  readonly undecided?: boolean;
}

export type Reason =
  | { readonly kind: "frame opacity" }
  | { readonly kind: "conditional"; readonly range: Range; readonly failure: "agreement" | "order" }
  | { readonly kind: "uniqueness"; readonly fault: UniquenessFault }
  | { readonly kind: "outside class" | "unsupported equation"; readonly range: Range; readonly message: string }
  /** A rule of a destructor computes a sum, which only the attack search handles. */
  | { readonly kind: "xor"; readonly range: Range }
  | { readonly kind: "unfinished"; readonly cause: "depth" | "memory" | "variants"; readonly range?: Range }
  | { readonly kind: "timeout"; readonly seconds: number; readonly range?: Range }
  | { readonly kind: "stopped" }
  | { readonly kind: "crashed"; readonly message: string }
  | { readonly kind: "one condition"; readonly checked: "frame opacity" | "well-authentication" }
  | {
      readonly kind: "not replayed";
      readonly cause: "step used twice" | "blocked" | "no violation";
      readonly range?: Range;
    }
  | { readonly kind: "diverges" }
  /** The two processes of an `equivalence` are too unlike to make a biprocess, so no proof was tried. */
  | { readonly kind: "not merged"; readonly range: Range; readonly message: string }
  /**
   * The direct proof fails. Something may differ among strangers, or when a name is known; two sessions may have one
   * partner; an identity takes a step before its roles that many identities cannot take in silence; or the
   * model has a restriction, which no route takes into account.
   */
  | {
      readonly kind: "direct proof";
      readonly cause: "strangers" | "known name" | "shared partner" | "enrolment" | "state" | "restriction";
      readonly range?: Range;
    }
  /** The two conditions prove anonymity only along with unlinkability, on which there is an attack. */
  | { readonly kind: "linkable" }
  | { readonly kind: "false assumption"; readonly range: Range };

export interface DerivationGraph {
  /** Premises come before what they support; the last node is the goal. */
  readonly nodes: readonly {
    readonly fact: string;
    readonly rule: string;
    readonly range?: Range;
    readonly premises: readonly number[];
  }[];
}

/** A clause of the translation, for display. The attacker's own clauses may have no range. */
export interface ClauseListing {
  readonly text: string;
  readonly range?: Range;
}
