import type { AddressInfo } from "node:net";
import path from "node:path";
import { chromium, type Browser } from "@playwright/test";
import { build, type InlineConfig } from "vite";
import { serveSite } from "../src/cli/serve.ts";
import { chromiumOptions } from "../scripts/chromium.ts";
import type { Laboratory } from "./laboratory.ts";

/** Builds a site, serves it on loopback, and starts Chromium, for as long as `use` takes. */
export async function withSite(
  lab: Laboratory,
  config: InlineConfig,
  use: (browser: Browser, address: string) => Promise<void>,
): Promise<void> {
  const outDir = path.join(lab.settings.scratch, "site");
  await build({ ...config, logLevel: "error", build: { target: "es2022", outDir, emptyOutDir: true } });
  const server = await serveSite(outDir, [0]);
  try {
    const browser = await chromium.launch(chromiumOptions());
    const { address, port } = server.address() as AddressInfo;
    await use(browser, `http://${address}:${port}/`).finally(() => browser.close());
  } finally {
    server.close();
  }
}
