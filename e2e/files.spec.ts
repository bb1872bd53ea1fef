import { readFileSync } from "node:fs";
import { exampleText, expect, test, type Workbench } from "./workbench.ts";

const clean = `(* Étiquette: déjà vu *)\n${exampleText("feldhofer.pi")}`;

const FILES = {
  "a byte-order mark": Buffer.from(`\uFEFF${clean}`),
  "UTF-16": Buffer.from(`\uFEFF${clean}`, "utf16le"),
  "big-endian UTF-16": Buffer.from(`\uFEFF${clean}`, "utf16le").swap16(),
  "Latin-1": Buffer.from(clean, "latin1"),
  CRLF: Buffer.from(clean.replaceAll("\n", "\r\n")),
  CR: Buffer.from(clean.replaceAll("\n", "\r")),
};

const PASTES = {
  "a byte-order mark": `\uFEFF${clean}`,
  CRLF: clean.replaceAll("\n", "\r\n"),
  CR: clean.replaceAll("\n", "\r"),
  tabs: clean.replaceAll("  ", "\t"),
  "no-break spaces": clean.replaceAll(" ", "\u00A0"),
  "zero-width marks": clean.replaceAll("(k", "(\u200Bk"),
  "accented identifiers": clean.replaceAll("challenge", "défi"),
  "curly primes": clean.replace(/\bnt\b/g, "n’"),
  ligatures: clean.replace(/\bnt\b/, "first").replace(/\bnt\b/g, "ﬁrst"),
};

async function openFile(workbench: Workbench, name: string, buffer: Buffer) {
  await workbench.button("Drafts").click();
  const chooser = workbench.page.waitForEvent("filechooser");
  await workbench.button("Open a file…").click();
  await (await chooser).setFiles({ name, mimeType: "application/octet-stream", buffer });
}

test("a file opens as the clean one would, however it was saved", async ({ page, workbench }) => {
  await workbench.open({ text: "" });
  for (const [form, bytes] of Object.entries(FILES)) {
    await openFile(workbench, `${form}.pi`, bytes);
    await expect(page.getByRole("heading", { name: `${form}.pi`, exact: true })).toBeVisible();
    await workbench.expectVerdict("Unlinkability", "proved");
    expect(await workbench.text(), form).toBe(clean);
  }
});

test("pasted text gives the clean file's result, whatever came with it", async ({ workbench }) => {
  await workbench.open();
  for (const [form, text] of Object.entries(PASTES)) {
    await test.step(form, async () => {
      await workbench.setText(text);
      await workbench.expectVerdict("Unlinkability", "proved");
    });
  }
});

test("a file that is not a model is refused, and the open model stays", async ({ page, workbench }) => {
  await workbench.open();
  await openFile(workbench, "paper.pi", Buffer.from("%PDF-1.7 ..."));
  await expect(page.locator(".notices").getByRole("alert")).toContainText("PDF");
  await openFile(workbench, "huge.pi", Buffer.alloc(5_000_000, " "));
  await expect(page.locator(".notices").getByRole("alert")).toContainText("too large");
  await expect(workbench.editor).toContainText("Feldhofer");
});

test("a model for another tool is recognised as such", async ({ workbench }) => {
  await workbench.open();
  await workbench.setText("theory Tags\nbegin\nbuiltins: hashing\nrule Send: [ Fr(~n) ] --> [ Out(~n) ]\nend\n");
  await expect(workbench.problems).toContainText("Tamarin");
});

test("a dropped file opens, and downloads unchanged under its name", async ({ page, workbench }) => {
  const text = exampleText("signed-diffie-hellman.pv");
  await workbench.open();
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "exchange.pv"));
    return transfer;
  }, text);
  await workbench.editor.dispatchEvent("drop", { dataTransfer });
  await expect(page.getByRole("heading", { name: "exchange.pv" })).toBeVisible();
  await workbench.button("Export").click();
  const download = page.waitForEvent("download");
  await workbench.button("Model as a file").click();
  expect((await download).suggestedFilename()).toBe("exchange.pv");
  expect(readFileSync(await (await download).path(), "utf8")).toBe(text);
});
