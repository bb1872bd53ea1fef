import { readFileSync } from "node:fs";
import { exampleText, expect, test } from "./workbench.ts";

const feldhofer = exampleText("feldhofer.pi");
const lineOf = (text: string, piece: string) => text.slice(0, text.indexOf(piece)).split("\n").length;

/** A private channel carries ever more pairs, and never the awaited one, so saturation does not end. */
const ENDLESS = `free d: channel [private].
free s: bitstring [private].
const a: bitstring.
fun f(bitstring): bitstring.
fun g(bitstring): bitstring.
event reached.
query event(reached).
process out(d, (a, a)) | (in(d, (z: bitstring, =s)); event reached)
  | ! in(d, (x: bitstring, y: bitstring)); (out(d, (f(y), x)) | out(d, (g(y), x)))
`;

test("Feldhofer is proved, and the proof goes with the tag's nonce", async ({ page, workbench }) => {
  await workbench.open();
  await workbench.expectVerdict("Unlinkability", "proved");
  await expect(page.locator(".gutter-mark.is-authenticated").first()).toBeVisible();
  await workbench.setText(feldhofer.replace("  new nt: bitstring;", "  let nt = ok in"));
  await workbench.expectVerdict("Unlinkability", "attack");
  await expect(workbench.verdicts).not.toContainText("proved");
  await workbench.button("Undo the last edit").click();
  await workbench.expectVerdict("Unlinkability", "proved");
});

test("results for an older text are marked stale", async ({ page, workbench }) => {
  await page.clock.install();
  await workbench.open();
  await workbench.focusEditor();
  await page.clock.pauseAt(Date.now() + 600_000);
  await page.keyboard.type("?");
  await expect(page.getByText("Out of date")).toBeVisible();
  await expect(workbench.view).toHaveClass(/stale/);
  await expect(workbench.verdicts).toHaveAttribute("aria-busy", "true");
});

test("a result points at its line, and a line at its result", async ({ page, workbench }) => {
  await workbench.open();
  const link = workbench.button(`line ${lineOf(feldhofer, "if y =")}`);
  await link.click();
  await expect(page.locator(".pointed-at")).toBeInViewport();
  await workbench.editor.getByText("The nonce makes").click();
  await expect(link).not.toHaveAttribute("aria-current");
  await workbench.editor.getByText("then", { exact: true }).click();
  await expect(link).toHaveAttribute("aria-current", "true");
});

const BAD_INPUT = [
  ["a syntax error", feldhofer.replace("out(cr, nr);", "out(cr nr);"), "out(cr nr)", /expected/i],
  ["a type error", feldhofer.replace("sdec(x, k) in", "sdec(k, x) in"), "sdec(k, x)", /key.*bitstring|bitstring.*key/],
  ["an empty file", "", "", /empty/i],
  ["a stuck honest run", feldhofer.replace("(nt, challenge)", "(challenge, nt)"), "if y =", /honest run/i],
  [
    "an equation that cannot be handled",
    feldhofer.replace(
      "let Reader",
      `fun dh(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring, z: bitstring; dh(dh(x, y), z) = dh(x, dh(y, z)).
let Reader`,
    ),
    "equation forall",
    /equation/,
  ],
  [
    "an unsupported construct",
    feldhofer.replace("let Reader", "set quantum = true.\nlet Reader"),
    "set quantum",
    /not supported/,
  ],
] as const;

for (const [fault, text, culprit, cause] of BAD_INPUT) {
  test(`${fault} is named with its line, is not proved, and the text stays`, async ({ workbench }) => {
    await workbench.open();
    await workbench.setText(text);
    await expect(workbench.view).toContainText(cause);
    await workbench.settled();
    await expect(workbench.view).toContainText(new RegExp(`line ${lineOf(text, culprit)}(?!\\d)`));
    await expect(workbench.verdicts).not.toContainText("proved");
    if (text) expect(await workbench.text()).toBe(text);
  });
}

test("a model outside the class is told which rule it breaks, at which line", async ({ workbench }) => {
  await workbench.openExample("bac-french.pi");
  await expect(workbench.problems).toContainText(/line \d+.*(else|error message)/);
  await expect(workbench.verdicts).not.toContainText("proved");
});

test("a saturation that does not end can be stopped or limited, and typing goes on", async ({ page, workbench }) => {
  await workbench.open();
  await workbench.setText(ENDLESS);
  await workbench.expectVerdict("Query", "checking");
  await workbench.button("Stop").click();
  await workbench.expectVerdict("Query", "inconclusive");
  await expect(workbench.view).toContainText("stopped");

  await workbench.button("Settings").click();
  await page.getByLabel("Time limit").selectOption("1 s");
  await page.keyboard.press("Escape");
  await expect(workbench.view).toContainText(/time limit of 1 s.*line \d+/);

  await workbench.button("Verify again").click();
  await workbench.setText(feldhofer);
  await workbench.expectVerdict("Unlinkability", "proved");
});

test("the sequential switch edits the source, changes the verdict, and can be undone", async ({ page, workbench }) => {
  await workbench.openExample("toy-concurrent.pi");
  await workbench.expectVerdict("Unlinkability", "attack");
  await expect(workbench.editor).toBeVisible();
  await page.getByRole("switch", { name: /^Tag/ }).click();
  await workbench.expectVerdict("Unlinkability", "proved");
  expect(await workbench.text()).toMatch(/(repeat|¡) Tag/);
  await page.keyboard.press("ControlOrMeta+z");
  await workbench.expectVerdict("Unlinkability", "attack");
  expect(await workbench.text()).toBe(exampleText("toy-concurrent.pi"));
});

test("the idealisation that worked can be chosen, and written into the source", async ({ page, workbench }) => {
  await workbench.openExample("daa-like.pi", { view: "idealisation" });
  await page.getByLabel("Heuristic").selectOption("Only semantic");
  await workbench.expectVerdict("Unlinkability", "inconclusive");
  await expect(page.getByRole("region", { name: "What no idealisation hides" })).toContainText(/w\d/);
  await page.getByLabel("Heuristic").selectOption("Try each in turn");
  await workbench.expectVerdict("Unlinkability", "proved");
  await workbench.button("Write into the source").click();
  await expect(workbench.view.locator("summary")).toHaveText([/given idealisation.*holds/]);
  expect(await workbench.text()).toContain("choice[");
});

test("lists each query with its verdict and its line", async ({ page, workbench }) => {
  await workbench.openExample("needham-schroeder.pv");
  const attacked = page
    .getByRole("region", { name: "Queries" })
    .getByRole("listitem")
    .filter({ hasText: "breaks it" })
    .last();
  await attacked.getByRole("button", { name: /^line/ }).click();
  await expect(page.locator(".pointed-at").first()).toBeInViewport();
  const query = await attacked.locator("code").innerText();
  await attacked.getByRole("button", { name: "Step through the attack" }).click();
  await expect(page.getByLabel("Property").locator(":checked")).toHaveText(query);
});

test("shows the clauses of each line, and gives the encodings as files", async ({ page, workbench }) => {
  await workbench.open({ name: "Feldhofer", view: "internals" });
  await expect(workbench.view.locator(".clauses", { hasText: "out(cr, nr)" })).toContainText("attacker");
  await workbench.button("ProVerif encodings").click();
  const download = page.waitForEvent("download");
  await workbench.button("feldhofer.fo.pv").click();
  expect(readFileSync(await (await download).path(), "utf8")).toContain("choice[");
});
