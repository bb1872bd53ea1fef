import type { Report } from "../engine/report/index.ts";

export const ExitStatus = { proved: 0, attack: 1, error: 2, inconclusive: 3 } as const;
export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];
export type Result = keyof typeof ExitStatus;

const GRAVEST_FIRST: readonly Result[] = ["error", "attack", "inconclusive", "proved"];

export function gravest(results: readonly Result[]): Result {
  // With nothing checked, nothing is proved.
  return GRAVEST_FIRST.find((result) => results.includes(result)) ?? "error";
}

/** A report in one word. */
export function resultOf({ properties, diagnostics }: Report): Result {
  if (diagnostics.some(({ severity }) => severity === "error")) return "error";
  return gravest(properties.map(({ verdict }) => verdict));
}
