import type { Property, Verdict } from "../engine/report/index.ts";

/** What an example says about itself, in the comment that opens its file. */
export interface ExampleHeader {
  readonly title: string;
  readonly group: string;
  /** One sentence. */
  readonly teaches: string;
  /** One per property, in the order of the report. */
  readonly expected: readonly ExpectedVerdict[];
}

export interface ExpectedVerdict {
  readonly kind: Property["kind"];
  readonly verdict: Verdict;
}

const KINDS: readonly Property["kind"][] = [
  "unlinkability",
  "anonymity",
  "query",
  "lemma",
  "equivalence",
  "weaksecret",
];
const VERDICTS: readonly Verdict[] = ["proved", "attack", "inconclusive"];

/**
 * Reads the fields `Title:`, `Group:`, `Teaches:` and `Expected:` from the first paragraph of the opening
 * comment. A field runs up to the next one. Throws if one is missing or malformed.
 */
export function readHeader(text: string): ExampleHeader {
  const lines = /^\s*((?:#[ \t]*\S.*\n)+)/.exec(text)?.[1].replace(/^#/gm, "");
  const paragraph = lines ?? /^\s*\(\*(.*?)(?:\n\s*\n|\*\))/s.exec(text)?.[1];
  if (paragraph === undefined) throw new Error("An example must begin with a comment.");
  const pieces = paragraph.split(/^\s*(Title|Group|Teaches|Expected):/m);
  const field = (name: string): string => {
    const index = pieces.indexOf(name);
    const value = index < 0 ? "" : pieces[index + 1].trim().replace(/\s+/g, " ");
    if (value === "") throw new Error(`The example's header has no "${name}:" line.`);
    return value;
  };
  return {
    title: field("Title"),
    group: field("Group"),
    teaches: field("Teaches"),
    expected: field("Expected").split(/ ?, ?/).map(readExpectedVerdict),
  };
}

function readExpectedVerdict(text: string): ExpectedVerdict {
  const kind = KINDS.find((candidate) => text.startsWith(`${candidate} `));
  const verdict = VERDICTS.find((candidate) => text === `${kind} ${candidate}`);
  if (kind === undefined || verdict === undefined) {
    throw new Error(`"${text}" should be a property and its verdict, such as "unlinkability proved".`);
  }
  return { kind, verdict };
}
