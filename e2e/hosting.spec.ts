import type { Page } from "@playwright/test";
import { encodeLink } from "../src/ui/sharing/link.ts";
import { newScene } from "../src/ui/workspace/scene.ts";
import { test } from "./site.ts";
import { exampleText, expect } from "./workbench.ts";

const isMonaco = (file: string) => /^assets\/editor-.*\.js$/.test(file);
const storedOffline = (page: Page) =>
  expect.poll(() => page.evaluate(() => !!navigator.serviceWorker.controller)).toBe(true);

test("works from a sub-path, and gives its first verdict within 1.2 MB", async ({ page, workbench, site }) => {
  // The editor and the copy for offline use are asked for after the verdict. Holding them back shows it needs neither.
  const { promise: released, resolve: release } = deferred();
  site.intercept = async (file, content) =>
    isMonaco(file) || file === "sw.js" ? released.then(() => content) : content;
  await page.goto(site.url);
  await workbench.expectVerdict("Unlinkability", "proved");
  expect([...site.sent.values()].reduce((sum, bytes) => sum + bytes)).toBeLessThan(1_200_000);
  release();
  await expect(workbench.editor).toContainText("Feldhofer");
  await storedOffline(page);
  expect([...site.sent.keys()].filter(isMonaco)).toHaveLength(1);
  expect(site.missed).toEqual([]);
});

test("shows a shared attack, and takes edits, before Monaco has loaded", async ({ page, workbench, site }) => {
  const { promise: released, resolve: release } = deferred();
  site.intercept = async (file, content) => (isMonaco(file) ? released.then(() => content) : content);
  const text = exampleText("bac-french.pi");
  await page.goto(`${site.url}#${encodeLink({ ...newScene("Shared", text), view: "attack", step: 3 })}`);
  await expect(workbench.view).toContainText(/Step 3 of/i);
  await expect(page.locator(".monaco-editor")).toHaveCount(0);
  await page.getByRole("textbox", { name: "The model’s text" }).fill(`(* early *)\n${text}`);
  release();
  await expect(page.locator(".monaco-editor")).toBeVisible();
  expect(await workbench.text()).toBe(`(* early *)\n${text}`);
});

test("works offline after one visit, the parts not yet used included", async ({ page, workbench, site }) => {
  await page.goto(site.url);
  await storedOffline(page);
  site.unplugged = true;
  await page.goto("about:blank");
  await page.goto(`${site.url}#example=bac-french.pi`);
  await workbench.expectVerdict("Unlinkability", "attack");
  await expect(workbench.editor).toContainText("Title:");
  await workbench.button("Lessons").click();
  await expect(page.getByRole("dialog")).toContainText(/replay/i);
});

test("offers a new release, and keeps the draft through it", async ({ page, workbench, site }) => {
  await page.goto(site.url);
  await storedOffline(page);
  site.intercept = (file, content) => {
    if (file === "sw.js") return String(content).replace('"version":"', '"version":"next');
    return file === "index.html" ? String(content).replace("<body>", '<body id="next">') : content;
  };
  await page.reload();
  await expect(workbench.button("Update now")).toBeVisible();
  await expect(page.locator("#next")).toHaveCount(0);
  await workbench.setText("(* unsaved a moment ago *)");
  await workbench.button("Update now").click();
  await expect(page.locator("#next")).toHaveCount(1);
  await expect(workbench.editor).toContainText("unsaved a moment ago");
});

test("survives a part of the page that fails to load, with the text", async ({ page, workbench, site }) => {
  site.intercept = (file, content) => (file.includes("PlayTab") && file.endsWith(".js") ? "broken(" : content);
  await page.goto(site.url);
  await workbench.tab("Play");
  await expect(page.getByRole("alert")).toContainText("Your model is safe");
  expect(await workbench.text()).toBe(exampleText("feldhofer.pi"));
  await workbench.tab("Results");
  await expect(workbench.view).toContainText("Messages give nothing away");
});

test("has a security policy that stops inline scripts", async ({ page, baseURL }) => {
  await page.goto(baseURL!);
  const ran = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement("script"), { text: "document.body.id = 'ran'" }));
    return document.body.id === "ran";
  });
  expect(ran).toBe(false);
  await expect(page.locator("meta[http-equiv=Content-Security-Policy]")).toHaveAttribute(
    "content",
    /^default-src 'none'/,
  );
});

function deferred() {
  let resolve = () => {};
  const promise = new Promise<void>((settle) => (resolve = settle));
  return { promise, resolve };
}
