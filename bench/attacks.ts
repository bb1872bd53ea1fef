import path from "node:path";
import { EXAMPLES, verdictsOf, type Laboratory } from "./laboratory.ts";
import { duration, Table, times } from "./table.ts";

/** Each flawed model, and the safe one nearest to it, with the flags that make it safe. */
type Pairs = Readonly<Record<string, string>>;

const CORPUS_PAIRS: Pairs = {
  "toy.pi": "toy.pi --sequential initiator",
  "daa-like-shared.pi": "daa-like.pi",
  "daa-sign-shared.pi": "daa-sign.pi",
  "pace-no-tags.pi": "pace-tags.pi",
  "pace-dec-fails.pi": "pace-tags.pi",
};

const EXAMPLE_PAIRS: Pairs = {
  "intro-deterministic.pi": "feldhofer.pi",
  "intro-unchecked.pi": "feldhofer.pi",
  "replay.pi": "feldhofer.pi",
  "toy-concurrent.pi": "toy-sequential.pi",
  "xor-two-tags.pi": "hash-lock.pi",
  "lak-xor.pi": "lak-fixed.pi",
  "bac-french.pi": "bac-uk.pi",
  "pace-dec-fails.pi": "pace-tags.pi",
  "pace-no-test.pi": "pace-tags.pi",
  "pace-no-tags.pi": "pace-tags.pi",
  "daa-like-many-issuers.pi": "daa-like.pi",
  "daa-sign-many-issuers.pi": "daa-sign.pi",
};

/** The time to the last report of a flawed model, against the time to prove its repair. */
export async function attackTimes(lab: Laboratory): Promise<void> {
  const headings = ["Flawed model".padEnd(34), "Verdict", "Process", "Safe variant".padEnd(30), "Process", "Ratio"];
  const table = new Table("Attacks, against the proof of the nearest safe variant", headings);
  const groups: [string, string, Pairs][] = [["examples", EXAMPLES, EXAMPLE_PAIRS]];
  if (lab.settings.corpus !== undefined) groups.push(["corpus", lab.corpusFile("ukano"), CORPUS_PAIRS]);
  const missed: string[] = [];
  let count = 0;
  for (const [group, folder, pairs] of groups) {
    for (const name of lab.selected(Object.keys(pairs))) {
      const [safeName, ...flags] = pairs[name].split(" ");
      const flawed = await lab.measure(path.join(folder, name));
      const safe = await lab.measure(path.join(folder, safeName), flags);
      const [verdict] = verdictsOf(flawed.report);
      const ratio = flawed.wall / safe.wall;
      table.row([`${group}/${name}`, verdict, duration(flawed.wall), pairs[name], duration(safe.wall), times(ratio)]);
      count++;
      if (verdict !== "attack" || (ratio > 3 && flawed.wall >= 2000)) missed.push(`${group}/${name}`);
    }
  }
  if (count === 0) return;
  const result = `${count - missed.length} of ${count}${missed.length > 0 ? `, not ${missed.join(", ")}` : ""}`;
  lab.targets.push({ measure: "Time to an attack", target: "within 3x, or 2 s", result, met: missed.length === 0 });
}
