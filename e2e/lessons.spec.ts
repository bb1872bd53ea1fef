import type { Page } from "@playwright/test";
import { LESSONS } from "../src/teaching/lessons.ts";
import { Attacker } from "./attacker.ts";
import { exampleText, expect, test, type Workbench } from "./workbench.ts";

type Answer = (attacker: Attacker, workbench: Workbench, model: string) => Promise<void>;

function edit(...replacements: [string, string][]): Answer {
  return async (_, workbench, model) => {
    const text = replacements.reduce((edited, [from, to]) => edited.replace(from, to), model);
    await workbench.setText(text);
    await expect.poll(() => workbench.text()).toBe(text);
  };
}

/** For each part of each lesson: a wrong answer, what is said of it, and a right answer given after it. */
const ANSWERS: Record<string, [wrong: Answer, objection: string, right: Answer][]> = {
  reading: [
    [
      async (attacker) => {
        await attacker.start("Door A", "Badge A", "Door B");
        await attacker.forward("w1", "Badge A");
        await attacker.forward("w3", "Door A");
      },
      "get another to refuse",
      (attacker) => attacker.forward("w3", "Door B"),
    ],
  ],
  replay: [
    [
      async (attacker) => {
        await attacker.start("Fob A", "Car A", "Car A");
        await attacker.forward("w1", "Car A");
      },
      "the same with strangers",
      (attacker) => attacker.forward("w1", "Car A (run 2)"),
    ],
  ],
  "repeated-message": [
    [
      async (attacker) => {
        await attacker.start("Card A", "Card B", "Card A");
        await attacker.build("pass", "Card A");
        await attacker.build("pass", "Card B");
      },
      "the same with strangers",
      (attacker) => attacker.build("pass", "Card A (run 2)"),
    ],
  ],
  "frame-opacity": [
    [edit(["mac(ng, k)", "mac(nc, k)"]), "no longer true that Gate checks", edit(["mac(ng, k)", "nc, mac(ng, nc, k)"])],
  ],
  test: [
    [
      async (attacker) => {
        await attacker.start("Book A", "Book A");
        await attacker.build("lent", "Book A");
        await attacker.build("lent", "Book A (run 2)");
        await attacker.forward("w1", "Book A (run 2)");
      },
      "you cannot tell which one takes a message",
      (attacker) => attacker.forward("w1", "Book A"),
    ],
  ],
  "well-authentication": [
    [
      edit(["mac(np, k)))", "mac((np, go), k)))"], ["mac(n, k)", "mac((n, go), k)"]),
      "still has an attack",
      edit(["mac(np, k)))", "mac((challenge, np), k)))"], ["mac(n, k)", "mac((nl, n), k)"]),
    ],
  ],
  passport: [
    [
      async (attacker) => {
        await attacker.start("Passport A", "Reader A", "Passport A");
        await attacker.forward("w1", "Reader A");
        await attacker.forward("w3", "Passport A (run 2)");
      },
      "the same with strangers",
      (attacker) => attacker.forward("w3", "Passport A"),
    ],
    [
      edit(["out(ci, nonceError)", "out(ci, ok)"]),
      "still has an attack",
      edit(["out(ci, nonceError)", "out(ci, macError)"]),
    ],
  ],
  sessions: [
    [
      async (attacker) => {
        await attacker.start("Tag A", "Tag A");
        await attacker.forward("w2", "Tag A");
        await attacker.forward("w1", "Tag A (run 2)");
      },
      "Not yet",
      (attacker) => attacker.forward("w3", "Tag A (run 2)"),
    ],
    [edit(["! Reader(k)", "repeat Reader(k)"]), "still has an attack", edit(["! Tag(k)", "repeat Tag(k)"])],
  ],
  database: [
    [
      async (attacker) => {
        await attacker.start("Fob A", "Door A", "Door A");
        await attacker.forward("w1", "Door A");
      },
      "the same with strangers",
      (attacker) => attacker.forward("w1", "Door A (run 2)"),
    ],
    [
      edit(["let Door(k: key) =", "table keys(key). let Door(k: key) ="]),
      "still has an attack",
      edit(
        ["let Door(k: key) =", "table keys(key). let Door ="],
        ["if digest = h(n, k) then", "get keys(k) suchthat digest = h(n, k) in"],
        ["! new k: key; (! Fob(k) | ! Door(k))", "(! Door) | ! new k: key; insert keys(k); ! Fob(k)"],
      ),
    ],
  ],
  "failure-messages": [
    [
      async (attacker) => {
        await attacker.start("Network A", "Phone A", "Phone A");
        await attacker.forward("w1", "Phone A");
      },
      "the same with strangers",
      (attacker) => attacker.forward("w1", "Phone A (run 2)"),
    ],
  ],
  secrecy: [
    [
      async (attacker) => {
        await attacker.start("bob as Bank", "bob as Bank");
        await attacker.build("{eve, a1}pk(bob)", "bob as Bank");
      },
      "Every query holds",
      (attacker) => attacker.build("{alice, a1}pk(bob)", "bob as Bank (run 2)"),
    ],
    [
      edit(["{Client, k}", "{Client, {k}sk(Client)}"]),
      "still has an attack",
      edit(["{Client, k}", "{Client, {k, Bank}sk(Client)}"]),
    ],
  ],
  "paid-twice": [
    [
      async (attacker) => {
        await attacker.start("alice as Phone, Bank = bob", "bob as Bank, Phone = alice", "bob as Bank, Phone = alice");
        await attacker.forward("w1", "bob as Bank");
      },
      "Every query holds",
      (attacker) => attacker.forward("w1", "bob as Bank (run 2)"),
    ],
    [
      edit(["Bank authenticates", "Bank weakly authenticates"]),
      "is no longer asked",
      edit(['Phone -> Bank: {"pay",', 'Bank -> Phone: n\nPhone -> Bank: {"pay", n,']),
    ],
  ],
  reflection: [
    [
      async (attacker) => {
        await attacker.start("alice as Asker, Friend = bob", "alice as Friend, Asker = bob");
        await attacker.forward("w1", "alice as Friend");
      },
      "Every query holds",
      (attacker) => attacker.forward("w2", "alice as Asker"),
    ],
    [edit([" both ways", ""]), "only by assuming", edit(["{n}k", "{n, Friend}k"])],
  ],
  lowe: [
    [
      async (attacker) => {
        await attacker.start("alice as A, B = eve", "bob as B");
        await attacker.build("{adec(w1, sk(eve))}pk(bob)", "bob as B");
        await attacker.forward("w2", "alice as A");
      },
      "Every query holds",
      (attacker) => attacker.build("{adec(w3, sk(eve))}pk(bob)", "bob as B"),
    ],
    [edit(["nb}pk(A)", "nb, A}pk(A)"]), "still has an attack", edit(["nb}pk(A)", "nb, B}pk(A)"])],
  ],
  masks: [
    [
      async (attacker) => {
        await attacker.start("Book A", "Book A");
        await attacker.build("lent", "Book A");
      },
      "the same with strangers",
      (attacker) => attacker.build("lent", "Book A (run 2)"),
    ],
    [
      edit(["f(nr, k)) =", "f((nr, nr), k)) ="], ["f(nr, k))))", "f((nr, nr), k))))"]),
      "still has an attack",
      edit(["f(nr, k)) =", "f((nr, nb), k)) ="], ["f(nr, k))))", "f((nr, nb), k))))"]),
    ],
  ],
  exponents: [
    [
      async (attacker) => {
        await attacker.start("Reader", "Passport");
        await attacker.build("exp(w1, a1)", "Passport");
      },
      "",
      (attacker) => attacker.build("(exp(part1of2(w2), a1), part2of2(w2))", "Reader"),
    ],
  ],
  "hash-chain": [
    [
      async (attacker) => {
        await attacker.start("Tag A");
        await attacker.build("a1", "Tag A");
      },
      "the same with strangers",
      async (attacker) => {
        await attacker.start("Tag A");
        await attacker.build("a1", "Tag A (run 2)");
        await expect(attacker.page.getByText("memory_A := seed_A").first()).toBeVisible();
      },
    ],
    [
      edit(["else out(memory, s)", "else out(memory, show(s))"]),
      "",
      edit(["else out(memory, s)", "else out(memory, step(s))"]),
    ],
  ],
  desynchronisation: [
    [
      async (attacker) => {
        await attacker.start("Reader", "Tag A");
        await attacker.forward("w1", "Tag A");
        await attacker.forward("w2", "Reader");
        await attacker.build("a1", "Tag A");
      },
      "the same with strangers",
      async (attacker) => {
        await attacker.start("Reader", "Tag A");
        await attacker.forward("w4", "Tag A (run 2)");
        await attacker.forward("w5", "Reader (run 2)");
      },
    ],
  ],
  "two-worlds": [
    [
      async (attacker) => {
        await attacker.start("Bob", "Bob");
        await attacker.forward("w1", "Bob");
      },
      "the same on the other side",
      (attacker) => attacker.build("aenc((a1, w1), w2)", "Bob (run 2)"),
    ],
  ],
};

