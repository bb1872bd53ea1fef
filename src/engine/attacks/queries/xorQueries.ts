import type { Model, Query } from "../../language/index.ts";
import { Prover } from "../../prover/index.ts";
import type { ProverCounts } from "../../report/index.ts";
import { apply, Theory, within, type RewriteRule, type Term, type Work } from "../../terms/index.ts";
import { attackQuery, type QueryFinding } from "./attackQuery.ts";

/** Ticks for one saturation. With these rules it often has no end. */
const MAX_TICKS = 300;

/**
 * Looks for an attack on a query in a model with xor. The prover gets a few of xor's laws, so its derivations
 * are candidates like any other, but their absence proves nothing.
 */
export function* attackQueryWithXor(
  model: Model,
  theory: Theory,
  query: Query,
  counts: ProverCounts,
): Work<QueryFinding | undefined> {
  for (const laws of lawsOfXor(theory)) {
    const outcome = yield* within(MAX_TICKS, new Prover(model, withLaws(theory, laws), counts).prove(query));
    if (outcome?.kind !== "derivable") continue;
    const finding = yield* attackQuery(model, theory, query, outcome.counterexamples());
    if (finding.attack !== undefined) return finding;
  }
  return undefined;
}

/** Growing sets of laws: none, cancellation, and then also commutation, zero and cancellation between sums. */
function lawsOfXor({ signature }: Theory): RewriteRule[][] {
  if (signature.xor === undefined) return [];
  const { plus, zero } = signature.xor;
  const [x, y, z] = ["x", "y", "z"].map((name) => signature.variable(name));
  const sum = (left: Term, right: Term): Term => apply(plus, [left, right]);
  const eitherWay = (left: Term, right: Term, result: Term): RewriteRule[] => [
    { args: [left, right], result },
    { args: [right, left], result },
  ];
  const cancellation = [...eitherWay(sum(x, y), y, x), ...eitherWay(sum(y, x), y, x)];
  const rest = [
    ...eitherWay(x, apply(zero), x),
    { args: [x, x], result: apply(zero) },
    { args: [x, y], result: sum(y, x) },
    { args: [sum(x, z), sum(y, z)], result: sum(x, y) },
    { args: [sum(sum(x, y), z), sum(y, z)], result: x },
  ];
  return [[], cancellation, [...cancellation, ...rest]];
}

function withLaws(theory: Theory, laws: readonly RewriteRule[]): Theory {
  const { signature, reductions, permutations } = theory;
  const mentioned = signature.symbols.filter((symbol) => theory.occursInEquations(symbol));
  const variants = mentioned.map((f) => [f, f === signature.xor?.plus ? laws : theory.variantRules(f)] as const);
  return new Theory(signature, reductions, permutations, new Map(variants), new Set(mentioned));
}
