import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, expect, it } from "vitest";
import { readSettings } from "../soak/settings.ts";
import { runOrders } from "../soak/supervision.ts";
import { Tally } from "../soak/tally.ts";
import { DEFAULT_BUDGET, drawTrial } from "../soak/trials.ts";

const folder = mkdtempSync(path.join(tmpdir(), "sosie-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** The tally of the first models of `queries`, checked by a child that treats each order as `onOrder` says. */
async function supervise(name: string, onOrder: string, count: number, seconds: number): Promise<Tally> {
  const program = path.join(folder, `${name}.mjs`);
  writeFileSync(program, `process.on("message", ({ index }) => { ${onOrder} });`);
  const order = { family: "queries", seed: 1, budget: DEFAULT_BUDGET, models: [] } as const;
  const orders = Array.from({ length: count }, (_, index) => ({ ...order, index }));
  const tally = new Tally();
  await runOrders(program, orders.values(), seconds, (result) => tally.add(result));
  return tally;
}

it("stops a check that never ends, names its model, and goes on with the next", async () => {
  const tally = await supervise("endless", "for (;;);", 2, 0.2);
  expect(tally.stopped).toMatchObject([0, 1].map((index) => ({ index, text: drawTrial("queries", 1, index).text })));
  expect(tally.failures).toEqual([]);
  expect(tally.summary()).toContain("Models stopped at the time cap: 2");
});

it("counts a child that dies as a crash, keeps what it had found, and goes on with the next model", async () => {
  const onOrder = `
    const result = { judgements: [{ kind: "secrecy", verdict: "proved" }], failures: [], undecided: [] };
    process.send({ result, isFinal: index !== 1 }, () => index === 1 && process.exit(7));`;
  const tally = await supervise("dying", onOrder, 3, 3600);
  expect(tally.failures).toMatchObject([{ kind: "crash", index: 1, message: "it ended with 7" }]);
  expect([tally.models, tally.count("secrecy", "proved"), tally.stopped]).toEqual([3, 3, []]);
});

it("reads a number for each family, and one for the others", () => {
  const { count, from } = readSettings(["--family", "all", "--count", "10,queries=200"]);
  expect([count("queries"), count("shapes"), from("shapes")]).toEqual([200, 10, 0]);
  expect(() => readSettings(["--count", "querys=3"])).toThrow("--count names querys");
  expect(() => readSettings(["--cap", "0"])).toThrow("at least 1");
});
