import { diagnostic, stepsOf, withContinuations, type Diagnostic, type Process } from "../../language/index.ts";
import type { Signature } from "../../terms/index.ts";
import { canFail, constantPattern } from "./expressions.ts";
import { sameBehaviour } from "./fingerprints.ts";
import { definedVariable, definitionsOf, skipPreparation, type Step } from "./steps.ts";

/**
 * In ProVerif, `if M then P else Q` runs neither branch when `M` fails. But consecutive tests with the same `else`
 * are one conditional of the paper, whose `else` covers failure. Such an `if` becomes `let =true = M in P else Q`,
 * so that proof, search and certification all read it the paper's way.
 */
export function coverFailures(process: Process, signature: Signature): { process: Process; warnings: Diagnostic[] } {
  const definitions = definitionsOf(process);
  const merged = new Set<Process>();
  for (const step of stepsOf(process)) {
    if (!isTestWithElse(step)) continue;
    const next = skipPreparation(step.next);
    if (isTestWithElse(next) && sameBehaviour(step.otherwise, next.otherwise, definitions)) merged.add(step).add(next);
  }
  const warnings: Diagnostic[] = [];
  const rewrite = (step: Process): Process => {
    if (step.kind !== "if" || !merged.has(step) || !canFail(step.condition)) return withContinuations(step, rewrite);
    const { condition, range } = step;
    warnings.push(diagnostic("warning", range, SILENT_FAILURE));
    const pattern = constantPattern(signature.true, condition.range);
    return {
      kind: "let",
      pattern,
      value: condition,
      next: rewrite(step.next),
      otherwise: rewrite(step.otherwise),
      range,
    };
  };
  return { process: rewrite(process), warnings };
}

const SILENT_FAILURE =
  "This test can fail to compute. For privacy it is read with its neighbour as one conditional, whose else branch " +
  "then runs. ProVerif would stop here silently instead, which an attacker could observe. To leave no doubt, write " +
  '"let (=M) = N in" for "if M = N then".';

function isTestWithElse(step: Process): step is Step<"if" | "let"> {
  const isTest = step.kind === "if" || (step.kind === "let" && definedVariable(step) === undefined);
  return isTest && skipPreparation(step.otherwise).kind !== "nil";
}
