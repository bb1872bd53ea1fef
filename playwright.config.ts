import { defineConfig } from "@playwright/test";
import { availableParallelism } from "node:os";
import { chromiumOptions } from "./scripts/chromium.ts";

/** The tests run against a production build, which must exist. Set these to run two suites at once. */
const port = Number(process.env.SOSIE_PORT ?? 4173);
const site = process.env.SOSIE_DIST ?? "dist";
const baseURL = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: "e2e",
  outputDir: `test-results/${port}`,
  forbidOnly: Boolean(process.env.CI),
  fullyParallel: true,
  workers: Math.min(4, availableParallelism()),
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: "list",
  use: {
    baseURL,
    viewport: { width: 1440, height: 900 },
    launchOptions: chromiumOptions(),
    actionTimeout: 60_000,
    // Or each test would store the whole site for use offline. The tests of hosting allow them.
    serviceWorkers: "block",
  },
  webServer: {
    command: `npx vite preview --host 127.0.0.1 --port ${port} --strictPort --outDir "${site}"`,
    url: baseURL,
  },
});
