import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { disagreements, questionsAbout } from "./exportedClaims.ts";
import { findProVerif, runProVerif } from "./proverif.ts";

const USAGE = "Usage: npm run second-opinion -- [--seconds LIMIT_PER_FILE] [MODEL...]";
const EXAMPLES = fileURLToPath(new URL("../public/examples", import.meta.url));
/** The work that Sosie gets for one condition: about a minute. */
const TICKS = 60_000;

async function compare(proverif: string, files: readonly string[], seconds: number, folder: string): Promise<boolean> {
  const conflicts: string[] = [];
  const unfinished: string[] = [];
  let compared = 0;
  for (const file of files) {
    const questions = questionsAbout(basename(file).replace(/\.\w+$/, ""), await readFile(file, "utf8"), TICKS);
    if (typeof questions === "string") {
      console.log(`${basename(file).padEnd(32)} skipped: ${questions}`);
      continue;
    }
    for (const question of questions) {
      const { name, text, claims } = question;
      await writeFile(join(folder, name), text);
      const run = await runProVerif(proverif, join(folder, name), seconds);
      const found = disagreements(question, run);
      conflicts.push(...found.map((conflict) => `${name}: ${conflict}`));
      if (run.outcome === "stopped")
        unfinished.push(`${name} (ProVerif answered ${run.verdicts.length} of ${claims.length})`);
      if (claims.some(({ status }) => status === "unknown")) unfinished.push(`${name} (Sosie)`);
      compared += claims.slice(0, run.verdicts.length).filter(({ status }) => status !== "unknown").length;
      const summary = found.length > 0 ? "DISAGREES" : run.outcome === "stopped" ? "unfinished" : "agrees";
      const statuses = claims.map(({ status }) => status).join(" ");
      console.log(
        `${name.padEnd(32)} ${summary.padEnd(10)} ${(run.milliseconds / 1000).toFixed(1).padStart(6)} s  ${statuses}`,
      );
    }
  }
  console.log(`\n${compared} answers compared, ${conflicts.length} disagreements.`);
  for (const conflict of conflicts) console.log(`  ${conflict}`);
  if (unfinished.length > 0) console.log(`Not finished, with ${seconds} s a file:\n  ${unfinished.join("\n  ")}`);
  return conflicts.length === 0;
}

/** Exit status: 0 if the two agree, 1 if not, 2 if the comparison cannot be run. */
async function main(): Promise<number> {
  const { values, positionals } = parseArgs({
    options: { seconds: { type: "string", default: "300" } },
    allowPositionals: true,
  });
  const seconds = Number(values.seconds);
  if (!(seconds > 0 && Number.isFinite(seconds))) throw new Error("--seconds takes a positive number.");
  const proverif = findProVerif();
  if (proverif === undefined) throw new Error("ProVerif was not found. Put it on PATH, or name it in PROVERIF.");
  const files =
    positionals.length > 0 ? positionals : (await readdir(EXAMPLES)).sort().map((name) => join(EXAMPLES, name));
  const folder = await mkdtemp(join(tmpdir(), "sosie-"));
  try {
    return (await compare(proverif, files, seconds, folder)) ? 0 : 1;
  } finally {
    await rm(folder, { recursive: true });
  }
}

process.exitCode = await main().catch((error: unknown) => {
  console.error(`${error instanceof Error ? error.message : String(error)}\n${USAGE}`);
  return 2;
});
