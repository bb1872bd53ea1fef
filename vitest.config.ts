import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{src,test,bench,soak,scripts}/**/*.test.{js,ts,tsx}"],
    // Speed is the benchmark's business. These only stop a test that hangs.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
