import type { Page } from "@playwright/test";
import { expect } from "./workbench.ts";

/** Drives Play and the stepper as a student would. */
export class Attacker {
  constructor(readonly page: Page) {}

  get steps() {
    return this.page.getByRole("list", { name: "Steps of the run" }).getByRole("listitem");
  }

  get details() {
    return this.page.getByRole("region", { name: /This step|Your move/ });
  }

  press(name: string) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  async start(...agents: string[]) {
    for (const agent of agents) await this.press(`Start ${agent}`);
  }

  forward(handle: string, session: string) {
    return this.played(() => this.press(`Send ${handle} to ${session}`));
  }

  build(recipe: string, session: string) {
    return this.played(async () => {
      await this.press(`Build a message for ${session}`);
      await this.page.getByRole("combobox", { name: `Message for ${session}` }).fill(recipe);
      await this.press("Send");
    });
  }

  private async played(send: () => Promise<void>) {
    const inputs = this.steps.filter({ hasText: "Recipe:" });
    await expect(this.page.locator(".run-view")).toHaveAttribute("data-busy", "false");
    const before = await inputs.count();
    await send();
    await expect(inputs).toHaveCount(before + 1);
  }
}
