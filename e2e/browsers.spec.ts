import { unzipSync } from "fflate";
import { readFileSync } from "node:fs";
import { expect, test, type Workbench } from "./workbench.ts";

// What other browsers lack or do differently, imitated in Chromium.

test("without popovers, as in Safari 16, menus open and close", async ({ page, workbench }) => {
  await page.addInitScript(() => {
    for (const name of ["showPopover", "hidePopover", "togglePopover", "popover"]) delete HTMLElement.prototype[name];
    const { setAttribute } = Element.prototype;
    Element.prototype.setAttribute = function (name, value) {
      if (!name.startsWith("popover")) setAttribute.call(this, name, value);
    };
  });
  await workbench.openExample("feldhofer.pi");
  await workbench.expectVerdict("Unlinkability", "proved");
  await workbench.button("Settings").click();
  await workbench.button("Dark").click();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  await page.keyboard.press("Escape");
  await expect(workbench.button("Dark")).toHaveCount(0);
  await expect(workbench.button("Settings")).toBeFocused();
  await workbench.button("frame opacity").click();
  await expect(page.locator(".definition")).toBeInViewport({ ratio: 1 });
  await page.getByRole("heading", { name: "Sosie" }).click();
  await expect(page.locator(".definition")).toHaveCount(0);
});

test("an older browser gets a plain message", async ({ page, workbench }) => {
  await page.addInitScript(() => delete Array.prototype.toSorted);
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText(/too old.*Safari or iPadOS 16\.4, Firefox 115/);
  await expect(workbench.verdicts).toHaveCount(0);
});

async function downloaded(workbench: Workbench, button: string) {
  const [download] = await Promise.all([workbench.page.waitForEvent("download"), workbench.button(button).click()]);
  return readFileSync(await download.path());
}

async function choose(workbench: Workbench, button: string, buffer: Buffer) {
  const [chooser] = await Promise.all([workbench.page.waitForEvent("filechooser"), workbench.button(button).click()]);
  expect(await chooser.element().getAttribute("accept")).toBeNull();
  await chooser.setFiles({ name: "saved.json", mimeType: "application/json", buffer });
}

test("both encodings come in one download", async ({ workbench }) => {
  await workbench.openExample("feldhofer.pi");
  await workbench.button("Export").click();
  const files = unzipSync(await downloaded(workbench, "Encodings for ProVerif"));
  expect(Object.keys(files)).toEqual(["feldhofer.fo.pv", "feldhofer.wa.pv"]);
  expect(Buffer.from(files["feldhofer.wa.pv"]).toString()).toContain("query");
});

test("where storage may be erased the page says so, and one file brings all back", async ({ page, workbench }) => {
  await page.addInitScript(() => navigator.storage && (navigator.storage.persist = async () => false));
  await workbench.open();
  await page.evaluate(() => localStorage.setItem("sosie.lessons.1", '{"replay":1}'));
  await workbench.setText("(* my homework *)");
  await workbench.button("Keep a copy").click();
  await expect(page.getByText("has not promised to keep")).toBeVisible();
  const saved = await downloaded(workbench, "Save all to a file");

  await page.evaluate(() => localStorage.clear());
  await workbench.open();
  await workbench.button("Drafts").click();
  const dialog = page.getByRole("dialog");
  await choose(workbench, "Restore from a file…", saved.subarray(0, -9));
  await expect(dialog.getByRole("alert")).toContainText("cut short or damaged. Nothing was changed.");
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
  await choose(workbench, "Restore from a file…", saved);
  await expect(dialog.getByRole("status")).toContainText("Restored 1 draft");
  await workbench.expectAccessible();
  await dialog.locator(".draft").click();
  await expect(workbench.editor).toContainText("my homework");
  expect(await page.evaluate(() => localStorage.getItem("sosie.lessons.1"))).toBe('{"replay":1}');
});
