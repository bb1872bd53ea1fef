import { readFileSync } from "node:fs";
import path from "node:path";
import type { Browser } from "@playwright/test";
import type { Report, VerifyOptions } from "../src/index.ts";
import type { Engine } from "../src/workers/client.ts";
import { withSite } from "./browser.ts";
import { SIGNIFICANT_MILLISECONDS, type EncodedEntry } from "./corpus.ts";
import { EXAMPLES, verdictsOf, type Laboratory } from "./laboratory.ts";
import { duration, geometricMean, median, Table, times } from "./table.ts";

interface Job {
  readonly file: string;
  readonly as: "privacy" | "queries";
}

const HEAVY_EXAMPLES = ["pace-tags.pi", "daa-join.pi", "abcdh.pi"];
const EDITS = 4;

/** The encoded files that ProVerif finishes in over a second, and the models behind all its slow ones. */
function jobs(lab: Laboratory): Job[] {
  if (lab.settings.corpus === undefined) {
    return lab.selected(HEAVY_EXAMPLES).map((name) => ({ file: path.join(EXAMPLES, name), as: "privacy" }));
  }
  const expected = lab.expected<EncodedEntry>("encoded");
  const slow = Object.keys(expected).filter(
    (name) => (expected[name].proverifSeconds ?? Infinity) * 1000 > SIGNIFICANT_MILLISECONDS,
  );
  const models = [...new Set(slow.map((name) => name.replace(/\.(fo|wa)\.pv$/, ".pi")))];
  const finished = slow.filter((name) => expected[name].verdicts !== null);
  return [
    ...lab.selected(models).map((name): Job => ({ file: lab.corpusFile("ukano", name), as: "privacy" })),
    ...lab.selected(finished).map((name): Job => ({ file: lab.corpusFile("encoded", name), as: "queries" })),
  ];
}

/** The model as it would be after a few edits, none of whose results can be reused. */
function editsOf(file: string): string[] {
  const text = readFileSync(file, "utf8");
  return Array.from({ length: EDITS }, (_, i) => `const unused${i}: bitstring. ${text}`);
}

/** One after another, in a new worker whose code has loaded. */
async function verifyInWorker(
  browser: Browser,
  address: string,
  texts: readonly string[],
  options: VerifyOptions,
): Promise<Report[]> {
  const page = await browser.newPage();
  await page.addInitScript('Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 })');
  await page.goto(address);
  const reports = await page.evaluate(
    async (job) => {
      const { engine } = window as unknown as { engine: Engine };
      await engine.verify("", {}).done;
      const done: Report[] = [];
      for (const text of job.texts) done.push(await engine.verify(text, job.options).done);
      return done;
    },
    { texts, options },
  );
  await page.close();
  return reports;
}

/** The first verification is cold: Node has bytecode from the build, and Chromium has none. The last is warm. */
const STATES = { cold: 0, warm: EDITS - 1 };

/** The same verifications on one thread, in Chromium's worker and under Node. */
export async function workerAgainstNode(lab: Laboratory): Promise<void> {
  const harness = {
    root: path.join(import.meta.dirname, "harness"),
    configFile: false,
    worker: { format: "es" },
  } as const;
  const states = Object.entries(STATES).map(([name, edit]) => ({ name, edit, ratios: [] as number[] }));
  await withSite(lab, harness, async (browser, address) => {
    const headings = states.flatMap(({ name }) => [`Node, ${name}`, "Chromium", "Ratio"]);
    const title = `Chromium ${browser.version()}'s worker against Node, one thread`;
    const table = new Table(title, ["File".padEnd(24), "Verdicts", ...headings]);
    for (const { file, as } of jobs(lab)) {
      const texts = editsOf(file);
      const args = [...texts.map((text, i) => lab.write(`edit-${i}.pv`, text)), "--as", as, "--threads", "1"];
      const node: Report[][] = [];
      const worker: Report[][] = [];
      for (let run = 0; run < lab.settings.runs; run++) {
        node.push((await lab.runProgram<{ files: Report[] }>(args)).output.files);
        worker.push(await verifyInWorker(browser, address, texts, { as, timeout: lab.settings.limit }));
      }
      const isSame = verdictsOf(node[0][0]).join() === verdictsOf(worker[0][0]).join();
      const cells = states.flatMap(({ edit, ratios }) => {
        const [inNode, inWorker] = [node, worker].map((runs) => median(runs.map((run) => run[edit].milliseconds)));
        ratios.push(isSame ? inWorker / inNode : Infinity);
        return [duration(inNode), duration(inWorker), times(inWorker / inNode)];
      });
      table.row([path.basename(file), isSame ? "same" : "DIFFER", ...cells]);
    }
  });
  for (const { name, ratios } of states.filter((state) => state.ratios.length > 0)) {
    lab.targets.push({
      measure: `Chromium's worker against Node, ${name}`,
      target: "within 1.3x",
      result: `mean ${times(geometricMean(ratios))}, worst ${times(Math.max(...ratios))}`,
      met: geometricMean(ratios) <= 1.3,
    });
  }
}
