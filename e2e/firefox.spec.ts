import { expect, test } from "@playwright/test";
import { launch, type Page } from "puppeteer-core";
import { findOnPath } from "../scripts/executables.ts";
import { exampleText } from "./workbench.ts";

const executablePath = process.env.FIREFOX || findOnPath(["firefox-esr", "firefox"]);

/** Playwright drives only its own patched Firefox. Puppeteer drives Mozilla's, by WebDriver BiDi. */
class Tab {
  constructor(readonly page: Page) {}

  press(name: string) {
    const selector = `::-p-xpath(//button[@aria-label="${name}" or normalize-space()="${name}"])`;
    return this.page.locator(selector).click();
  }

  expectText(selector: string, text: string) {
    const shown = () => this.page.$$eval(selector, (elements) => elements.map((each) => each.textContent).join(" "));
    return expect.poll(shown).toContain(text);
  }

  async chord(modifier: "Control" | "Shift", key: "Home") {
    await this.page.keyboard.down(modifier);
    await this.page.keyboard.press(key);
    await this.page.keyboard.up(modifier);
  }

  async send(recipe: string, session: string) {
    await this.press(`Build a message for ${session}`);
    await this.page.locator(`input[role=combobox]`).fill(recipe);
    await this.press("Send");
    await this.expectText(STEPS, `sends it to ${session}.`);
  }
}

const STEPS = '[aria-label="Steps of the run"]';

test("in Firefox: open, edit, see an attack, play, share, and reopen the link", async ({ baseURL }) => {
  test.skip(executablePath === undefined, "There is no Firefox on PATH, and FIREFOX is not set.");
  const browser = await launch({ browser: "firefox", executablePath, defaultViewport: { width: 1440, height: 900 } });
  try {
    const faults: unknown[] = [];
    const openTab = async (address: string) => {
      const page = await (await browser.createBrowserContext()).newPage();
      page.setDefaultTimeout(60_000);
      page.on("pageerror", (error) => faults.push(error));
      await page.goto(address);
      return new Tab(page);
    };
    const tab = await openTab(`${baseURL}#example=feldhofer.pi`);
    const { page } = tab;
    await tab.expectText(".verdicts", "Unlinkability: proved");

    // The tag's nonce becomes a constant.
    const lines = exampleText("feldhofer.pi").split("\n");
    await page.locator(".monaco-editor .overflow-guard").click();
    await tab.chord("Control", "Home");
    for (let line = 0; !lines[line].includes("new nt"); line++) await page.keyboard.press("ArrowDown");
    await page.keyboard.press("End");
    await tab.chord("Shift", "Home");
    await page.keyboard.type("let nt = ok in ");
    await tab.expectText("main[data-state=finished] .verdicts", "Unlinkability: attack");

    await tab.press("Attack");
    await tab.press("Last step");
    await tab.expectText("#view", "the same agent took part twice");
    await tab.expectText(".chart-head", "Attacker");

    await tab.press("Play");
    await tab.press("Start Tag A");
    await tab.press("Start Tag A");
    await tab.send("ok", "Tag A");
    await tab.send("ok", "Tag A (run 2)");
    await tab.press("Share");
    await expect.poll(() => page.evaluate(() => location.hash)).toMatch(/^#sosie\./);

    const reopened = await openTab(await page.evaluate(() => location.href));
    await reopened.expectText(STEPS, "sends it to Tag A (run 2).");
    await reopened.press("Have I linked them?");
    await reopened.expectText("#view", "Yes.");
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
