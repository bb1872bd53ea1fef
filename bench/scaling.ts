import { readFileSync } from "node:fs";
import path from "node:path";
import { macChain, withMoreDeclarations } from "./families.ts";
import { EXAMPLES, verdictsOf, type Laboratory, type Measurement } from "./laboratory.ts";
import { duration, megabytes, Table, times } from "./table.ts";

const LENGTHS = [2, 4, 8, 16];
/** Doubling the length multiplies a polynomial's value by at most 2 to its degree; an exponential's is squared. */
const HIGHEST_DEGREE = 5;

const HEADINGS = ["Verdict     ", "Engine", "Memory", "Generated"];

const isProved = ({ report }: Measurement): boolean => verdictsOf(report)[0] === "proved";

function cells({ report, engine, peakBytes }: Measurement): (string | number)[] {
  return [verdictsOf(report)[0] ?? "error", duration(engine), megabytes(peakBytes), report.counts?.generated ?? ""];
}

/** How the time grows with the length of a protocol, and with the size of its theory. */
export async function scaling(lab: Laboratory): Promise<void> {
  const table = new Table("A chain of authenticated messages", ["Messages", ...HEADINGS, "Degree"]);
  const results: Measurement[] = [];
  const degrees: number[] = [];
  for (const length of LENGTHS) {
    const result = await lab.measure(lab.write(`chain-${length}.pi`, macChain(length)));
    const before = results.at(-1);
    if (before !== undefined) degrees.push(Math.log2(result.engine / before.engine));
    results.push(result);
    table.row([length, ...cells(result), degrees.at(-1)?.toFixed(1) ?? ""]);
  }
  lab.targets.push({
    measure: `Time for ${LENGTHS.join(", ")} messages`,
    target: `degree ${HIGHEST_DEGREE} at most`,
    result: `degree ${Math.max(...degrees).toFixed(1)}`,
    met: results.every(isProved) && Math.max(...degrees) <= HIGHEST_DEGREE,
  });

  const sizes = new Table("BAC with more declarations and rules", ["Factor", ...HEADINGS]);
  const text = readFileSync(path.join(EXAMPLES, "bac-uk.pi"), "utf8");
  const [plain, enlarged] = [
    await lab.measure(lab.write("bac-1.pi", text)),
    await lab.measure(lab.write("bac-10.pi", withMoreDeclarations(text, 10))),
  ];
  sizes.row([1, ...cells(plain)]);
  sizes.row([10, ...cells(enlarged)]);
  const ratio = enlarged.engine / plain.engine;
  const met = isProved(enlarged) && ratio <= 15;
  lab.targets.push({
    measure: "10x the declarations of BAC",
    target: "15x the time at most",
    result: times(ratio),
    met,
  });
}
