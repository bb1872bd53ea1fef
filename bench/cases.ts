import { readFileSync } from "node:fs";
import path from "node:path";
import { ROOT } from "../scripts/bundle.ts";
import { verdictsOf, type Laboratory } from "./laboratory.ts";
import { duration, megabytes, Table } from "./table.ts";

/** The folders of `test/cases`, and the seconds that each of their models may take. */
const ALLOWED_SECONDS: Readonly<Record<string, number>> = { shapes: 2, attacks: 5, language: 2, theories: 5 };
const ALLOWED_BYTES = 512 * 2 ** 20;

/** The project's own small models: each must get its verdicts, in time and in little memory. */
export async function caseTimes(lab: Laboratory): Promise<void> {
  const table = new Table("The cases", ["Model".padEnd(40), "Verdicts".padEnd(16), "Process", "Memory"]);
  for (const [folder, seconds] of Object.entries(ALLOWED_SECONDS)) {
    const fileOf = (name: string): string => path.join(ROOT, "test/cases", folder, name);
    const expected = JSON.parse(readFileSync(fileOf("expected.json"), "utf8")) as Record<string, object>;
    const results: { wall: number; peakBytes: number; isRight: boolean }[] = [];
    for (const name of lab.selected(Object.keys(expected))) {
      const { report, wall, peakBytes } = await lab.measure(fileOf(name));
      const verdicts = verdictsOf(report).join(", ");
      table.row([`${folder}/${name}`, verdicts, duration(wall), megabytes(peakBytes)]);
      results.push({ wall, peakBytes, isRight: verdicts === Object.values(expected[name]).flat().join(", ") });
    }
    if (results.length === 0) continue;
    const [wall, bytes] = [
      Math.max(...results.map((one) => one.wall)),
      Math.max(...results.map((one) => one.peakBytes)),
    ];
    const right = results.filter(({ isRight }) => isRight).length;
    lab.targets.push({
      measure: `The cases in ${folder}`,
      target: `each in ${seconds} s and 512 MB`,
      result: `${right} of ${results.length} right, at most ${duration(wall)} and ${megabytes(bytes)}`,
      met: right === results.length && wall <= seconds * 1000 && bytes <= ALLOWED_BYTES,
    });
  }
}
