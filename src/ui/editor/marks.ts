import { describeConditional, propertyTitle, verdictSentence } from "../../engine/narration/index.ts";
import type { Report } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { isPrivacy } from "../results/summary.ts";

/** From the best news to the worst. */
const SIGNS = ["safe", "authenticated", "proved", "unknown", "inconclusive", "failing", "attack"] as const;

export interface GutterMark {
  readonly line: number;
  readonly sign: (typeof SIGNS)[number];
  readonly messages: readonly string[];
}

/** One mark for each line that holds a conditional or a query. Where a line has several results, the worst shows. */
export function gutterMarks({ properties }: Pick<Report, "properties">, file?: string): GutterMark[] {
  const marks = new Map<number, GutterMark>();
  const add = ({ line, file: own }: Range, sign: GutterMark["sign"], message: string): void => {
    if (own !== file) return;
    const other = marks.get(line) ?? { sign, messages: [] };
    const worst = SIGNS.indexOf(other.sign) > SIGNS.indexOf(sign) ? other.sign : sign;
    marks.set(line, { line, sign: worst, messages: [...other.messages, message] });
  };
  for (const property of properties) {
    const { range, verdict, pending, wellAuthentication } = property;
    if (!isPrivacy(property) && !pending) add(range, verdict, `Verdict: ${verdict}. ${verdictSentence(property)}`);
    for (const conditional of wellAuthentication?.conditionals ?? []) {
      const { status } = conditional;
      if (status === "unknown" && pending) continue;
      const message = `${propertyTitle(property)}: this test is ${status}. ${describeConditional(conditional)}`;
      add(conditional.range, status, message);
    }
  }
  return [...marks.values()];
}
