import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, type Workbench } from "./workbench.ts";

const folder = process.env.SOSIE_CORPUS && join(process.env.SOSIE_CORPUS, "ukano");
const expected: Record<string, { unlinkability: string; anonymity?: string }> = folder
  ? JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"))
  : {};

/** Published as an attack, but strangers imitate it: `test/ukanoCorpus.test.ts` shows how. */
const DISPUTED = "pace-dec-fails.pi";

async function paste(workbench: Workbench, file: string) {
  await workbench.open({ text: "" });
  await workbench.setText(readFileSync(join(folder!, file), "utf8"));
}

test(`${DISPUTED} is shown to link only if sessions can be told apart`, async ({ workbench }) => {
  test.skip(!folder, "SOSIE_CORPUS is not set");
  await paste(workbench, DISPUTED);
  await workbench.expectVerdict("Unlinkability", "inconclusive");
  await workbench.tab("Attack");
  await expect(workbench.view).toContainText("which session answers");
});

for (const [file, { unlinkability, anonymity }] of Object.entries(expected).filter(([name]) => name !== DISPUTED)) {
  test(`${file}, pasted into the page, gets its expected verdict`, async ({ workbench }) => {
    await paste(workbench, file);
    await workbench.expectVerdict("Unlinkability", unlinkability);
    if (anonymity) await workbench.expectVerdict("Anonymity", anonymity);
  });
}
