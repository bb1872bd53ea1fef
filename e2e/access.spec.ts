import type { Page } from "@playwright/test";
import { exampleText, expect, test } from "./workbench.ts";

const TABS = ["Results", "Honest run", "Idealisation", "Attack", "Play", "Internals"];

for (const colorScheme of ["light", "dark"] as const) {
  test.describe(`in the ${colorScheme} theme`, () => {
    test.use({ colorScheme });
    test.slow();

    test("axe finds no serious fault on any view", async ({ page, workbench }) => {
      await workbench.openExample("toy-concurrent.pi");
      await expect(page.locator("html")).toHaveAttribute("data-theme", colorScheme);
      await expect(workbench.editor).toBeVisible();
      for (const tab of TABS) {
        await workbench.tab(tab);
        await expect(page.locator(".icon-spinner")).toHaveCount(0);
        await workbench.expectAccessible();
      }
    });

    test("nor on proofs, queries, derivations, encodings and errors", async ({ page, workbench }) => {
      await workbench.open();
      await workbench.expectAccessible();
      await workbench.tab("Internals");
      await workbench.button("ProVerif encodings").click();
      await expect(workbench.button("feldhofer.fo.pv")).toBeVisible();
      await workbench.expectAccessible();
      await workbench.openExample("needham-schroeder.pv");
      await workbench.expectAccessible();
      await workbench.tab("Internals");
      await workbench.button("Derivation").click();
      await workbench.expectAccessible();
      await workbench.open({ text: exampleText("feldhofer.pi").replace("out(cr, nr)", "out(cr, nrr)") });
      await expect(page.locator(".squiggly-error")).toBeVisible();
      await workbench.expectAccessible();
    });

    test("nor in any dialog or menu", async ({ page, workbench }) => {
      await workbench.open();
      await workbench.setText(`(* edited *)\n${exampleText("feldhofer.pi")}`);
      await workbench.expectVerdict("Unlinkability", "proved");
      for (const name of ["Examples", "Lessons", "Drafts", "Export", "Settings", "frame opacity"]) {
        await workbench.button(name).click();
        await expect(page.locator("dialog[open], :popover-open")).toBeVisible();
        await expect(page.locator(".icon-spinner")).toHaveCount(0);
        await workbench.expectAccessible();
        await page.keyboard.press("Escape");
        await expect(workbench.button(name)).toBeFocused();
      }
    });
  });
}

async function tabTo(page: Page, selector: string) {
  const reached = () => page.evaluate((wanted) => document.activeElement?.matches(wanted), selector);
  for (let presses = 0; presses < 60 && !(await reached()); presses++) await page.keyboard.press("Tab");
  expect(await reached(), selector).toBe(true);
}

test("the keyboard alone opens an example, passes through the editor and steps an attack", async ({
  page,
  workbench,
}) => {
  await workbench.open();
  await expect(workbench.editor).toBeVisible();
  await tabTo(page, "nav button");
  await page.keyboard.press("Enter");
  await tabTo(page, "[type=search]");
  await page.keyboard.type("bac-french");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await workbench.expectVerdict("Unlinkability", "attack");

  await tabTo(page, ".monaco-editor *");
  await page.keyboard.press("End");
  await page.keyboard.press("Tab");
  await expect(page.getByText("Saved as a draft")).toBeVisible();
  await page.keyboard.press("Escape");
  await tabTo(page, "[role=tab]");
  const tabs = await page.getByRole("tab").allInnerTexts();
  for (let presses = 0; presses < tabs.indexOf("Attack"); presses++) await page.keyboard.press("ArrowRight");
  await expect(page.getByRole("tab", { name: "Attack" })).toBeFocused();
  await expect(workbench.view).toContainText(/Step 1 of/i);
  await tabTo(page, "[aria-label='Next step']");
  await page.keyboard.press("Enter");
  await expect(workbench.view).toContainText(/Step 2 of/i);
});

test("the theme and the projector size are remembered", async ({ page, workbench }) => {
  await workbench.open();
  await workbench.button("Settings").click();
  await workbench.button("Dark").click();
  await page.getByRole("switch", { name: "Projector size" }).click();
  await page.reload();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  await expect(page.locator("html")).toHaveCSS("font-size", "22px");
  await expect(workbench.editor).toHaveCSS("font-size", "17.875px");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("a shared attack can be stepped through, and the model is a tap away", async ({ page, workbench }) => {
    await workbench.openExample("toy-concurrent.pi", { view: "attack", step: 2 });
    await expect(workbench.button("Next step")).toBeInViewport({ ratio: 1 });
    await workbench.button("Next step").tap();
    await expect(workbench.view).toContainText(/Step 3 of/i);
    for (const tab of TABS) await expect(page.getByRole("tab", { name: tab })).toBeInViewport({ ratio: 1 });
    await expect(workbench.button("Settings")).toBeInViewport({ ratio: 1 });
    await expect(page.locator(".monaco-editor")).toHaveCount(0);
    await workbench.expectAccessible();
    await workbench.button("Model").tap();
    await expect(page.locator(".pointed-at").first()).toBeInViewport();
  });
});
