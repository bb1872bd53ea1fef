import { placeOf } from "../language/index.ts";
import type { Reason } from "../report/index.ts";
import type { Range } from "../terms/index.ts";
import { describeUniquenessFault, reasonRange } from "./verdicts.ts";

/** Why a verdict is "inconclusive". */
export interface Explanation {
  readonly cause: string;
  /** What to try. */
  readonly advice: string;
  readonly range?: Range;
}

const LOOP_ADVICE =
  "This happens when a role's output can be fed back to it for ever. Give each encrypted or signed message a " +
  "tag of its own, or check the form of what is received.";

const UNFINISHED = {
  depth: "The proof was given up because its terms keep growing",
  memory: "The proof was given up because it needs too many clauses",
  variants: "The proof was given up because the equations give a message too many forms",
};

const NOT_REPLAYED = {
  "step used twice": "it uses twice a step that can run only once",
  blocked: "one of its steps cannot be executed",
  "no violation": "the run that it describes does not break the property",
};

const PRECISE_ADVICE = ", or write [precise] after that input";

export function explainReason(reason: Reason): Explanation {
  const [cause, advice] = causeAndAdvice(reason);
  return { cause, advice, range: reasonRange(reason) };
}

function atLine(range: Range | undefined): string {
  return range === undefined ? "" : ` at ${placeOf(range)}`;
}

function directProofFailure({ cause, range }: Extract<Reason, { kind: "direct proof" }>): readonly [string, string] {
  switch (cause) {
    case "strangers":
      return [
        "A message or a test may come out differently when no identity runs twice.",
        "Look for a message that repeats or can be checked against another, and for a test that passes on a replay " +
          "or on parts of two runs.",
      ];
    case "known name":
      return [
        "A message or a test may come out differently when the attacker knows an id name.",
        "Keep the name under a key that he does not have, or under encryption with a fresh nonce.",
      ];
    case "shared partner":
      return [
        `Two sessions of the role${atLine(range)} may accept the same partner, and their answers may show it.`,
        "Let that role send a fresh challenge and check it, or let it look the key up in a table.",
      ];
    case "restriction":
      return [
        `No proof was tried, since an imitation might break the restriction${atLine(range)}.`,
        "Check privacy in a copy of the model without restrictions.",
      ];
    case "state":
      return [
        `The value that is read${atLine(range)} may show that it is not a new one.`,
        "Keep a count under a key, and never send a value from which the next one can be computed.",
      ];
    case "enrolment":
      return [
        `The step${atLine(range)} stands between the making of an identity and its roles, and may show how many ` +
          "identities there are.",
        'Put it beside the roles, as in "! new k: key; (out(c, pk(k)) | ! Tag(k))".',
      ];
  }
}

function causeAndAdvice(reason: Reason): readonly [string, string] {
  switch (reason.kind) {
    case "frame opacity":
      return [
        "Frame opacity is not established: the real messages may be told from each idealisation that was tried.",
        "Look for a message that repeats, or that can be checked against another. If there is none, write an " +
          "idealisation in the pi calculus, with out(c, choice[real, ideal]).",
      ];
    case "conditional":
      return reason.failure === "order"
        ? [
            `The test${atLine(reason.range)} may pass on a message delivered before the partner sent it.`,
            "Make each message unpredictable, for instance with a fresh nonce.",
          ]
        : [
            `The test${atLine(reason.range)} may pass although no partner sent and received the same messages.`,
            "Bind the tested message to a fresh challenge and to everything exchanged before it, and tag the " +
              "messages of the two roles differently.",
          ];
    case "uniqueness":
      return [
        `${describeUniquenessFault(reason.fault).slice(0, -1)} (${placeOf(reason.fault.range)}).`,
        reason.fault.kind === "first conditional"
          ? "Let the role that tests speak first, with a fresh challenge."
          : "Put a fresh nonce in that message, outside any function that has equations.",
      ];
    case "outside class":
      return [
        `The theorem does not cover this protocol (${placeOf(reason.range)}). ${reason.message}`,
        "Rewrite the role to follow that rule. Until then only the direct proof is tried.",
      ];
    case "unsupported equation":
      return [
        `${reason.message} (${placeOf(reason.range)})`,
        "Use reduc for functions that undo others, builtin xor for exclusive or, and for Diffie-Hellman only " +
          "exp(exp(x, y), z) = exp(exp(x, z), y).",
      ];
    case "xor":
      return [
        `The prover does not handle xor in the result of a rule (${placeOf(reason.range)}).`,
        "For a proof, compute the sum in the process, or in a letfun.",
      ];
    case "unfinished":
      return [
        `${UNFINISHED[reason.cause]}${atLine(reason.range)}.`,
        reason.cause === "variants" ? "Replace equations by reduc rules where a function may fail." : LOOP_ADVICE,
      ];
    case "timeout":
      return [
        `The time limit of ${reason.seconds} s was reached` +
          (reason.range === undefined ? "." : `, with the prover busy${atLine(reason.range)}.`),
        `Raise the limit. If that does not help, the proof may never end. ${LOOP_ADVICE}`,
      ];
    case "stopped":
      return ["The verification was stopped before it ended.", "Run it again."];
    case "crashed":
      return [
        `The verification broke off: ${reason.message}`,
        "Try a smaller model. If it happens on a small one, it is a fault in Sosie: please report it with the model.",
      ];
    case "one condition":
      return [`Only ${reason.checked} was checked, and a proof needs both conditions.`, "Check both conditions."];
    case "not replayed":
      return [
        `The clauses allow a violation, but ${NOT_REPLAYED[reason.cause]}${atLine(reason.range)}.`,
        "The clauses forget how often a step runs, so the property may still hold. Read the derivation to see " +
          `whether it suggests a real attack${reason.cause === "step used twice" ? PRECISE_ADVICE : ""}.`,
      ];
    case "diverges":
      return [
        "The two sides can behave differently at the same step.",
        "They may still be equivalent if another step makes up for it. Read the diverging run.",
      ];
    case "not merged":
      return [
        `No proof was tried, since the two processes cannot be merged (${placeOf(reason.range)}). ${reason.message}`,
        "A proof needs the same inputs, outputs and replications in both, in the same order. Only terms and tests " +
          "may differ.",
      ];
    case "linkable":
      return [
        "The two conditions prove anonymity only together with unlinkability, on which there is an attack.",
        "Repair unlinkability first.",
      ];
    case "direct proof":
      return directProofFailure(reason);
    case "false assumption":
      return [`The assumption${atLine(reason.range)} could not be proved.`, "Remove it."];
  }
}
