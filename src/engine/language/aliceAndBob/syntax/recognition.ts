import { ARROW, COLOUR_CODE, COMMENT, WORD } from "./tokens.ts";

export type Form = "AnB" | "short";

/** Only so much of a line is looked at, which keeps recognition quick on any text. */
const OPENING = 160;

const SECTION = /^(?:Types|Knowledge|Actions)\s*:/;
const HEADING = /^Protocol\s*:/;
const STEP = new RegExp(
  `^[^(){}:;=]{0,60}?(?:\\(\\d+\\)|\\d[:)])?[^(){}:;=]{0,60}?[\\p{L}\\p{N}_'’\\]]\\s*${ARROW}\\s*\\[?\\p{L}`,
  "u",
);
const SHARING = new RegExp(`^${WORD}(?:(?:\\s*,|\\s+and\\s)\\s*${WORD})+\\s+(?:all\\s+)?share\\s+\\p{L}`, "u");
const PI_CALCULUS =
  /^(?:process\b(?!\s*[-,→])|equivalence\s*[(\w]|(?:free|const|fun|type|query|reduc|event|table|set|channel|pred|clauses)\s[^>]*[.:]|let\s+[\w']+\s*(?:\(|=\s*(?:$|(?:new|in|out)\b))|theory\s|rule\s|principal\s|attacker\s*\[)/;

/** Which of the two forms a text is written in, if either. The text need not be free of faults. */
export function recogniseForm(text: string): Form | undefined {
  if (!/[>→⟶⇒⟹➔➜➝➞⇾\uF0E0←⟵]|<-|arrow|\\to|share|Protocol|Types|Knowledge|Actions/.test(text)) return undefined;
  let [hasHeading, hasStep] = [false, false];
  for (const whole of text.replace(new RegExp(`${COMMENT}|${COLOUR_CODE}`, "g"), " ").split(/[\r\n]+/)) {
    const line = whole.replace(/^[\s\p{Default_Ignorable_Code_Point}]+/u, "").slice(0, OPENING);
    if (SECTION.test(line) || (HEADING.test(line) && /\sTypes\s*:/.test(line))) return "AnB";
    // The patterns for steps take longer to compile than most models take to read.
    if (PI_CALCULUS.test(line) && !line.includes(">")) return undefined;
    if (line === "") continue;
    const isStep = STEP.test(line) || SHARING.test(line);
    if (PI_CALCULUS.test(line) && !isStep) return undefined;
    hasHeading ||= HEADING.test(line);
    hasStep ||= isStep && !/<-(?![^:]*:)/.test(line);
  }
  return hasStep ? "short" : hasHeading ? "AnB" : undefined;
}
