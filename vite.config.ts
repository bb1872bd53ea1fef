import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { bundleExamples } from "./scripts/site/examples.ts";
import { serviceWorker } from "./scripts/site/offline.ts";
import { contentSecurityPolicy } from "./scripts/site/policy.ts";

export default defineConfig({
  // Relative, so that the site works from any sub-path.
  base: "./",
  plugins: [react(), bundleExamples(), contentSecurityPolicy(), serviceWorker()],
  worker: { format: "es" },
  build: {
    // The oldest browsers that work, as index.html names them.
    target: ["safari16.4", "ios16.4", "firefox115", "chrome111", "edge111"],
    assetsInlineLimit: 0,
    // The editor's chunk is large, and is loaded after the first verdict.
    chunkSizeWarningLimit: 4000,
    rolldownOptions: {
      // A dependency has a directive for the React compiler, which is not used here.
      onLog: (level, log, report) => (log.code === "MODULE_LEVEL_DIRECTIVE" ? undefined : report(level, log)),
    },
  },
});
