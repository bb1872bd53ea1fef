import type { Page } from "@playwright/test";
import { Attacker } from "./attacker.ts";
import { exampleText, expect, test } from "./workbench.ts";

const position = (page: Page) => page.getByText(/^Step \d+ of \d+$/);

/** Presses "Next step" to the end, and gives what was said at each step before the last. */
async function stepThrough(page: Page): Promise<string[]> {
  const attacker = new Attacker(page);
  await expect(position(page)).toHaveText(/^Step 1 of/);
  const count = Number((await position(page).innerText()).split(" ").at(-1));
  const said = [];
  for (let step = 2; step <= count; step++) {
    said.push(await attacker.details.innerText());
    await attacker.press("Next step");
    await expect(position(page)).toHaveText(`Step ${step} of ${count}`);
  }
  return said;
}

test("the French passport attack is stepped through to its explanation", async ({ workbench, page }) => {
  await workbench.openExample("bac-french.pi", { view: "attack" });
  const said = await stepThrough(page);
  for (const step of said) expect(step).toMatch(/line \d+[^]*Attacker knows/);
  expect(said.join("\n")).toMatch(/The attacker replays w\d from Reader A to Passport A/);
  expect(said.join("\n")).toMatch(/passed[^]*failed/);

  const attacker = new Attacker(page);
  await expect(attacker.details).toContainText("the same agent took part twice");
  await expect(page.getByRole("group", { name: "What happened" })).toContainText("Passport A (run 2)");
  await expect(page.getByRole("group", { name: "Had they been strangers" })).toContainText("Passport B");
  await expect(page.getByRole("group", { name: "Had they been strangers" })).toContainText("macError");
  await attacker.press("Draw this run");
  await expect(page.locator(".chart-head .identity-letter", { hasText: "B" })).toBeVisible();
});

test("Lowe's attack is stepped through", async ({ workbench, page }) => {
  await workbench.openExample("needham-schroeder.pv", { view: "attack" });
  const said = await stepThrough(page);
  expect(said.join("\n")).toMatch(/The attacker builds a message from w\d/);
  await expect(new Attacker(page).details).toContainText(/learns the secret|query is broken/);
  await workbench.button("Branch from here").click();
  await workbench.button("Have I broken a query?").click();
  await expect(new Attacker(page).details).toContainText("Yes.");
});

for (const [width, height] of [
  [1280, 720],
  [390, 844],
]) {
  test(`the two-reader attack on PACE is legible at ${width}x${height}`, async ({ workbench, page }) => {
    await page.setViewportSize({ width, height });
    await workbench.openExample("pace-no-tags.pi", { view: "attack" });
    await expect(page.locator(".chart-head", { hasText: "Reader" })).toHaveCount(2);
    await page.keyboard.press("End");
    await page.keyboard.press("ArrowLeft");
    await expect(page.locator(".chart-label.current").first()).toBeInViewport({ ratio: 0.99 });
    await expect(page.locator(".chart-head", { hasText: "Attacker" })).toBeInViewport();

    const labels = await page.locator(".chart-label > span, .chart-row > span").evaluateAll((spans) =>
      spans.map((span) => {
        const range = document.createRange();
        range.selectNodeContents(span);
        const { left, right } = range.getBoundingClientRect();
        const { top, bottom, height } = span.getBoundingClientRect();
        return { text: span.textContent, left, right, top, bottom, height };
      }),
    );
    expect(labels.length).toBeGreaterThan(15);
    expect(labels.filter(({ height }) => height < 15.9)).toEqual([]);
    const overlaps = labels.flatMap((a, index) =>
      labels
        .slice(index + 1)
        .filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        .map((b) => [a.text, b.text]),
    );
    expect(overlaps).toEqual([]);
  });
}

test("the stepper works by keyboard, and plays by itself", async ({ workbench, page }) => {
  await workbench.openExample("bac-french.pi", { view: "attack" });
  await page.getByRole("group", { name: "Message-sequence chart" }).focus();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
  await expect(position(page)).toHaveText(/^Step 2 of/);
  await page.keyboard.press("End");
  await expect(page.getByRole("group", { name: "What happened" })).toBeVisible();
  await page.keyboard.press("Home");
  await expect(position(page)).toHaveText(/^Step 1 of/);

  await page.clock.install();
  await page.getByRole("button", { name: "Play the steps" }).press("Enter");
  await page.clock.runFor(3000);
  await expect(position(page)).not.toHaveText(/^Step 1 of/);
  await page.keyboard.press("Home");
  await expect(page.getByRole("button", { name: "Play the steps" })).toBeVisible();
});

test("an arrow selects its line, and a line its arrow", async ({ workbench, page }) => {
  await workbench.openExample("feldhofer.pi", { view: "honest" });
  const line = 1 + exampleText("feldhofer.pi").split("\n").indexOf("  out(cr, nr);");
  await page.locator(".chart-label", { hasText: "w2:" }).click();
  await expect(position(page)).toHaveText(/^Step 3 of/);
  await expect(page.locator(".chart-label.selected")).toHaveText(/^w2:/);

  await page.locator(".chart-label", { hasText: "w1:" }).click();
  await expect(new Attacker(page).details).toContainText(`line ${line}`);
  await workbench.editor.getByText("senc((n, nr), k)").click();
  await expect(page.locator(".chart-label.selected")).toHaveText(/^w3:/);
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`the stepper and its list are accessible in the ${colorScheme} theme`, async ({ workbench, page }) => {
    const attacker = new Attacker(page);
    await page.emulateMedia({ colorScheme });
    await workbench.openExample("bac-french.pi", { view: "attack", step: 5 });
    await expect(attacker.steps.nth(4)).toHaveAttribute("aria-current", "step");
    await workbench.expectAccessible();
    await attacker.press("Last step");
    await workbench.expectAccessible();
    await attacker.press("Show as a list");
    await expect(attacker.steps.last()).toContainText("nonceError");
    await workbench.expectAccessible();
  });
}

test("a failure of frame opacity shows its test on the real and the ideal messages", async ({ workbench, page }) => {
  const answer = "senc((challenge, nt), k)";
  const text = exampleText("feldhofer.pi").replace(`out(ct, ${answer})`, `out(ct, choice[${answer}, challenge])`);
  await workbench.open({ text, options: { idealisation: "given" }, view: "attack" });
  await stepThrough(page);
  await expect(new Attacker(page).details).toContainText("it is not shown to be an attack");
  await expect(page.getByRole("group", { name: "Real messages" })).toContainText("is false");
  await expect(page.getByRole("group", { name: "Ideal messages" })).toContainText("is true");
  await workbench.expectAccessible();
});

test("a derivation is drawn, with its goal last", async ({ workbench, page }) => {
  await workbench.openExample("needham-schroeder.pv", { view: "internals" });
  await workbench.view.getByText("Derivation", { exact: true }).click();
  await expect(page.locator(".derived-fact").last()).toContainText("attacker(letter)");
  await expect(page.locator(".chart-arrow.support").first()).toBeAttached();
  await workbench.expectAccessible();
});