const panel = (page: Page) => page.getByRole("region", { name: "Lesson" });

for (const { id, title, model } of LESSONS) {
  test(`"${title}" is completed by a right answer and not by a wrong one`, async ({ workbench, page }) => {
    const attacker = new Attacker(page);
    const entry = page
      .getByRole("dialog")
      .getByRole("button")
      .filter({ has: page.getByText(title, { exact: true }) });
    await workbench.open();
    await attacker.press("Lessons");
    await entry.click();
    for (const [part, [wrong, objection, right]] of ANSWERS[id].entries()) {
      if (part > 0) await attacker.press("Next part");
      await wrong(attacker, workbench, model);
      await attacker.press("Check my answer");
      await expect(panel(page)).toContainText("Not yet.");
      await expect(panel(page)).toContainText(objection);
      await right(attacker, workbench, model);
      await attacker.press("Check my answer");
      await expect(panel(page)).toContainText("Solved.");
    }
    await page.reload();
    await attacker.press("Lessons");
    await expect(entry).toContainText("Solved");
    await expect(page.getByRole("dialog").getByText("Solved")).toHaveCount(1);
  });
}

test("a teacher shares a task, and its markup stays text", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  const markup = '<img src=x onerror="alert(1)">';
  await workbench.open({ text: exampleText("replay.pi") });
  await attacker.press("Lessons");
  await page.getByText("set a task of your own").click();
  await page.getByLabel("Goal").selectOption("recognise");
  await attacker.press("Make the link");
  await expect(page.getByRole("dialog")).toContainText("nobody to recognise");

  await page.getByLabel("Goal").selectOption("link");
  for (const field of ["Title", "What to do", "Hints"]) await page.getByRole("textbox", { name: field }).fill(markup);
  await attacker.press("Make the link");
  const link = await page.getByLabel("Link to the task").inputValue();
  expect(await workbench.clipboard()).toBe(link);

  await page.goto("about:blank");
  await page.goto(link);
  await attacker.press("Hint 1 of 1");
  await expect(panel(page).getByText(markup)).toHaveCount(3);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
  await attacker.start("Tag A", "Reader A", "Reader A");
  await attacker.forward("w1", "Reader A");
  await attacker.forward("w1", "Reader A (run 2)");
  await attacker.press("Check my answer");
  await expect(panel(page)).toContainText("Solved.");
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`lessons are accessible in the ${colorScheme} theme`, async ({ workbench, page }) => {
    const attacker = new Attacker(page);
    await page.emulateMedia({ colorScheme });
    await workbench.open();
    await attacker.press("Lessons");
    await page.getByText("set a task of your own").click();
    await workbench.expectAccessible();
    await page.getByRole("dialog").getByRole("button", { name: "2 A replay" }).press("Enter");
    await attacker.press("Hint 1 of 3");
    await attacker.press("Check my answer");
    await expect(panel(page)).toContainText("not played a run yet");
    await workbench.expectAccessible();
  });
}
