import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./scripts/chromium.ts";

/** The tests run against a production build, which must exist. Set these to run two suites at once. */
const port = Number(process.env.SOSIE_PORT ?? 4173);
const site = process.env.SOSIE_DIST ?? "dist";
const baseURL = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: "e2e",
  outputDir: `test-results/${port}`,
  forbidOnly: Boolean(process.env.CI),
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: "list",
  use: { baseURL, viewport: { width: 1440, height: 900 }, launchOptions: chromiumOptions() },
  webServer: {
    command: `npx vite preview --host 127.0.0.1 --port ${port} --strictPort --outDir "${site}"`,
    url: baseURL,
  },
});
