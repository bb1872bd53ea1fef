import { existsSync } from "node:fs";
import type { Report } from "../src/index.ts";
import { verdictsOf, type Laboratory, type Measurement, type PeerMeasurement } from "./laboratory.ts";
import { duration, geometricMean, megabytes, sum, Table, times } from "./table.ts";

/** Ratios are taken over the files on which ProVerif needs more than this. */
export const SIGNIFICANT_MILLISECONDS = 1000;

export interface EncodedEntry {
  readonly verdicts: readonly string[] | null;
  readonly proverifSeconds: number | null;
}

type Comparison = Measurement & { readonly peer?: PeerMeasurement };

const HEADINGS = ["Verdicts    ", "Process", "Engine", "Memory", "ProVerif  ", "Ratio"];
const COUNT_HEADINGS = ["Generated", "Kept", "Subsumption tests", "Unifications"];

function cells({ wall, engine, peakBytes, peer, report }: Comparison, isRight: boolean): (string | number)[] {
  const bound = peer?.isBound ? "> " : "";
  const { generated = "", kept = "", subsumptionTests = "", unifications = "" } = report.counts ?? {};
  return [
    isRight ? "as expected" : "UNEXPECTED",
    duration(wall),
    duration(engine),
    megabytes(peakBytes),
    peer === undefined ? "" : bound + duration(peer.wall),
    peer === undefined ? "" : bound + times(peer.wall / wall),
    generated,
    kept,
    subsumptionTests,
    unifications,
  ];
}

/** A quick wrong answer earns nothing: its ratio is 0. */
function ratioOf({ wall, peer }: Comparison, isRight: boolean): number[] {
  return peer === undefined || peer.wall <= SIGNIFICANT_MILLISECONDS ? [] : [isRight ? peer.wall / wall : 0];
}

function checkRatios(lab: Laboratory, measure: string, ratios: readonly number[], mean: number, least: number): void {
  if (ratios.length === 0) return;
  const [found, worst] = [geometricMean(ratios), Math.min(...ratios)];
  lab.targets.push({
    measure,
    target: `mean ${mean}x, each ${least}x`,
    result: `mean ${times(found)}, least ${times(worst)} (${ratios.length} files)`,
    met: found >= mean && worst >= least,
  });
}

/** A two-party model against ProVerif on the two files that UKano makes of it. */
export async function wholeJob(lab: Laboratory): Promise<void> {
  const expected = lab.expected<{ unlinkability: string; anonymity?: string }>("ukano");
  const headings = ["Model".padEnd(30), ...HEADINGS, ...COUNT_HEADINGS];
  const table = new Table("Whole job: two-party models, against ProVerif on their two encoded files", headings);
  const names = lab.selected(Object.keys(expected));
  const ratios: number[] = [];
  const unexpected: string[] = [];
  for (const name of names) {
    const file = lab.corpusFile("ukano", name);
    const encoded = [".fo.pv", ".wa.pv"].map((end) => lab.corpusFile("encoded", name.replace(/\.pi$/, end)));
    const isRight = ({ report }: Measurement): boolean =>
      Object.entries(expected[name]).every(
        ([key, verdict]) => key === "note" || report.properties.find(({ kind }) => kind === key)?.verdict === verdict,
      );
    const given = await lab.measure(file, [], encoded.every(existsSync) ? encoded : []);
    table.row([name, ...cells(given, isRight(given))]);
    const automatic = { ...(await lab.measure(file, ["--ideal-automatic"])), peer: given.peer };
    table.row(["  with --ideal-automatic", ...cells(automatic, isRight(automatic))]);
    if (!isRight(given)) unexpected.push(name);
    else ratios.push(...ratioOf(given, true));
    if (!given.peer?.isBound) continue;
    const both = [given, automatic].flatMap((one) => ratioOf(one, isRight(one)));
    checkRatios(lab, `${name}, with and without its idealisations`, both, 10, 10);
  }
  lab.targets.push({
    measure: "Two-party models with their expected verdict",
    target: "all",
    result: [`${names.length - unexpected.length} of ${names.length}`, ...unexpected].join(", not "),
    met: unexpected.length === 0,
  });
  checkRatios(lab, "Whole job on those, faster than ProVerif", ratios, 30, 5);
}

