import type { Page } from "@playwright/test";
import { encodeLink } from "../src/scenes/link.ts";
import { newScene } from "../src/scenes/scene.ts";
import { test } from "./site.ts";
import { exampleText, expect, Workbench } from "./workbench.ts";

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
  await expect(workbench.editor).toContainText("Tag, Reader share k");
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

test("a tab keeps its release through two updates, and no longer than it is open", async ({ page, context, site }) => {
  // Later releases neither have nor store the first one's Play, and the host has only the latest.
  const publish = (version: string) => {
    site.intercept = (file, content) => {
      if (file.includes("PlayTab")) return "gone(";
      if (file !== "sw.js") return content;
      return String(content)
        .replace('"version":"', `"version":"${version}`)
        .replace(/"assets\/PlayTab[^"]*",/g, "");
    };
  };
  const releases = (tab: Page) => tab.evaluate(async () => (await caches.keys()).length);
  const fetchUpdate = (tab: Page) =>
    tab.evaluate(async () => {
      const { installing } = (await (await navigator.serviceWorker.ready).update()) as ServiceWorkerRegistration;
      while (installing?.state === "installing") await new Promise((resolve) => setTimeout(resolve, 50));
    });
  await page.goto(`${site.url}#example=feldhofer.pi`);
  await storedOffline(page);
  const other = new Workbench(await context.newPage());
  await other.page.goto(site.url);
  await expect(other.editor).toBeVisible();
  for (const version of ["second", "third"]) {
    publish(version);
    await fetchUpdate(other.page);
  }
  await Promise.all([other.page.waitForEvent("load"), other.button("Update now").click()]);
  await other.settled();

  await page.bringToFront();
  await page.getByRole("tab", { name: "Play" }).click();
  await expect(page.getByRole("tabpanel")).toContainText("You are the attacker");
  await page.close();
  await expect.poll(async () => (await other.page.reload(), releases(other.page))).toBe(1);
});

test("survives a part of the page that fails to load, with the text", async ({ page, workbench, site }) => {
  site.intercept = (file, content) => (file.includes("PlayTab") && file.endsWith(".js") ? "broken(" : content);
  await page.goto(site.url);
  await workbench.tab("Play");
  await expect(page.getByRole("alert")).toContainText("Your model is safe");
  expect(await workbench.text()).toBe(exampleText("challenge-response.AnB"));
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
