import { readFileSync } from "node:fs";
import { encodeLink } from "../src/scenes/link.ts";
import { newScene } from "../src/scenes/scene.ts";
import { TRAVEL_CARD } from "../src/teaching/protocols.ts";
import { Attacker } from "./attacker.ts";
import { exampleText, expect, test } from "./workbench.ts";

const FOUR_LINES = [
  "Tag, Reader share k",
  "Reader -> Tag: nr",
  "Tag -> Reader: nt, h(nr, nt, k)",
  'Reader -> Tag: "ok"',
];

test("four typed lines are proved, and without nt there is an attack to step through", async ({ page, workbench }) => {
  const attacker = new Attacker(page);
  await workbench.visit();
  await expect(workbench.editor).toContainText(FOUR_LINES[0]);
  await workbench.setText("");
  await page.keyboard.type(FOUR_LINES.join("\n"));
  await workbench.expectVerdict("Unlinkability", "proved");
  expect(await workbench.text()).toBe(FOUR_LINES.join("\n"));
  const colourOf = (word: string) =>
    workbench.editor
      .getByText(word, { exact: true })
      .first()
      .evaluate((span) => getComputedStyle(span).color);
  expect(new Set(await Promise.all(["share", "Tag", '"ok"'].map(colourOf))).size).toBe(3);

  await workbench.setText(FOUR_LINES.join("\n").replaceAll("nt, ", ""));
  await workbench.expectVerdict("Unlinkability", "attack");
  await workbench.tab("Attack");
  await expect(attacker.steps).toHaveCount(4);
  for (const step of [1, 2, 3]) {
    await expect(workbench.view).toContainText(new RegExp(`Step ${step} of`, "i"));
    await attacker.press("Next step");
  }
  await expect(attacker.details).toContainText("h(a1, k_A)");
  await expect(attacker.details).toContainText("line 3");
});

test("the Roles tab shows the checks, and opens the pi calculus as a draft", async ({ page, workbench }) => {
  await workbench.openExample("needham-schroeder.AnB", { view: "roles" });
  await expect(page.getByRole("region", { name: "B", exact: true })).toContainText("opens {na, A}pk(B) with sk(B)");
  await workbench.expectAccessible();
  await workbench.button("In the pi calculus").click();
  const [download] = await Promise.all([page.waitForEvent("download"), workbench.button("Save for ProVerif").click()]);
  expect(readFileSync(await download.path(), "utf8")).toContain("inj-event");
  await workbench.button("Open as a draft").click();
  await expect(page.getByRole("tab", { name: "Roles" })).toHaveCount(0);
  await expect(workbench.verdicts).toContainText("attack");
  expect(await workbench.text()).toContain("let roleA =");
});

test("AnB has hover, completion, and errors at their line", async ({ page, workbench }) => {
  const text = exampleText("key-server.AnB");
  await workbench.open({ text });
  await workbench.editor.getByText("Symmetric_key", { exact: true }).hover();
  await expect(page.locator(".monaco-hover:visible")).toContainText("A key that is made during the run");
  await workbench.setText(text.replace("A -> B: A, NA", "A -> B: A, NA, sk(B, s)"));
  await expect(workbench.problems).toContainText("A cannot build this message: it does not know sk(B, s)");
  await page.keyboard.type("KAB guess");
  await expect(page.locator(".suggest-widget")).toContainText("guessable");
});

test("a class is marked against the teacher's task, and names stay text", async ({
  page,
  context,
  workbench,
  baseURL,
}) => {
  const task = { goal: "repair", title: "Week 3", statement: "", hints: [], model: TRAVEL_CARD } as const;
  const link = (text: string, model = TRAVEL_CARD) =>
    `${baseURL}#${encodeLink({ ...newScene("Mine", text), assignment: { kind: "task", task: { ...task, model } } })}`;
  const repaired = TRAVEL_CARD.replace("mac(ng, k)", "nc, mac(ng, nc, k)");
  const markup = "<img src=x onerror=alert(1)>";
  const rows = [
    `Ada\t${link(repaired)}`,
    `${markup}\t${link(TRAVEL_CARD, repaired)}`,
    `=1+1\t${link(repaired).slice(0, -20)}`,
    "Lee\tlee.AnB",
  ];

  await workbench.visit();
  await workbench.button("Lessons").click();
  await workbench.button("Mark a class’s answers").click();
  await page.getByLabel("Your link to the task").fill(link(TRAVEL_CARD));
  await page.getByLabel("Answers:").fill(rows.join("\n"));
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    workbench.button("Add files or a CSV list").click(),
  ]);
  await chooser.setFiles({ name: "lee.AnB", mimeType: "text/plain", buffer: Buffer.from(repaired) });
  await expect(workbench.button("Remove the file")).toBeVisible();
  await workbench.button("Mark").click();
  await expect(page.getByRole("dialog")).toContainText("4 of 4 marked: 2 solved, 1 not solved, 1 unreadable");
  await expect(page.getByRole("row", { name: markup })).toContainText(/still has an attack.*is not yours/);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
  await workbench.expectAccessible();

  const [download] = await Promise.all([page.waitForEvent("download"), workbench.button("Save as CSV").click()]);
  expect(readFileSync(await download.path(), "utf8")).toContain(`"3","'=1+1","unreadable"`);
  const [tab] = await Promise.all([
    context.waitForEvent("page"),
    page.getByRole("link", { name: "Open answer 4" }).click(),
  ]);
  await expect(tab.getByRole("region", { name: "Lesson" })).toContainText("Week 3");
  await expect(tab.getByRole("status", { name: "Verdicts" })).toContainText("proved");
});
