import { expect, test } from "./workbench.ts";

const file = (name: string, text: string) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(text),
});
const LIBRARY = "free c: channel.\nfun seal(bitstring): bitstring.\nlet Send(m: bitstring) = out(c, seal(m)).\n";
const MODEL = "free s: bitstring [private].\nquery attacker(s).\nprocess Send(s)\n";

test("a model and its library are opened, edited and kept together", async ({ page, workbench }) => {
  await workbench.open({ text: "" });
  await workbench.button("Drafts").click();
  const chooser = page.waitForEvent("filechooser");
  await workbench.button("Open a file…").click();
  await (await chooser).setFiles([file("main.pv", MODEL), file("crypto.pvl", LIBRARY)]);
  await workbench.expectVerdict("Query", "proved");

  await workbench.button("crypto.pvl").click();
  await page.locator(".view-line", { hasText: "Send(m" }).click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText("reduc forall m: bitstring; open(seal(m)) = n.");
  await workbench.button("Main file").click();
  await page.getByRole("region", { name: "Problems" }).getByText("line 4 of crypto.pvl").click();
  await expect(workbench.button("crypto.pvl")).toHaveAttribute("aria-pressed", "true");
  await page.keyboard.press("Delete");
  await page.keyboard.insertText("m");
  await workbench.expectVerdict("Query", "attack");

  await page.reload();
  await workbench.expectVerdict("Query", "attack");
  await workbench.button("crypto.pvl").click();
  await workbench.button("Remove this library").click();
  await expect(page.getByRole("region", { name: "Problems" })).toContainText("Send is not declared");
  await workbench.button("Undo").click();
  await workbench.expectVerdict("Query", "attack");
});
