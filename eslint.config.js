import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import { layers } from "./scripts/layers.js";

const tests = ["**/*.test.{js,ts,tsx}", "**/*.fixture.ts", "e2e/**", "test/**"];

/** Globals of the page and of Node that the language itself does not have. */
const hostGlobals = Object.keys({ ...globals.browser, ...globals.node }).filter(
  (name) => !(name in globals.builtin) && name !== "TextDecoder",
);

export default defineConfig(
  globalIgnores(["dist", "lib", "test-results", "playwright-report"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      // A `Work` that happens to be short has nothing to yield.
      "require-yield": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  { files: ["**/*.js"], ignores: ["public/**"], languageOptions: { globals: globals.node } },
  {
    files: ["public/**/*.js"],
    languageOptions: { globals: globals.browser },
    // The oldest JavaScript has no `catch` without a name.
    rules: { "@typescript-eslint/no-unused-vars": ["error", { caughtErrors: "none" }] },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: tests,
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["src/ui/**/*.{ts,tsx}"], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: tests,
    plugins: { sosie: { rules: { layers } } },
    rules: { "sosie/layers": "error" },
  },
  {
    files: ["src/engine/**/*.ts"],
    ignores: tests,
    rules: {
      "no-restricted-globals": [
        "error",
        ...[...hostGlobals, "Date"].map((name) => ({ name, message: "The engine has no DOM, Node API or clock." })),
      ],
      "no-restricted-properties": [
        "error",
        { object: "Math", property: "random", message: "The same input must give the same report." },
      ],
    },
  },
);
