// Makes sure that the browser tests have a Chromium, installing one where that is possible.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { chromium } from "@playwright/test";
import { chromiumOptions } from "./chromium.ts";
import { findOnPath } from "./executables.ts";

const isPresent = (): boolean => existsSync(chromiumOptions().executablePath ?? chromium.executablePath());

function run(command: string): void {
  console.log(`No Chromium found. Running: ${command}`);
  spawnSync(command, { shell: true, stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}

if (!process.env.CHROMIUM) {
  if (!isPresent() && process.getuid?.() === 0 && findOnPath(["apt-get"]) !== undefined) {
    run("apt-get update -qq && apt-get install -y -qq chromium fonts-dejavu-core");
  }
  if (!isPresent()) run("npx playwright install chromium");
}
if (!isPresent()) {
  console.error("The browser tests need Chromium or Chrome. Put it on PATH, or set CHROMIUM to its executable.");
  process.exitCode = 1;
}
