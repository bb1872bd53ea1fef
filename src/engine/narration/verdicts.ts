import type {
  IdealisationKind,
  Property,
  ProtocolSummary,
  Reason,
  Route,
  SearchBounds,
  Status,
  UniquenessFault,
  Verdict,
  WellAuthentication,
} from "../report/index.ts";
import type { Range } from "../terms/index.ts";

type ConditionalResult = WellAuthentication["conditionals"][number];

/** The property's name in the literature, or the query as written. */
export function propertyTitle(property: Pick<Property, "kind" | "text">): string {
  switch (property.kind) {
    case "unlinkability":
      return "Unlinkability";
    case "anonymity":
      return "Anonymity";
    case "equivalence":
      return "Equivalence";
    case "query":
    case "weaksecret":
      return property.text;
    case "lemma":
      return `lemma ${property.text}`;
  }
}

/** "proved", "attack", "inconclusive", or "checking" while there is no verdict yet. */
export function verdictLabel(property: Pick<Property, "verdict" | "pending">): string {
  return property.pending && property.verdict === "inconclusive" ? "checking" : property.verdict;
}

/** Whether it has a verdict to show, though work on its explanation may go on. */
export function isDecided({ verdict, pending }: Pick<Property, "verdict" | "pending">): boolean {
  return !pending || verdict !== "inconclusive";
}

export const VERDICT_SIGNS: Readonly<Record<Verdict, string>> = { proved: "✓", attack: "✗", inconclusive: "?" };
export const STATUS_SIGNS: Readonly<Record<Status, string>> = { holds: "✓", fails: "✗", unknown: "?" };

const MEANINGS: Readonly<Record<Property["kind"], Readonly<Record<Verdict, string>>>> = {
  unlinkability: {
    proved: "No attacker can tell whether two runs come from the same agent, however many agents and runs there are.",
    attack: "Two runs of the same agent can be recognised as such.",
    inconclusive: "Runs are not proved unlinkable, and no way to link them was found.",
  },
  anonymity: {
    proved: "No attacker can tell whether an agent whose identity he knows takes part, however many runs there are.",
    attack: "An attacker who knows an agent's identity can tell that this agent takes part.",
    inconclusive: "Agents are not proved anonymous, and no way to recognise one was found.",
  },
  query: {
    proved: "It holds in every run, for any number of sessions.",
    attack: "There is a run that breaks it.",
    inconclusive: "It is not proved, and no run that breaks it was found.",
  },
  equivalence: {
    proved: "No attacker can tell the two sides of the choices apart, for any number of sessions.",
    attack: "An attacker can tell the two sides of the choices apart.",
    inconclusive: "The two sides of the choices are not proved to look the same.",
  },
  lemma: {
    proved: "It holds in every run, and helps to prove what follows.",
    attack: "There is a run that breaks it, so it is not used.",
    inconclusive: "It is not proved, so it is not used.",
  },
  weaksecret: {
    proved: "An attacker cannot check a guess of the secret off-line.",
    attack: "An attacker can check a guess of the secret off-line.",
    inconclusive: "The secret is not proved safe from guessing, and no way to check a guess was found.",
  },
};

/** The verdict in one plain sentence. */
export function verdictSentence(property: Pick<Property, "kind" | "verdict" | "pending" | "assumes">): string {
  if (verdictLabel(property) === "checking") return "Looking for a proof and for an attack.";
  return [MEANINGS[property.kind][property.verdict], assumptionSentence(property)].join(" ").trim();
}

/** Says which axioms and restrictions the verdict rests on, if any. */
export function assumptionSentence({ assumes = [], verdict }: Pick<Property, "verdict" | "assumes">): string {
  const lists = (["axiom", "restriction"] as const).flatMap((kind) => {
    const places = [
      ...new Set(
        assumes
          .filter((one) => one.kind === kind)
          .map(({ range }) => `${range.line}${range.file === undefined ? "" : ` of ${range.file}`}`),
      ),
    ];
    const plural = places.length === 1 ? "" : "s";
    return places.length === 0 ? [] : [`the ${kind}${plural} at line${plural} ${places.join(", ")}`];
  });
  return lists.length === 0
    ? ""
    : `${verdict === "attack" ? "The run respects" : "This rests on"} ${lists.join(" and ")}.`;
}

/** A notion of the paper: plain words first, its term beside them, and its definition. */
export interface Notion {
  readonly plain: string;
  readonly term: string;
  readonly definition: string;
}

