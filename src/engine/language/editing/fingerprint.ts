import type { Range } from "../../terms/index.ts";
import { recogniseForm, tokeniseNotation } from "../aliceAndBob/index.ts";
import { LIMITS } from "../limits.ts";
import { Problems } from "../problems.ts";
import { tokeniseWithinLimits } from "../reading.ts";
import type { Token } from "../text/lexer.ts";
import { endOf, lastAtOrBefore, span } from "../text/lines.ts";

/** A key that two texts share exactly when they differ only in comments, layout and typesetting. */
export function fingerprint(text: string, scope: "whole" | "without queries" = "whole"): string | undefined {
  let isQuery = false;
  return tokensOf(text)
    ?.filter((token, i, tokens) => {
      isQuery = token.text === "query" || (isQuery && tokens[i - 1].text !== ".");
      return scope === "whole" || !isQuery;
    })
    .map((token) => token.text)
    .join(" ");
}

/** For two texts with one fingerprint: where a range of the first text's model stands in the second. */
export function relocation(before: string, after: string): (range: Range) => Range {
  const from = tokensOf(before);
  const to = tokensOf(after);
  if (from === undefined || to?.length !== from.length) throw new Error("The two texts differ in more than layout.");
  const counterpart = (offset: number): Range =>
    to[
      Math.max(
        0,
        lastAtOrBefore(from, offset, ({ range }) => range.start),
      )
    ].range;
  return ({ start, end }) => {
    const last = counterpart(end - 1);
    return start === end ? endOf(last) : span(counterpart(start), last);
  };
}

function tokensOf(text: string): Pick<Token, "text" | "range">[] | undefined {
  // In Alice-and-Bob notation the start of a line has a meaning.
  if (text.length <= LIMITS.characters && recogniseForm(text) !== undefined)
    return tokeniseNotation(text).map(({ text, range, startsLine }) => ({
      text: startsLine ? `\n${text}` : text,
      range,
    }));
  const problems = new Problems();
  const tokens = problems.attempt(() => tokeniseWithinLimits(text, problems));
  return problems.hasErrors ? undefined : tokens;
}
