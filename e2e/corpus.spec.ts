import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "./workbench.ts";

const folder = process.env.SOSIE_CORPUS && join(process.env.SOSIE_CORPUS, "ukano");
const expected: Record<string, { unlinkability: string; anonymity?: string }> = folder
  ? JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"))
  : {};

for (const [file, { unlinkability, anonymity }] of Object.entries(expected)) {
  test(`${file}, pasted into the page, gets its published verdict`, async ({ workbench }) => {
    await workbench.open({ text: "" });
    await workbench.setText(readFileSync(join(folder!, file), "utf8"));
    await workbench.expectVerdict("Unlinkability", unlinkability);
    if (anonymity) await workbench.expectVerdict("Anonymity", anonymity);
  });
}
