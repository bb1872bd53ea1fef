import { readFileSync } from "node:fs";
import { readHeader } from "../src/examples/index.ts";
import { FORMAT_1 } from "../src/scenes/format-1.fixture.ts";
import { exampleText, expect, test, Workbench } from "./workbench.ts";

const draftNames = ({ page }: Workbench) => page.getByRole("dialog").locator(".draft strong");

async function write(workbench: Workbench, text: string) {
  await workbench.setText(text);
  await expect.poll(() => workbench.page.evaluate(() => Object.values(localStorage).join())).toContain(text);
}

test("a reload keeps the draft, even straight after a keystroke", async ({ page, workbench }) => {
  await workbench.open();
  await workbench.focusEditor();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("42");
  await page.reload();
  expect(await workbench.text()).toBe(`${exampleText("feldhofer.pi")}42`);
});

test("an example or a link never overwrites a draft, and Back returns to it", async ({ page, workbench }) => {
  await workbench.open();
  await write(workbench, "(* first *)");
  await workbench.button("Examples").click();
  await page.getByRole("searchbox").fill("feldhofer");
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^Feldhofer(?!,)/ })
    .click();
  await workbench.expectVerdict("Unlinkability", "proved");
  await write(workbench, "(* second *)");
  await page.goBack();
  await expect(workbench.editor).toContainText("first");
  await workbench.open({ name: "Untitled", text: "(* from a link *)" });
  await write(workbench, "(* third *)");
  await workbench.button("Drafts").click();
  await expect(draftNames(workbench)).toHaveText(["Untitled (3)", "Untitled (2)", "Untitled"]);
  await draftNames(workbench).nth(1).click();
  await expect(workbench.editor).toContainText("second");
});

test("two tabs on one draft keep both versions", async ({ context, workbench }) => {
  await workbench.open();
  await write(workbench, "(* shared *)");
  const other = new Workbench(await context.newPage());
  await other.visit();
  await expect(other.editor).toContainText("shared");
  await write(other, "(* from the second tab *)");
  await workbench.page.bringToFront();
  await write(workbench, "(* from the first tab *)");
  await expect(workbench.page.getByText("Both are kept")).toBeVisible();
  await workbench.button("Drafts").click();
  await workbench.page.getByRole("dialog").getByText("Untitled", { exact: true }).click();
  await expect(workbench.editor).toContainText("from the second tab");
});

test("a draft of format 1 can be renamed, deleted and brought back", async ({ page, workbench }) => {
  await page.goto("./#example=feldhofer.pi");
  await page.evaluate((draft) => localStorage.setItem("sosie.draft.old", draft), FORMAT_1[1].draft);
  await workbench.button("Drafts").click();
  await workbench.button("Rename A lesson").click();
  await page.getByRole("textbox", { name: "Name" }).fill("Homework");
  await page.keyboard.press("Enter");
  await workbench.button("Delete Homework").click();
  await expect(draftNames(workbench)).toHaveCount(0);
  await workbench.button("Undo").click();
  await draftNames(workbench).click();
  expect(await workbench.text()).toBe(FORMAT_1[1].scene.text);
});

test("a new model starts from one that is proved", async ({ workbench }) => {
  await workbench.open({ text: "" });
  await workbench.button("Drafts").click();
  await workbench.button("New model").click();
  await workbench.expectVerdict("Unlinkability", "proved");
});

const BROKEN_STORAGE = {
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("No room", "QuotaExceededError");
    };
  },
  disabled: () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Denied", "SecurityError");
      },
    });
  },
};

for (const [state, breakStorage] of Object.entries(BROKEN_STORAGE)) {
  test(`with storage ${state}, the page says so and loses nothing`, async ({ page, workbench }) => {
    await page.addInitScript(breakStorage);
    await workbench.open();
    await workbench.setText(exampleText("intro-deterministic.pi"));
    await workbench.expectVerdict("Unlinkability", "attack");
    await expect(page.locator(".notices").getByRole("alert")).toContainText(`storage is ${state}`);
    await page.goto("./#example=hash-lock.pi");
    await workbench.expectVerdict("Unlinkability", "proved");
    await workbench.button("Drafts").click();
    const download = page.waitForEvent("download");
    await workbench.button(`Download ${readHeader(exampleText("intro-deterministic.pi")).title}`).click();
    expect(readFileSync(await (await download).path(), "utf8")).toBe(exampleText("intro-deterministic.pi"));
  });
}
