import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type BrowserContext, type Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { readHeader } from "../src/examples/index.ts";
import { encodeLink } from "../src/scenes/link.ts";
import { newScene, type Scene } from "../src/scenes/scene.ts";

export { expect };

export function exampleText(file: string): string {
  return readFileSync(new URL(`../public/examples/${file}`, import.meta.url), "utf8");
}

/** Drives the page as a reader would. */
export class Workbench {
  constructor(readonly page: Page) {}

  get verdicts() {
    return this.page.getByRole("status", { name: "Verdicts" });
  }

  get view() {
    return this.page.getByRole("tabpanel");
  }

  get problems() {
    return this.page.getByRole("region", { name: "Problems" });
  }

  get editor() {
    return this.page.locator(".monaco-editor .view-lines").first();
  }

  button(name: string | RegExp) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** The page as it opens by itself: on the latest draft, or else on its first example. */
  async visit() {
    await this.page.goto("about:blank");
    await this.page.goto("./");
    await this.settled();
  }

  /** Feldhofer's protocol in the pi calculus, or a scene by way of its link. */
  async open(scene?: Partial<Scene>) {
    const fragment = scene && encodeLink({ ...newScene("Model", exampleText("feldhofer.pi")), ...scene });
    await this.page.goto("about:blank");
    await this.page.goto(fragment ? `./#${fragment}` : "./#example=feldhofer.pi");
    await this.settled();
  }

  async openExample(file: string, scene: Partial<Scene> = {}) {
    const text = exampleText(file);
    await this.open({ name: readHeader(text).title, text, ...scene });
  }

  async settled() {
    await expect(this.page.locator("main")).toHaveAttribute("data-state", "finished", { timeout: 90_000 });
  }

  async tab(name: string) {
    await this.page.getByRole("tab", { name }).click();
  }

  async focusEditor() {
    await this.page.locator(".monaco-editor .overflow-guard").first().click();
  }

  /** Pastes over the whole model. */
  async setText(text: string) {
    await this.focusEditor();
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.press(text === "" ? "Delete" : "ControlOrMeta+v");
  }

  /** The whole model, as the reader would get it by copying. */
  async text() {
    await this.focusEditor();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.press("ControlOrMeta+c");
    return this.clipboard();
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async expectVerdict(property: string, verdict: string) {
    await expect(this.page.locator("main:not([data-state=stale]) .verdicts")).toContainText(`${property}: ${verdict}`, {
      timeout: 90_000,
    });
  }

  async expectAccessible() {
    // The page has no frames, for whose sake axe would otherwise open a second tab each time.
    const axe = new AxeBuilder({ page: this.page }).setLegacyMode().options({ resultTypes: ["violations"] });
    const { violations } = await axe.analyze();
    const faults = violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`));
    expect(faults).toEqual([]);
  }
}

/** Collects what must never happen: an uncaught error, a breach of the security policy, a request that leaves. */
function watchForFaults(context: BrowserContext): string[] {
  const faults: string[] = [];
  context.on("weberror", (error) => faults.push(`Uncaught: ${error.error().stack}`));
  context.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  context.on("request", (request) => {
    const page = request.serviceWorker()?.url() ?? (request.isNavigationRequest() ? request : request.frame()).url();
    const { origin, protocol } = new URL(request.url());
    if (protocol !== "data:" && page !== "about:blank" && origin !== new URL(page).origin) {
      faults.push(`Request to ${request.url()}`);
    }
  });
  return faults;
}

export const test = base.extend<{ workbench: Workbench }>({
  permissions: ["clipboard-read", "clipboard-write"],
  workbench: async ({ page, context }, use) => {
    const faults = watchForFaults(context);
    await use(new Workbench(page));
    expect(faults).toEqual([]);
  },
});
