import type { LaunchOptions } from "@playwright/test";
import { findOnPath } from "./executables.ts";

/** The headless shell comes first: it is the same engine, and the tests take a quarter less CPU time in it. */
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** The browser named by `CHROMIUM`, or one on PATH. With neither, Playwright uses its own download. */
export function chromiumOptions(): LaunchOptions {
  return {
    executablePath: process.env.CHROMIUM || findOnPath(NAMES),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  };
}
