import type { Form } from "../syntax/recognition.ts";

/** A word of the notation itself. */
export interface Entry {
  readonly kind: "keyword" | "type" | "function";
  readonly example: string;
  readonly description: string;
}

type Row = readonly [words: string, kind: Entry["kind"], example: string, description: string];

const BOTH: readonly Row[] = [
  [
    "authenticates on",
    "keyword",
    "B authenticates A on m",
    "Whenever B ends a run with an honest A, A has meant this m for B, and it is no replay.",
  ],
  ["weakly", "keyword", "B weakly authenticates A on m", "Authentication that allows a replay."],
  [
    "secret between",
    "keyword",
    "m secret between A, B",
    "If all of them are honest, the attacker never learns the m with which one of them ends.",
  ],
  [
    "guessable",
    "keyword",
    "pw guessable secret between A, B",
    "A secret that is also safe from an attacker who tries a dictionary offline.",
  ],
  ["unlinkable", "keyword", "A is unlinkable", "The attacker cannot tell whether one identity has taken part twice."],
  [
    "anonymous",
    "keyword",
    "A is anonymous",
    "An attacker who knows the name cannot tell whether its owner takes part.",
  ],
  ["exp", "function", "exp(g, x)", "A power, for Diffie-Hellman. Exponents commute."],
  ["xor", "function", "xor(a, b)", "Exclusive or, with its algebra."],
];

const ROWS: Readonly<Record<Form, readonly Row[]>> = {
  short: [
    ["share shares has knows", "keyword", "Tag, Reader share k", "Long-term secrets. Each identity has its own."],
    ["all", "keyword", "Tag, Reader all share k", "One secret for all identities, such as a group key."],
    [
      "both ways",
      "keyword",
      "A, B share k both ways",
      "Two agents use the same key whichever of them takes which role.",
    ],
    [
      "looks up",
      "keyword",
      "Reader looks up k",
      "The role belongs to no identity. It tries those of its database until one fits the message.",
    ],
    ["trusted", "keyword", "S is trusted", "There is one such agent, common to all identities, and it is honest."],
    ["sequential", "keyword", "Tag is sequential", "Its sessions run one after another."],
    [
      "checks",
      "keyword",
      'Tag checks nr else "wrong"',
      "Under a message: makes this check before the others, with an answer of its own.",
    ],
    ["else", "keyword", 'Reader -> Tag: m else "error"', "What the receiver answers if a check fails."],
    ["ignores", "keyword", "Tag ignores nr", "Under a message: leaves out a check that the receiver could make."],
    ["pk", "function", "{m}pk(B)", "An agent's public key. Only B can read {m}pk(B)."],
    ["sk", "function", "{m}sk(A)", "An agent's private key. {m}sk(A) is A's signature, which anyone can read."],
    ...BOTH,
  ],
  AnB: [
    ["Protocol", "keyword", "Protocol: Name", "The protocol's name."],
    ["Types", "keyword", "Types: Agent A, B; Number NA", "A role accepts only a value of the declared type."],
    [
      "Knowledge",
      "keyword",
      "Knowledge: A: A, B, sk(A, B)",
      "What each role has at the start. The attacker has that of any role in upper case, under his own name i.",
    ],
    ["where", "keyword", "where A != B", "Limits the agents with which a session may start."],
    ["Actions", "keyword", "Actions: A -> B: NA", "The messages, in order."],
    ["Goals", "keyword", "Goals: NA secret between A, B", "Each goal gets a verdict."],
    [
      "Agent",
      "type",
      "Agent A, B, s",
      "In upper case, any agent, the attacker included. In lower case, one honest agent.",
    ],
    ["Number", "type", "Number NA", "A nonce, or in lower case a constant."],
    ["Symmetric_key", "type", "Symmetric_key KAB", "A key that is made during the run."],
    ["PublicKey", "type", "PublicKey PK", "A public key that is made during the run. Its maker has inv(PK)."],
    [
      "Function",
      "type",
      "Function h, sk",
      "A one-way function. A role can apply it if its knowledge lists the name alone.",
    ],
    ["Format", "type", "Format f1", "A layout that anyone can build and take apart."],
    ["inv", "function", "{m}inv(pk(A))", "The private key of a public one. Encrypting with it is signing."],
    ...BOTH,
  ],
};

export function glossaryOf(form: Form): Map<string, Entry> {
  return new Map(
    ROWS[form].flatMap(([words, kind, example, description]) =>
      words.split(" ").map((word) => [word, { kind, example, description }] as const),
    ),
  );
}

export function notationWords(form: Form, kind: Entry["kind"]): string[] {
  return [...glossaryOf(form)].flatMap(([word, entry]) => (entry.kind === kind ? [word] : []));
}
