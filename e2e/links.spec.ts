import { strToU8 } from "fflate";
import { FORMAT_1 } from "../src/scenes/format-1.fixture.ts";
import { encodeLink, MOST_UNPACKED_BYTES, packLink } from "../src/scenes/link.ts";
import { newScene } from "../src/scenes/scene.ts";
import { exampleText, expect, test, Workbench } from "./workbench.ts";

const link = encodeLink(newScene("Linked", exampleText("hash-lock.pi")))!;

test("a link made at step 5 of an attack opens there in a clean profile", async ({ page, workbench, browser }) => {
  await page.goto("./#example=bac-french.pi");
  await workbench.button("Step through the attack").first().click();
  for (let step = 1; step < 5; step++) await workbench.button("Next step").click();
  await expect(workbench.view).toContainText(/Step 5 of/i);
  const sentence = await page.getByRole("region", { name: "This step" }).innerText();
  await workbench.button("Share").click();
  await expect(page.getByText("Link copied")).toBeVisible();
  expect(await workbench.clipboard()).toBe(page.url());

  const student = new Workbench(await browser.newPage());
  await student.page.goto(page.url());
  await expect(student.view).toContainText(/Step 5 of/i);
  expect(await student.page.getByRole("region", { name: "This step" }).innerText()).toBe(sentence);
  await student.page.close();
});

test("the address stops being a link once the model is edited", async ({ page, workbench }) => {
  await workbench.open({});
  await workbench.setText("(* changed *)");
  await expect(page).not.toHaveURL(/#/);
});

test("a frozen link of format 1 opens with its task and its played run", async ({ page, workbench }) => {
  await page.goto(`./#${FORMAT_1[2].link}`);
  await expect(page.getByText("Link <b>two</b> runs.")).toBeVisible();
  await expect(workbench.view).toContainText("h(w1)");
});

const BAD_LINKS = [
  ["cut short", link.slice(0, 200), "cut short"],
  ["mangled", `${link.slice(0, 100)}!${link.slice(101)}`, "mangled"],
  ["from a newer version", link.replace("sosie.1.", "sosie.9."), "newer version"],
  ["too large", packLink(new Uint8Array(20 * MOST_UNPACKED_BYTES)), "more than 2 MB"],
  ["not valid", packLink(strToU8('{"format":1,"name":"x","text":5}')), "“text” is not valid"],
];

for (const [fault, fragment, message] of BAD_LINKS) {
  test(`a link that is ${fault} is said to be, and leaves the drafts alone`, async ({ page, workbench }) => {
    await workbench.open();
    await workbench.setText("(* my work *)");
    await expect(page.getByText("Saved as a draft")).toBeVisible();
    const stored = () => page.evaluate(() => ({ ...localStorage }));
    const before = await stored();

    await page.goto(`./#${fragment}`);
    await expect(page.locator(".notices").getByRole("alert")).toContainText(message);
    await expect(workbench.editor).toContainText("my work");

    await page.goto("about:blank");
    await page.goto(`./#${fragment}`);
    await expect(page.locator(".notices").getByRole("alert")).toContainText(message);
    await workbench.expectVerdict("Unlinkability", "proved");
    expect(await stored()).toEqual(before);
  });
}

test("a link that a mail program only wrapped is mended", async ({ page, workbench }) => {
  await page.goto(`./#${link.slice(0, 70)}%0A${link.slice(70)}.`);
  await expect(page.getByText("could be mended")).toBeVisible();
  await expect(workbench.editor).toContainText("Hash-Lock");
});

test("markup in a name or a model stays text", async ({ page, workbench }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await workbench.open({ name: markup, text: `(* ${markup} *)\nprocess ${markup}` });
  await expect(page.getByRole("heading", { name: markup })).toBeVisible();
  await workbench.setText(markup);
  await expect(page.getByText("Saved as a draft")).toBeVisible();
  await workbench.button("Drafts").click();
  await expect(page.getByRole("dialog")).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(0);
});

test("the embed form shows only the chart, and saves nothing", async ({ page, workbench }) => {
  await workbench.openExample("bac-french.pi", { view: "attack", step: 2 });
  await workbench.button("Export").click();
  await workbench.button("Copy code to embed the chart").click();
  await expect(page.getByText("Embed code copied")).toBeVisible();
  const [, address] = /^<iframe src="([^"]+)"/.exec(await workbench.clipboard())!;
  await page.goto(address);
  await expect(page.locator("main")).toContainText(/Step 2 of/i);
  await workbench.button("Next step").click();
  await expect(page.locator("main")).toContainText(/Step 3 of/i);
  await expect(page.locator("header, [role=tablist], textarea, .monaco-editor")).toHaveCount(0);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
  await workbench.expectAccessible();
});