export const NOTIONS = {
  unlinkability: {
    plain: "Runs cannot be linked",
    term: "unlinkability",
    definition:
      "The system in which each identity runs any number of sessions is trace equivalent to the one in which " +
      "each runs a single session. Frame opacity and well-authentication together imply it.",
  },
  anonymity: {
    plain: "Agents cannot be recognised",
    term: "anonymity",
    definition:
      "Adding an agent whose id names the attacker knows gives a system that is trace equivalent to the one " +
      "without that agent.",
  },
  sessionAttacker: {
    plain: "The attacker tells sessions apart",
    term: "equivalence by session",
    definition:
      "By default the attacker sees channels and messages, so any session on a channel may have been the one that " +
      "answered. With separate connections, or a reader held to one tag, he also knows which session makes each " +
      "move. A run by strangers must then keep each session's moves together.",
  },
  frameOpacity: {
    plain: "Messages give nothing away",
    term: "frame opacity",
    definition:
      "In every run, the messages sent cannot be told from their idealisations, which are built from fresh " +
      "names and from what the attacker sent, and so do not depend on any identity.",
  },
  wellAuthentication: {
    plain: "Tests give nothing away",
    term: "well-authentication",
    definition:
      "Whenever a session passes a test that the attacker could not evaluate himself, it has so far had an " +
      "honest exchange with one session of the other role, with the same identity.",
  },
  uniqueness: {
    plain: "A session has at most one partner",
    term: "well-authentication (ii)",
    definition:
      "When the roles share an identity name, no session has an honest exchange with two others. It is enough " +
      "that the responder's first test is safe and that each message read by the other role holds a fresh name.",
  },
  directProof: {
    plain: "Others would do the same",
    term: "direct proof",
    definition:
      "The system is diff-equivalent to the one in which no identity runs twice or, for anonymity, in which no " +
      "known name is used: the same steps are possible in both, and every test of the attacker gives the same " +
      "result. The two conditions are then not needed.",
  },
} as const satisfies Record<string, Notion>;

const ROUTES: Readonly<Record<Route, string>> = {
  conditions: "Proved by the two conditions: messages give nothing away, and neither do tests.",
  "set-up":
    "Count the set-up messages as known from the start. Then the two conditions hold: messages give nothing away, " +
    "and neither do tests.",
  strangers:
    "Give each session an identity of its own, and nothing changes that the attacker can see. A test either has " +
    "the same result, or its result does not show.",
  partners:
    "Give each session a new identity, or that of the one partner whom it recognises, and nothing changes that the " +
    "attacker can see. No two sessions of a role recognise the same partner.",
  database:
    "Give each session a new identity with a row of its own, and nothing changes that the attacker can see. Whoever " +
    "looks an identity up finds the row of the session that he hears from.",
  decoys:
    "Give each session a new identity, or its partner's. A session may then fail a test that it passed, but a new " +
    "session on the same channel can send what it would have sent. An attacker who tells sessions apart may notice.",
  state:
    "No value of a cell comes twice, and nothing that the attacker can see changes if each session takes a new name " +
    "in its place. The property holds of what is left, which has no state.",
  "hidden names":
    "Exchange the names that the attacker knows for secret ones, and nothing changes that he can see. This does not " +
    "need unlinkability.",
};

/** The route that gave the proof, or what the direct proof tries, in plain words. */
export function describeDirectProof({
  kind,
  route,
  directProof,
}: Pick<Property, "kind" | "route" | "directProof">): string {
  if (route !== undefined) return ROUTES[route];
  const other = kind === "anonymity" ? "no known name is used" : "no identity runs twice";
  return directProof?.status === "fails"
    ? `A test or a message may differ when ${other}.`
    : `It compares the system, step by step, with the one in which ${other}.`;
}

export function statusLabel(status: Status): string {
  return status === "unknown" ? "not decided" : status;
}

const IDEALISATIONS: Readonly<Record<IdealisationKind, string>> = {
  given: "the one written in the model with choice[real, ideal]",
  semantic: "each message becomes a tuple of fresh names",
  "quasi-syntactic": "messages keep their functions, except those with equations, and names become fresh",
  syntactic: "messages keep all their functions, and names become fresh",
  observable: "messages keep what an observer can open or test, and the rest becomes fresh names",
};

export function describeIdealisation(kind: IdealisationKind): string {
  return IDEALISATIONS[kind];
}

export function describeConditional({ status, failure }: Pick<ConditionalResult, "status" | "failure">): string {
  switch (status) {
    case "safe":
      return "The attacker can work out its result himself, so it tells him nothing.";
    case "authenticated":
      return "It passes only after an honest exchange with a partner.";
    case "failing":
      return failure === "order"
        ? "It may pass on a message that was delivered before the partner sent it."
        : "It may pass although no partner sent and received the same messages.";
    case "unknown":
      return "It was not decided.";
  }
}

export function describeUniquenessFault(fault: UniquenessFault): string {
  return fault.kind === "first conditional"
    ? "The responder tests the very first message with a secret, so a replay of it may reach a second responder."
    : "Two sessions may send the same message, so one session may have two partners.";
}

export function describeSharing(sharing: ProtocolSummary["sharing"]): string {
  if (sharing === "shared") return "The two roles share an identity name.";
  return sharing === "separate" ? "Each role has identity names of its own." : "Only one role has an identity.";
}

export function describeSearch({ sessions, traces, undecided }: SearchBounds): string {
  const tried = traces === 1 ? "1 trace" : `${traces} traces`;
  const doubt = undecided ? " One run had too many imitations to try them all, so it may be an attack." : "";
  if (sessions === 0) return `The attack search was cut short after ${tried}.${doubt}`;
  return `The attack search found nothing with up to ${sessions} session${sessions === 1 ? "" : "s"} (${tried}).${doubt}`;
}

/** Where a reason points in the model, if anywhere. */
export function reasonRange(reason: Reason): Range | undefined {
  if (reason.kind === "uniqueness") return reason.fault.range;
  return "range" in reason ? reason.range : undefined;
}
