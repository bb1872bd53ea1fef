import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { verdictsOf, type Laboratory } from "./laboratory.ts";
import { duration, median, megabytes, Table } from "./table.ts";

/** DeepSec's two ways to treat public channels. In the first, as in ProVerif, processes may also talk on them unseen. */
const SEMANTICS = ["classic", "private"] as const;

/** The attacks among the pairs published with DeepSec, beside DeepSec on the files that they were translated from. */
export async function deepsecAttacks(lab: Laboratory): Promise<void> {
  const clone = process.env.DEEPSEC;
  if (clone === undefined) console.log("\nDeepSec is not run: set DEEPSEC to a clone in which it has been built.");
  const headings = ["Pair".padEnd(42), "Verdict", "Process", "Memory", ...SEMANTICS.map((name) => `DeepSec, ${name}`)];
  const table = new Table("Attacks on equivalences", headings);
  const expected = lab.expected<{ deepsec: string }>("deepsec");
  const names = lab.selected(Object.keys(expected).filter((name) => expected[name].deepsec === "attack"));
  const [slow, beaten]: string[][] = [[], []];
  for (const name of names) {
    const { report, wall, peakBytes } = await lab.measure(lab.corpusFile("deepsec", name));
    const [verdict] = verdictsOf(report);
    const peers = clone === undefined ? [] : await peerTimes(lab, clone, name);
    table.row([name, verdict, duration(wall), megabytes(peakBytes), ...peers.map(duration)]);
    if (verdict !== "attack" || wall > 5000 || peakBytes > 512 * 2 ** 20) slow.push(name);
    if (peers.some((peer) => peer > 1000 && peer < wall)) beaten.push(name);
  }
  if (names.length === 0) return;
  const summary = (missed: readonly string[]): { result: string; met: boolean } => ({
    result: missed.length === 0 ? `all ${names.length}` : `not ${missed.join(", ")}`,
    met: missed.length === 0,
  });
  lab.targets.push({ measure: "Attacks on equivalences", target: "each in 5 s and 512 MB", ...summary(slow) });
  if (clone !== undefined)
    lab.targets.push({ measure: "Where DeepSec needs over 1 s", target: "faster", ...summary(beaten) });
}

/** One for each semantics. Of two files with the pair's name, it is the one that DeepSec attacks. */
async function peerTimes(lab: Laboratory, clone: string, name: string): Promise<number[]> {
  const { runs, limit } = lab.settings;
  for (const source of originalsOf(clone, name)) {
    const file = lab.write("pair.dps", source);
    const medians: number[] = [];
    for (const semantics of SEMANTICS) {
      const times: (number | undefined)[] = [];
      while (times.length < runs && (times[0] ?? 0) < 10_000) {
        times.push(await runDeepSec(path.join(clone, "deepsec"), file, semantics, limit));
      }
      if (times.every((time) => time !== undefined)) medians.push(median(times));
    }
    if (medians.length === SEMANTICS.length) return medians;
  }
  throw new Error(`DeepSec attacks no example named like ${name}.`);
}

/** DeepSec's files of that name, with the pair's query alone. The pair `name-2.pv` is the second query of `name.dps`. */
function originalsOf(clone: string, name: string): string[] {
  const examples = path.join(clone, "Examples");
  if (!existsSync(examples)) throw new Error(`DEEPSEC names ${clone}, which has no Examples.`);
  const files = readdirSync(examples, { recursive: true, encoding: "utf8" }).sort().reverse();
  const named = (stem: string): string[] => files.filter((file) => path.basename(file) === `${stem}.dps`);
  const stem = path.basename(name, ".pv");
  const [, shorter = stem, number = "1"] = (named(stem).length === 0 && /^(.*)-(\d+)$/.exec(stem)) || [];
  return named(shorter).map((file) => {
    let count = 0;
    return readFileSync(path.join(examples, file), "utf8")
      .replace(/\/\*[^]*?\*\/|\(\*[^]*?\*\)|\/\/.*|set semantics[^.]*\./g, "")
      .replace(/query[^.]*\./g, (query) => (++count === Number(number) ? query : ""));
  });
}

/** The milliseconds that it takes to find the attack, or the limit. None if it finds no attack. */
async function runDeepSec(
  executable: string,
  file: string,
  semantics: string,
  seconds: number,
): Promise<number | undefined> {
  const started = performance.now();
  // It works in a second process, so the two get a group of their own to be stopped by.
  const child = spawn(executable, ["--quiet", "--distributed", "false", "--semantics", semantics, file], {
    detached: true,
  });
  const timer = setTimeout(() => child.pid !== undefined && process.kill(-child.pid, "SIGKILL"), seconds * 1000);
  const [output, [, signal]] = await Promise.all([text(child.stdout), once(child, "close")]);
  clearTimeout(timer);
  return signal !== null || output.includes("not trace equivalent") ? performance.now() - started : undefined;
}
