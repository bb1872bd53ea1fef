import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { bundleProgram, ROOT } from "../scripts/bundle.ts";
import { findProVerif } from "../scripts/proverif.ts";
import { besideOfmc } from "./aliceAndBob.ts";
import { attackTimes } from "./attacks.ts";
import { caseTimes } from "./cases.ts";
import { publishedQueries, sameWork, wholeJob } from "./corpus.ts";
import { deepsecAttacks } from "./deepsec.ts";
import { editLatency, memoryOverEdits } from "./editing.ts";
import { Laboratory, type Settings } from "./laboratory.ts";
import { publicModels } from "./publicModels.ts";
import { scaling } from "./scaling.ts";
import { megabytes, Table } from "./table.ts";
import { workerAgainstNode } from "./worker.ts";

const SECTIONS: Readonly<Record<string, { run(lab: Laboratory): Promise<void>; needsCorpus?: true }>> = {
  ukano: { run: wholeJob, needsCorpus: true },
  encoded: { run: sameWork, needsCorpus: true },
  proverif: { run: publishedQueries, needsCorpus: true },
  public: { run: publicModels, needsCorpus: true },
  ofmc: { run: besideOfmc, needsCorpus: true },
  attacks: { run: attackTimes },
  cases: { run: caseTimes },
  deepsec: { run: deepsecAttacks, needsCorpus: true },
  scaling: { run: scaling },
  worker: { run: workerAgainstNode },
  editing: { run: editLatency },
  memory: { run: memoryOverEdits },
};

const USAGE = `Usage: npm run bench -- [SECTION...] [--runs 3] [--limit 300] [--files REGEX] [--no-proverif] [--clones FOLDER]
Sections: ${Object.keys(SECTIONS).join(", ")}. All are run by default.
SOSIE_CORPUS names the corpus, and PROVERIF and OFMC the executables if they are not on PATH.
DEEPSEC names a clone of DeepSec in which it has been built.`;

const MEMORY_TARGET = 512 * 2 ** 20;

function readCommandLine(): { sections: string[]; settings: Omit<Settings, "scratch"> } {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      runs: { type: "string", default: "3" },
      limit: { type: "string", default: "300" },
      files: { type: "string", default: "" },
      clones: { type: "string" },
      "no-proverif": { type: "boolean" },
    },
  });
  const [runs, limit] = [Number(values.runs), Number(values.limit)];
  if (!(runs >= 1 && limit > 0)) throw new Error("--runs and --limit take numbers above 0.");
  const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
  if (unknown !== undefined) throw new Error(`There is no section "${unknown}".`);
  const corpus = path.resolve(ROOT, process.env.SOSIE_CORPUS || "../shared/corpus");
  return {
    sections: positionals.length > 0 ? positionals : Object.keys(SECTIONS),
    settings: {
      runs,
      limit,
      clones: values.clones,
      filter: new RegExp(values.files),
      corpus: existsSync(corpus) ? corpus : undefined,
      proverif: values["no-proverif"] ? undefined : findProVerif(),
    },
  };
}

async function runSections(lab: Laboratory, sections: readonly string[]): Promise<void> {
  const { runs, limit, corpus, proverif } = lab.settings;
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus().length} x ${cpus()[0].model}, ${memory} GB, Node ${process.version}.`);
  console.log(`Medians of ${runs} runs, or one run above 10 s. Both tools are stopped at ${limit} s a file.`);
  console.log('"Process" includes the start of Node, and is what ratios use. "Engine" does not.');
  if (proverif === undefined) console.log("ProVerif is not run: put it on PATH, or set PROVERIF.");
  for (const name of sections) {
    if (SECTIONS[name].needsCorpus && corpus === undefined) console.log(`\nSkipping "${name}": set SOSIE_CORPUS.`);
    else await SECTIONS[name].run(lab);
  }
  if (lab.heaviest !== undefined) {
    const { name, bytes } = lab.heaviest;
    const result = `${megabytes(bytes)} (${name})`;
    lab.targets.push({
      measure: "Peak memory on the corpus",
      target: "under 512 MB",
      result,
      met: bytes < MEMORY_TARGET,
    });
  }
  const table = new Table("Targets", ["Measure".padEnd(48), "Target".padEnd(24), "Met", "Result".padEnd(40)]);
  for (const { measure, target, met, result } of lab.targets) table.row([measure, target, met ? "yes" : "NO", result]);
}

let commandLine;
try {
  commandLine = readCommandLine();
} catch (error) {
  console.error(`${(error as Error).message}\n${USAGE}`);
  process.exit(2);
}
const scratch = mkdtempSync(path.join(tmpdir(), "sosie-bench-"));
try {
  const lab = new Laboratory({ ...commandLine.settings, scratch });
  lab.write("package.json", '{ "type": "module" }');
  await bundleProgram(path.join(scratch, "lib"));
  await runSections(lab, commandLine.sections);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
