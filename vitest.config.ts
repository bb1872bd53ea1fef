import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const ALL = "{src,test,bench,soak,scripts}/**/*.test.{js,ts,tsx}";
/** The engine has no module-level state, so these can share its modules, which then stay warm. */
const STATELESS = "{src/engine,test,bench,soak}/**/*.test.ts";

export default defineConfig({
  test: {
    maxWorkers: availableParallelism(),
    // Speed is the benchmark's business. These only stop a test that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: "engine", include: [STATELESS], isolate: false } },
      { extends: true, test: { name: "hosts", include: [ALL], exclude: [STATELESS] } },
    ],
  },
});
