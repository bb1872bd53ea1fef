import { expect, test } from "vitest";
import { importFault } from "./layers.js";

test.each([
  ["engine/prover/clause.ts", "../terms/index.ts"],
  ["engine/attacks/queries/replay.ts", "../certify.ts"],
  ["ui/chart/Chart.tsx", "../../engine/report/index.ts"],
  ["ui/App.tsx", "../workers/client.ts"],
  ["cli/main.ts", "node:fs"],
])("%s may import %s", (file, specifier) => {
  expect(importFault(file, specifier)).toBeUndefined();
});

test.each([
  ["engine/prover/clause.ts", "../runtime/index.ts", /never import each other/],
  ["engine/runtime/thread.ts", "../prover/index.ts", /never import each other/],
  ["engine/terms/term.ts", "../language/index.ts", /one way/],
  ["engine/verify/plan.ts", "../../ui/App.tsx", /one way/],
  ["engine/privacy/proof.ts", "../prover/clause.ts", /index\.ts/],
  ["engine/language/lexer.ts", "node:fs", /no package/],
  ["engine/narration/steps.ts", "react", /no package/],
  ["engine/extras/thing.ts", "./other.ts", /not one of the layers/],
])("%s may not import %s", (file, specifier, fault) => {
  expect(importFault(file, specifier)).toMatch(fault);
});