/** The same files through both tools, on one thread. */
export async function sameWork(lab: Laboratory): Promise<void> {
  const expected = lab.expected<EncodedEntry>("encoded");
  const headings = ["File".padEnd(24), ...HEADINGS, ...COUNT_HEADINGS];
  const table = new Table("Same work: encoded files with --as queries, one thread", headings);
  const ratios: number[] = [];
  for (const name of lab.selected(Object.keys(expected))) {
    const file = lab.corpusFile("encoded", name);
    const result = await lab.measure(file, ["--as", "queries", "--threads", "1"], [file]);
    const { verdicts } = expected[name];
    const isRight = verdicts === null ? isComplete(result.report) : agrees(result.report, verdicts);
    const neitherEnds = !isRight && verdicts === null && result.peer?.isBound !== false;
    table.row([name, ...cells(result, isRight).with(0, neitherEnds ? "unfinished" : cells(result, isRight)[0])]);
    if (!neitherEnds) ratios.push(...ratioOf(result, isRight));
  }
  checkRatios(lab, "Same work, faster than ProVerif", ratios, 2, 1);
}

/** ProVerif's own examples, summed, without the start of either process. */
export async function publishedQueries(lab: Laboratory): Promise<void> {
  const expected = lab.expected<{ verdict: string }[]>("proverif");
  const names = lab.selected(Object.keys(expected)).filter((name) => !name.startsWith("unsupported/"));
  if (names.length === 0) return;
  const empty = lab.write("empty.pv", "process 0\n");
  const peerStart = (await lab.measure(empty, [], [empty])).peer?.wall ?? 0;
  const table = new Table("ProVerif's examples", ["File".padEnd(50), ...HEADINGS, ...COUNT_HEADINGS]);
  const results: Comparison[] = [];
  let allRight = true;
  for (const name of names) {
    const file = lab.corpusFile("proverif", name);
    const result = await lab.measure(file, [], [file]);
    const isRight = agrees(
      result.report,
      expected[name].map(({ verdict }) => verdict),
    );
    table.row([name, ...cells(result, isRight)]);
    results.push(result);
    allRight &&= isRight;
  }
  const files = names.map((name) => lab.corpusFile("proverif", name));
  const { output } = await lab.runProgram<Report | { files: Report[] }>(files);
  const sums = {
    "one process for all": sum(("files" in output ? output.files : [output]).map(({ milliseconds }) => milliseconds)),
    "a new process for each": sum(results.map(({ engine }) => engine)),
  };
  const peer = sum(results.map((result) => (result.peer?.wall ?? NaN) - peerStart));
  console.log("");
  for (const [how, own] of Object.entries(sums)) {
    console.log(`Engine time in all, with ${how}: ${duration(own)}.`);
    if (Number.isNaN(peer)) continue;
    const result = `${duration(own)} against ${duration(peer)}`;
    lab.targets.push({
      measure: `ProVerif's examples, ${how}`,
      target: "no slower",
      result,
      met: allRight && own <= peer,
    });
  }
}

/** Where ProVerif is inconclusive, any verdict will do. */
function agrees(report: Report, verdicts: readonly string[]): boolean {
  const found = verdictsOf(report);
  const isSame = (verdict: string, i: number): boolean => verdict === "inconclusive" || verdict === found[i];
  return found.length === verdicts.length && verdicts.every(isSame) && isComplete(report);
}

function isComplete({ properties }: Report): boolean {
  const reasons = properties.flatMap((property) => property.reasons ?? []);
  return properties.length > 0 && !reasons.some(({ kind }) => ["timeout", "unfinished", "crashed"].includes(kind));
}
