import type { Verdict } from "../src/engine/report/index.ts";
import type { Judgement } from "./crossCheck.ts";
import type { Comparison, Exhibit, Failure, TrialResult } from "./trials.ts";

const KINDS: readonly Judgement["kind"][] = ["unlinkability", "anonymity", "secrecy", "correspondence", "equivalence"];
const VERDICTS: readonly Verdict[] = ["proved", "attack", "inconclusive"];

/** The results of a soak so far. */
export class Tally {
  readonly failures: Failure[] = [];
  readonly stopped: Exhibit[] = [];
  models = 0;
  /** One for each different model whose check came to an end. */
  readonly digests = new Set<string>();
  private compared = 0;
  private readonly judgements: Judgement[] = [];
  private readonly comparisons: Comparison[] = [];

  add({ digest, judgements, failures, comparisons = [], stopped }: TrialResult): void {
    if (digest !== undefined) this.digests.add(digest);
    if (stopped !== undefined) this.stopped.push(stopped);
    if (comparisons.some((one) => one !== "ProVerif refuses the model")) this.compared++;
    this.models++;
    this.judgements.push(...judgements);
    this.failures.push(...failures);
    this.comparisons.push(...comparisons);
  }

  count(kind: Judgement["kind"], verdict: Verdict): number {
    return this.judgements.filter((one) => one.kind === kind && one.verdict === verdict).length;
  }

  /** A table of the verdicts, the causes of "inconclusive", and the comparison with ProVerif. */
  summary(): string {
    const row = (title: string, cells: readonly (string | number)[]): string =>
      title.padEnd(16) + cells.map((cell) => String(cell).padStart(14)).join("");
    const causes = this.judgements.flatMap(({ kind, cause }) => (cause === undefined ? [] : [`${kind}: ${cause}`]));
    return [
      row("", [...VERDICTS, "found alone"]),
      ...KINDS.filter((kind) => this.judgements.some((one) => one.kind === kind)).map((kind) =>
        row(kind, [
          ...VERDICTS.map((verdict) => this.count(kind, verdict)),
          this.judgements.filter((one) => one.kind === kind && one.foundAlone).length,
        ]),
      ),
      ...ranking(
        "Routes to a proof:",
        this.judgements.flatMap(({ kind, route }) => (route ? [`${kind}: ${route}`] : [])),
      ),
      ...ranking("Causes of inconclusive:", causes),
      ...ranking(`Questions also put to ProVerif, on ${this.compared} models:`, this.comparisons),
      ...(this.stopped.length > 0 ? ["", `Models stopped at the time cap: ${this.stopped.length}`] : []),
      ...this.stopped.map(({ index, family, origin }) => `${String(index).padStart(6)}  of ${family} (${origin})`),
    ].join("\n");
  }
}

/** Each label with its count, the commonest first. */
function ranking(title: string, labels: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const label of labels.toSorted()) counts.set(label, (counts.get(label) ?? 0) + 1);
  const lines = [...counts]
    .sort(([, a], [, b]) => b - a)
    .map(([label, count]) => `${String(count).padStart(6)}  ${label}`);
  return lines.length === 0 ? [] : ["", title, ...lines];
}
