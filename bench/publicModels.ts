import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { runProVerif } from "../scripts/proverif.ts";
import type { Report } from "../src/index.ts";
import { SIGNIFICANT_MILLISECONDS } from "./corpus.ts";
import type { Laboratory } from "./laboratory.ts";
import { duration, geometricMean, megabytes, Table, times } from "./table.ts";

/** Both tools are stopped here, unless `--limit` is lower. */
const LIMIT_SECONDS = 60;
/** A second thread is tried on the models that take longer than this. */
const LONG_MILLISECONDS = 5000;

interface PublicModel {
  readonly name: string;
  readonly file: string;
  readonly libraries: readonly string[];
  /** ProVerif's, without its lemmas. `null` where it had not finished. */
  readonly verdicts: readonly string[] | null;
}

type Listing = Record<string, { files: Record<string, { lib?: string; verdicts: string[] | null }> }>;

function listModels(lab: Laboratory, clones: string): PublicModel[] {
  const listing = JSON.parse(readFileSync(lab.corpusFile("public-models.json"), "utf8")) as Listing;
  return Object.entries(listing).flatMap(([repository, { files }]) => {
    const folders = [repository, repository.replace("/", "+"), path.basename(repository)];
    const clone = folders.map((folder) => path.join(clones, folder)).find((folder) => existsSync(folder));
    if (clone === undefined) console.log(`There is no clone of ${repository}.`);
    return Object.entries(clone === undefined ? {} : files).map(([file, { lib, verdicts }]) => ({
      name: `${repository}/${file}`,
      file: path.join(clone ?? "", file),
      libraries: lib === undefined ? [] : [path.join(clone ?? "", lib)],
      verdicts,
    }));
  });
}

/** Other people's models, from a folder of clones: one run of each tool on one thread, and Sosie's on two if it is long. */
export async function publicModels(lab: Laboratory): Promise<void> {
  const { clones, proverif, filter, limit } = lab.settings;
  if (clones === undefined) return console.log('\nSkipping "public": give --clones FOLDER.');
  const seconds = Math.min(limit, LIMIT_SECONDS);
  const models = listModels(lab, clones).filter(({ name }) => filter.test(name));
  const table = new Table("Public models", [
    "Model".padEnd(60),
    "Verdicts    ",
    "Sosie",
    "Memory",
    "ProVerif",
    "Ratio",
    "Two threads",
  ]);
  const [ratios, speedUps, faults, lags]: [number[], number[], string[], number[]] = [[], [], [], []];
  for (const { name, file, libraries, verdicts } of models) {
    const flags = [file, ...libraries.flatMap((library) => ["--lib", library]), `--timeout=${seconds}`];
    const { output, wall, peakBytes } = await lab.runProgram<Report>([...flags, "--threads=1"]);
    const peer = proverif === undefined ? undefined : await runProVerif(proverif, file, seconds, libraries);
    const hasLemmas = output.properties.some(({ kind }) => kind === "lemma");
    const standing = compare(output, verdicts ?? (hasLemmas ? [] : (peer?.verdicts ?? [])));
    const isCutShort = output.properties.some(({ reasons }) => reasons?.some(({ kind }) => kind === "timeout"));
    if (
      standing === "CONTRADICTED" ||
      (verdicts !== null && (standing !== "as expected" || wall > 20_000 || peakBytes > 2 ** 30))
    )
      faults.push(name);
    const two =
      wall > LONG_MILLISECONDS && !isCutShort ? await lab.runProgram<Report>([...flags, "--threads=2"]) : undefined;
    if (two !== undefined) speedUps.push(wall / two.wall);
    if (peer !== undefined) lags.push(wall - peer.milliseconds);
    if (peer !== undefined && peer.milliseconds > SIGNIFICANT_MILLISECONDS) ratios.push(peer.milliseconds / wall);
    const bound = peer?.outcome === "stopped" ? "> " : "";
    table.row([
      name,
      standing === "as expected" && isCutShort ? "unfinished" : standing,
      duration(wall),
      megabytes(peakBytes),
      peer === undefined ? "" : bound + duration(peer.milliseconds),
      peer === undefined ? "" : times(peer.milliseconds / wall),
      two === undefined ? "" : times(wall / two.wall),
    ]);
  }
  const result = [`${models.length - faults.length} of ${models.length}`, ...faults].join(", not ");
  lab.targets.push({
    measure: "Public models with ProVerif's verdicts",
    target: "all, in 20 s and 1 GB",
    result,
    met: faults.length === 0,
  });
  const checkMean = (measure: string, values: readonly number[], least: number): void => {
    const mean = geometricMean(values);
    if (values.length > 0)
      lab.targets.push({
        measure,
        target: `mean ${least}x`,
        result: `${times(mean)} (${values.length} models)`,
        met: mean >= least,
      });
  };
  checkMean("Public models, faster than ProVerif", ratios, 20);
  checkMean("Long public models, two threads against one", speedUps, 1.6);
  const slower = lags.filter((lag) => lag > 300).length;
  if (lags.length > 0)
    lab.targets.push({
      measure: "Public models over 0.3 s slower",
      target: "none",
      result: `${slower}`,
      met: slower === 0,
    });
}

/** Where ProVerif is inconclusive, or has not got to, any verdict will do. */
function compare(
  { properties }: Report,
  verdicts: readonly string[],
): "as expected" | "weaker" | "REFUSED" | "CONTRADICTED" {
  const own = properties.filter(({ kind }) => !["lemma", "unlinkability", "anonymity"].includes(kind));
  const differing = verdicts.flatMap((verdict, i) =>
    verdict === "inconclusive" || verdict === own[i]?.verdict ? [] : [own[i]?.verdict],
  );
  if (own.length === 0) return "REFUSED";
  if (differing.some((verdict) => verdict === "proved" || verdict === "attack")) return "CONTRADICTED";
  return differing.length > 0 ? "weaker" : "as expected";
}
