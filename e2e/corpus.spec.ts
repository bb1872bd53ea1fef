import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, type Workbench } from "./workbench.ts";

type Expected = Record<string, { unlinkability: string; anonymity?: string }>;

const SHAPES = "test/cases/shapes";
const UKANO = process.env.SOSIE_CORPUS && join(process.env.SOSIE_CORPUS, "ukano");

/** Published as an attack, which it is for an attacker who tells sessions apart. */
const DISGUISED = "pace-dec-fails.pi";

/** The verdicts on the model before are gone first. */
async function paste(workbench: Workbench, file: string) {
  await workbench.setText("");
  await expect(workbench.verdicts).toContainText("1 error");
  await workbench.setText(readFileSync(file, "utf8"));
}

async function pasteEach(workbench: Workbench, folder: string, then?: () => Promise<void>) {
  const expected: Expected = JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"));
  await workbench.open();
  for (const [file, { unlinkability, anonymity }] of Object.entries(expected)) {
    if (file === DISGUISED) continue;
    await test.step(file, async () => {
      await paste(workbench, join(folder, file));
      await workbench.expectVerdict("Unlinkability", unlinkability);
      if (anonymity) await workbench.expectVerdict("Anonymity", anonymity);
      await then?.();
    });
  }
}

test("each shape of protocol, pasted in, gets its verdicts, an honest run and Play", async ({ workbench, page }) => {
  test.slow();
  await pasteEach(workbench, SHAPES, async () => {
    await workbench.tab("Honest run");
    await expect(workbench.view.locator(".chart-arrow").first()).toBeAttached();
    await workbench.tab("Play");
    await expect(page.getByRole("group", { name: "Start a session" }).getByRole("button").first()).toBeVisible();
    await workbench.tab("Results");
  });
});

test("each of the paper's models, pasted in, gets its published verdicts", async ({ workbench }) => {
  test.skip(!UKANO, "SOSIE_CORPUS is not set");
  test.slow();
  await pasteEach(workbench, UKANO!);
});

test(`${DISGUISED} is an attack one click after it is shown to be disguised`, async ({ workbench }) => {
  test.skip(!UKANO, "SOSIE_CORPUS is not set");
  await workbench.open({ text: "" });
  await paste(workbench, join(UKANO!, DISGUISED));
  await workbench.expectVerdict("Unlinkability", "inconclusive");
  await workbench.tab("Attack");
  await expect(workbench.view).toContainText("which session answers");
  await workbench.button("Let the attacker tell sessions apart").click();
  await workbench.expectVerdict("Unlinkability", "attack");
});
