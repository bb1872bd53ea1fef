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

/** In a new worker, whose code has loaded but is as cold as a new process's. */
async function verifyInWorker(
  browser: Browser,
  address: string,
  text: string,
  options: VerifyOptions,
): Promise<Report> {
  const page = await browser.newPage();
  await page.addInitScript('Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 })');
  await page.goto(address);
  const report = await page.evaluate(
    async (job) => {
      const { engine } = window as unknown as { engine: Engine };
      await engine.verify("", {}).done;
      return engine.verify(job.text, job.options).done;
    },
    { text, options },
  );
  await page.close();
  return report;
}

/** The same verification on one thread, in Chromium's worker and under Node. */
export async function workerAgainstNode(lab: Laboratory): Promise<void> {
  const harness = {
    root: path.join(import.meta.dirname, "harness"),
    configFile: false,
    worker: { format: "es" },
  } as const;
  const ratios: number[] = [];
  await withSite(lab, harness, async (browser, address) => {
    const headings = ["File".padEnd(24), "Verdicts", "Node", "Chromium", "Ratio"];
    const table = new Table(`Chromium ${browser.version()}'s worker against Node, one thread`, headings);
    for (const { file, as } of jobs(lab)) {
      const node: Report[] = [];
      const worker: Report[] = [];
      for (let run = 0; run < lab.settings.runs; run++) {
        node.push((await lab.runProgram<Report>([file, "--as", as, "--threads", "1"])).output);
        worker.push(
          await verifyInWorker(browser, address, readFileSync(file, "utf8"), { as, timeout: lab.settings.limit }),
        );
      }
      const [inNode, inWorker] = [node, worker].map((runs) => median(runs.map(({ milliseconds }) => milliseconds)));
      const isSame = verdictsOf(node[0]).join() === verdictsOf(worker[0]).join();
      ratios.push(isSame ? inWorker / inNode : Infinity);
      table.row([
        path.basename(file),
        isSame ? "same" : "DIFFER",
        duration(inNode),
        duration(inWorker),
        times(inWorker / inNode),
      ]);
    }
  });
  if (ratios.length === 0) return;
  const result = `mean ${times(geometricMean(ratios))}, worst ${times(Math.max(...ratios))}`;
  lab.targets.push({
    measure: "Chromium's worker against Node",
    target: "within 1.3x",
    result,
    met: geometricMean(ratios) <= 1.3,
  });
}
