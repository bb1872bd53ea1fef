import { Attacker } from "./attacker.ts";
import { expect, test } from "./workbench.ts";

test("the French passport is linked by hand", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  await workbench.openExample("bac-french.pi", { view: "play" });
  await attacker.start("Passport A", "Reader A", "Passport A");
  await attacker.forward("w1", "Reader A");
  await attacker.forward("w3", "Passport A (run 2)");
  await expect(attacker.steps.last()).toContainText("nonceError");

  // The reader could have been the second passport's partner.
  await attacker.press("Have I linked them?");
  await expect(attacker.details).toContainText(/No, not yet.*strangers.*Passport B/);
  await attacker.press("Draw their run");
  await expect(page.locator(".chart-head .identity-letter", { hasText: "B" }).first()).toBeVisible();

  await attacker.forward("w3", "Passport A");
  await expect(attacker.details).not.toContainText("No, not yet");
  await attacker.press("Have I linked them?");
  await expect(attacker.details).toContainText("Yes. The attacker can tell that the same agent took part twice");
});

test("Lowe's attack is played by hand, accepted, and shared", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  await workbench.openExample("needham-schroeder.pv", { view: "play" });
  await attacker.start("Alice", "Bob");
  await attacker.build("pk(a1)", "Alice");
  await attacker.build("aenc(adec(w2, a1), part2of2(w1))", "Bob");
  await attacker.forward("w3", "Alice");
  await attacker.press("Have I broken a query?");
  await expect(attacker.details).toContainText("No, not yet");
  await attacker.build("aenc(adec(w4, a1), part2of2(w1))", "Bob");
  await attacker.press("Share");
  await expect(page).toHaveURL(/#sosie\.2\./);
  const link = page.url();
  await page.goto("about:blank");
  await page.goto(link);
  await attacker.press("Have I broken a query?");
  await expect(attacker.details).toContainText(/Yes\. The attacker learns the secret.*attacker\(letter\)/);
  await workbench.expectAccessible();
});

test("a model with a database has an honest run, from which one can branch", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  await workbench.openExample("basic-hash-database.pv", { view: "honest" });
  await attacker.press("Last step");
  await expect(attacker.steps.last()).toContainText("Message: ok");
  await attacker.press("Branch from here");
  await attacker.start("Reader");
  await attacker.forward("w1", "Reader (run 2)");
  await expect(attacker.steps.filter({ hasText: "Message: ok" })).toHaveCount(2);
  await attacker.press("Have I linked them?");
  await expect(attacker.details).toContainText("No, not yet");
});

test("an attack on an equivalence stands beside its imitation, and can be played on", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  const rows = page.getByRole("group", { name: "The run beside its imitation" }).getByRole("row");
  await workbench.openExample("ballot-copying.pv", { view: "attack" });
  await expect(rows.first()).toContainText(/On the (left|right) side.*The same moves on the (left|right) side/);
  await expect(rows.last()).toContainText(/test ".*" is (true|false).*test ".*" is (true|false)/);
  await expect(page.getByRole("list", { name: "Abbreviations" }).getByRole("listitem").first()).toBeInViewport();
  await attacker.press("Last step");
  await expect(rows.last()).toHaveAttribute("aria-current", "step");
  await workbench.expectAccessible();
  await attacker.press("Branch from here");
  await attacker.press("Have I told the sides apart?");
  await expect(attacker.details).toContainText("Yes. The attacker can tell the two sides apart");

  await page.getByLabel("Play against").selectOption("The right side");
  await attacker.start("Alice");
  await expect(workbench.view).toContainText("enc(nay, ");
  await attacker.press("Have I told the sides apart?");
  await expect(attacker.details).toContainText("No, not yet");
  await expect(rows.last()).toContainText("It looks the same");
});

test("a message is built by keyboard, with completion and a preview", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  await workbench.openExample("feldhofer.pi", { view: "play" });
  await attacker.start("Reader A", "Tag A");
  await page.getByRole("button", { name: "Build a message for Tag A" }).press("Enter");
  await page.keyboard.type("k");
  await page.keyboard.press("Enter");
  await expect(page.locator(".builder .fault")).toContainText("k");
  await expect(attacker.steps).toHaveCount(1);

  await page.keyboard.press("Backspace");
  await page.keyboard.type("se");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.keyboard.type("w1, ok");
  await expect(page.getByRole("combobox", { name: "Message for Tag A" })).toHaveValue("senc(w1, ok)");
  await expect(attacker.details).toContainText("This gives senc(nr, ok)");
  await page.keyboard.press("Enter");
  await expect(attacker.steps).toHaveCount(3);
  await attacker.press("Undo");
  await expect(attacker.steps).toHaveCount(1);
});

test("play starts from the honest run, or from a step of an attack", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  await workbench.openExample("bac-french.pi", { view: "play" });
  await attacker.press("Start from the honest run");
  await expect(attacker.steps.last()).toContainText("Message: ok");
  await attacker.press("Clear");
  await expect(attacker.steps).toHaveCount(0);

  await workbench.tab("Attack");
  await attacker.press("Next step");
  await attacker.press("Branch from here");
  await expect(page.getByRole("list", { name: "Sessions" })).toBeVisible();
  await expect(attacker.steps).toHaveCount(2);
});

test("an agent whose identity is known is recognised", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  await workbench.openExample("hashed-id.pi", { view: "play" });
  await attacker.start("Tag A, whose identity you know");
  await attacker.build("ok", "Tag A");
  await attacker.press("Have I recognised one?");
  await expect(attacker.details).toContainText("Yes. The attacker can tell that an agent he knows is there");
});

test("a run that the model no longer allows is kept, and the move at fault named", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  const sessions = [{ party: "initiator", identity: 0 }] as const;
  await workbench.open({ view: "play", script: { sessions, moves: [{ session: 0 }, { session: 0, recipe: "w9" }] } });
  await expect(attacker.details).toContainText("Move 2 cannot be played");
  await attacker.press("Go on from before it");
  await attacker.forward("w1", "Reader A");
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`Play is accessible in the ${colorScheme} theme`, async ({ workbench, page }) => {
    const attacker = new Attacker(page);
    await page.emulateMedia({ colorScheme });
    await workbench.openExample("bac-french.pi", { view: "play" });
    await attacker.press("Start from the honest run");
    await attacker.start("Passport B");
    await attacker.press("Build a message for Passport B");
    await workbench.expectAccessible();
    await attacker.press("Have I linked them?");
    await expect(attacker.details).toContainText("No, not yet");
    await workbench.expectAccessible();
  });
}
