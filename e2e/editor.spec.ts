import { exampleText, expect, test, type Workbench } from "./workbench.ts";

const feldhofer = exampleText("feldhofer.pi");

/** Puts the cursor just inside the first occurrence of a piece of text. */
async function goTo(workbench: Workbench, piece: string) {
  const { keyboard } = workbench.page;
  await workbench.focusEditor();
  await keyboard.press("ControlOrMeta+Home");
  await keyboard.press("ControlOrMeta+f");
  await workbench.page.getByRole("textbox", { name: "Find" }).fill(piece);
  await keyboard.press("Escape");
  await keyboard.press("ArrowLeft");
  await keyboard.press("ArrowRight");
}

test("colours keywords, types and comments differently", async ({ workbench }) => {
  await workbench.open({ text: "(* note *) free c: channel.\nprocess 0" });
  const colours = () =>
    workbench.editor.locator("span > span").evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color));
  await expect.poll(async () => new Set(await colours()).size).toBeGreaterThanOrEqual(4);
});

test("explains a destructor on hover, with its rule", async ({ page, workbench }) => {
  await workbench.open();
  await goTo(workbench, "sdec(x, k)");
  await page.keyboard.press("ControlOrMeta+k");
  await page.keyboard.press("ControlOrMeta+i");
  await expect(page.locator(".monaco-hover:visible")).toContainText("sdec(senc(m, k), k) = m");
});

test("goes to a definition", async ({ page, workbench }) => {
  await workbench.open();
  await goTo(workbench, "senc((n, nr)");
  await page.keyboard.press("F12");
  const line = feldhofer.split("\n").findIndex((text) => text.startsWith("fun senc")) + 1;
  await expect(page.locator(".active-line-number")).toHaveText(String(line));
});

test("renames one binder and no other of that name", async ({ page, workbench }) => {
  const model = (name: string) =>
    `free c: channel.\nprocess (new ${name}: bitstring; out(c, ${name})) | (new aa: bitstring; out(c, aa))`;
  await workbench.open({ text: model("aa") });
  await goTo(workbench, "aa");
  await page.keyboard.press("F2");
  await page.locator(".rename-input").fill("nonce");
  await page.keyboard.press("Enter");
  await expect(workbench.editor).toContainText("nonce");
  expect(await workbench.text()).toBe(model("nonce"));
});

test("completes a name and inserts a snippet", async ({ page, workbench }) => {
  await workbench.open({ text: "\nfree antenna: channel.\nprocess out(" });
  await workbench.focusEditor();
  for (const [place, typed, offered] of [
    ["End", "ante", "antenna"],
    ["Home", "hash", "A hash function"],
  ]) {
    await page.keyboard.press(`ControlOrMeta+${place}`);
    await page.keyboard.type(typed);
    await expect(page.locator(".suggest-widget .focused")).toContainText(offered);
    await page.keyboard.press("Tab");
  }
  expect(await workbench.text()).toBe("fun h(bitstring): bitstring.\n\nfree antenna: channel.\nprocess out(antenna");
});

test("completes the word at the cursor when the answer for the word before it is late", async ({ page, workbench }) => {
  await workbench.open({ text: "free antenna: channel.\nprocess " });
  await workbench.focusEditor();
  await page.keyboard.press("ControlOrMeta+End");
  const held = await page.evaluateHandle(() => {
    const { postMessage } = Worker.prototype;
    const requests: (() => void)[] = [];
    Worker.prototype.postMessage = function (this: Worker, message: { path?: string[] }) {
      const send = () => postMessage.call(this, message);
      if (message.path?.includes("complete")) requests.push(send);
      else send();
    };
    const release = () => {
      Worker.prototype.postMessage = postMessage;
      for (const send of requests) send();
    };
    return { requests, release };
  });
  await page.keyboard.type("out");
  await expect.poll(() => held.evaluate(({ requests }) => requests.length)).toBeGreaterThan(0);
  await page.keyboard.type("(ante");
  await held.evaluate(({ release }) => release());
  await expect(page.locator(".suggest-widget .focused")).toContainText("antenna");
});

test("offers the name that was meant, in the list of problems and in the editor", async ({ page, workbench }) => {
  await workbench.open({ text: feldhofer.replace("const ok: bitstring", "const ok: bitstrng") });
  await expect(page.locator(".squiggly-error")).toHaveCount(1);
  await workbench.problems.locator(".button").click();
  await workbench.expectVerdict("Unlinkability", "proved");

  await workbench.button("Undo the last edit").click();
  await workbench.problems.getByRole("button", { name: /^Error, line/ }).click();
  await expect(page.locator(".monaco-editor.focused")).toBeVisible();
  await workbench.settled();
  await page.keyboard.press("ControlOrMeta+.");
  await expect(page.locator(".action-widget").first()).toContainText("bitstring");
  await page.keyboard.press("Enter");
  await workbench.expectVerdict("Unlinkability", "proved");
});

test("keeps Undo within one document", async ({ page, workbench }) => {
  await workbench.open();
  await workbench.setText("(* mine *)");
  await page.goto("./#example=hash-lock.pi");
  await expect(workbench.editor).toContainText("Hash-Lock");
  await workbench.button("Undo the last edit").click();
  expect(await workbench.text()).toBe(exampleText("hash-lock.pi"));
});
