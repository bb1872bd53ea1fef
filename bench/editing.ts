import { readdirSync } from "node:fs";
import type { Browser, Page } from "@playwright/test";
import { ROOT } from "../scripts/bundle.ts";
import { withSite } from "./browser.ts";
import { EXAMPLES, type Laboratory } from "./laboratory.ts";
import { duration, median, megabytes, Table } from "./table.ts";

/** Milliseconds from the end of an edit to the last verdict. */
const AIMS: readonly [RegExp, number][] = [
  [/^(feldhofer|hash-lock|lak-fixed|bac-uk)/, 100],
  [/^pace/, 1000],
  [/^abcdh/, 5000],
];
/** Chromium reports only the tasks that are longer than this. */
const LONG_TASK_MILLISECONDS = 50;
const EDITS = 200;
/** Enough for the bounded caches to fill and the code to be compiled. */
const WARM_UP_EDITS = 50;
const TOLERATED_GROWTH = 0.1;

interface Probe {
  typedAt: number;
  finishedAt: number;
  longest: number;
}

declare const probe: Probe;

const PROBE = `
  window.probe = { typedAt: 0, finishedAt: 0, longest: 0 };
  addEventListener("keydown", () => (probe.typedAt = performance.now()), true);
  new MutationObserver(() => {
    if (document.querySelector("main").dataset.state === "finished") probe.finishedAt = performance.now();
  }).observe(document.querySelector("main"), { attributeFilter: ["data-state"] });
  new PerformanceObserver((list) => {
    for (const task of list.getEntries()) probe.longest = Math.max(probe.longest, task.duration);
  }).observe({ type: "longtask" });`;

/** Opens an example, with a first line for `edit` to work on. */
async function openExample(lab: Laboratory, browser: Browser, address: string, name: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
  page.setDefaultTimeout(lab.settings.limit * 1000);
  await page.goto(`${address}#example=${name}`);
  await page.locator('main[data-state="finished"]').waitFor();
  await page.locator(".monaco-editor").first().click();
  await page.evaluate(PROBE);
  await page.keyboard.press("ControlOrMeta+Home");
  await page.keyboard.insertText("const unused: bitstring.\n");
  await page.keyboard.press("ControlOrMeta+Home");
  for (let i = 0; i < "const unused".length; i++) await page.keyboard.press("ArrowRight");
  await edit(page, "x");
  await page.evaluate(() => (probe.longest = 0));
  return page;
}

/** Types at the end of the constant's name, and gives the time from the last key to the last verdict. */
async function edit(page: Page, keys: string): Promise<number> {
  await page.keyboard.type(keys, { delay: 60 });
  await page.waitForFunction(() => probe.finishedAt > probe.typedAt, undefined, { polling: 100 });
  return page.evaluate(() => probe.finishedAt - probe.typedAt);
}

async function medianEdit(lab: Laboratory, page: Page, keys: string): Promise<number> {
  const waits: number[] = [];
  for (let run = 0; run < lab.settings.runs; run++) waits.push(await edit(page, keys));
  return median(waits);
}

export async function editLatency(lab: Laboratory): Promise<void> {
  const missed: string[] = [];
  let longest = 0;
  await withSite(lab, { root: ROOT }, async (browser, address) => {
    const headings = ["Example".padEnd(28), "New meaning", "Same meaning", "Aim", "Longest task"];
    const table = new Table("From the end of an edit to the last verdict, in the workbench", headings);
    // The edit is to a declaration of the pi calculus.
    for (const name of lab.selected(readdirSync(EXAMPLES).filter((file) => /\.p[iv]$/.test(file)))) {
      const page = await openExample(lab, browser, address, name);
      const changed = await medianEdit(lab, page, "abc");
      const unchanged = await medianEdit(lab, page, " ");
      const task = await page.evaluate(() => probe.longest);
      await page.close();
      const aim = AIMS.find(([pattern]) => pattern.test(name))?.[1];
      if (aim !== undefined && changed > aim) missed.push(name);
      longest = Math.max(longest, task);
      table.row([name, duration(changed), duration(unchanged), aim ? duration(aim) : "", describeTask(task)]);
    }
  });
  const result = missed.length === 0 ? "all within their aim" : `not ${missed.join(", ")}`;
  lab.targets.push(
    { measure: "Edit to last verdict", target: "100 ms, 1 s, 5 s", result, met: missed.length === 0 },
    {
      measure: "Longest task while typing",
      target: "50 ms at most",
      result: describeTask(longest),
      met: longest === 0,
    },
  );
}

function describeTask(milliseconds: number): string {
  return milliseconds === 0 ? `< ${LONG_TASK_MILLISECONDS} ms` : duration(milliseconds);
}

export async function memoryOverEdits(lab: Laboratory): Promise<void> {
  await withSite(lab, { root: ROOT }, async (browser, address) => {
    const table = new Table("Heap of the page and its workers, after collection, while BAC is edited", [
      "Edits",
      "Heap",
    ]);
    const page = await openExample(lab, browser, address, "bac-uk.pi");
    const sizes: number[] = [];
    for (let count = 1; count <= WARM_UP_EDITS + EDITS; count++) {
      await edit(page, String(count % 10));
      if (count % WARM_UP_EDITS !== 0) continue;
      sizes.push(await liveHeap(browser));
      table.row([count, megabytes(sizes[sizes.length - 1])]);
    }
    const [first, last] = [sizes[0], sizes[sizes.length - 1]];
    lab.targets.push({
      measure: `Heap over ${EDITS} edits`,
      target: `no growth (within ${TOLERATED_GROWTH * 100}%)`,
      result: `${megabytes(first)} to ${megabytes(last)}`,
      met: last <= first * (1 + TOLERATED_GROWTH),
    });
  });
}

interface HeapUsage {
  readonly usedSize: number;
}

/** Playwright has no protocol session for a worker, so the browser's own relays the messages. */
async function liveHeap(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const waiting: ((result: HeapUsage) => void)[] = [];
  session.on("Target.receivedMessageFromTarget", ({ message }) => {
    // Events come this way too, and have no id.
    const { id, result } = JSON.parse(message) as { id?: number; result: HeapUsage };
    if (id !== undefined) waiting[id](result);
  });
  const ask = (sessionId: string, method: string): Promise<HeapUsage> =>
    new Promise((resolve, reject) => {
      const message = JSON.stringify({ id: waiting.push(resolve) - 1, method });
      session.send("Target.sendMessageToTarget", { sessionId, message }).catch(reject);
    });
  let bytes = 0;
  for (const { type, targetId } of (await session.send("Target.getTargets")).targetInfos) {
    if (type !== "page" && type !== "worker") continue;
    const { sessionId } = await session.send("Target.attachToTarget", { targetId, flatten: false });
    await ask(sessionId, "HeapProfiler.collectGarbage");
    bytes += (await ask(sessionId, "Runtime.getHeapUsage")).usedSize;
  }
  await session.detach();
  return bytes;
}
