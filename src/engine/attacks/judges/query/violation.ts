import type { Query } from "../../../language/index.ts";
import { distinguish, type Distinction, type Frame, type Recipe, type Value } from "../../../runtime/index.ts";
import type { FunctionSymbol } from "../../../terms/index.ts";
import { CorrespondenceCheck, type Instance } from "./correspondence.ts";
import type { Deducer } from "../../trace/deducer.ts";
import type { Machine } from "../../../runtime/index.ts";
import { QueryMatcher } from "./queryMatching.ts";
import { respectsRestrictions } from "./restrictions.ts";

export type Violation =
  | { readonly kind: "learnt"; readonly secret: Value; readonly recipe: Recipe }
  /** More than one instance means that only injectivity fails. */
  | { readonly kind: "reached" | "violated"; readonly instances: readonly Instance[]; readonly query?: Query }
  /** Both frames end with the guess. */
  | {
      readonly kind: "guessed";
      readonly secret: Value;
      readonly test: Distinction;
      readonly right: Frame;
      readonly wrong: Frame;
    };

/** How the run breaks the query, judged on the run alone. The deducer only suggests recipes, and checks them. */
export function findViolation(run: Machine, query: Query, deducer: Deducer): Violation | undefined {
  const violation = violationOf(run, query, deducer);
  return violation && respectsRestrictions(run, deducer) ? violation : undefined;
}

function violationOf(run: Machine, query: Query, deducer: Deducer): Violation | undefined {
  const learnt = (secret: Value): Violation | undefined => {
    const recipe = deducer.recipeFor(secret, run.knowledge);
    return recipe && { kind: "learnt", secret, recipe };
  };
  switch (query.kind) {
    case "indistinguishable":
      return undefined;
    case "weaksecret":
      return checkableGuess(run, query.secret);
    case "secret":
      return new QueryMatcher(run)
        .valuesOf(query.binders)
        .map(({ value }) => learnt(value))
        .find((violation) => violation !== undefined);
    case "correspondence": {
      const instances = new CorrespondenceCheck(run, deducer).counterexample(query.premises, query.conclusion);
      if (instances === undefined) return undefined;
      // A secret of Alice-and-Bob notation is the last premise, after the event that claims it.
      const leak = run.model.aliceAndBob && instances[0].premises.find(({ fact }) => fact.kind === "attacker");
      if (leak !== undefined) return learnt(leak.args[0]);
      if (query.conclusion.kind !== "false") return { kind: "violated", instances, query };
      const [first, ...others] = instances[0].premises;
      return first.fact.kind === "attacker" && others.length === 0
        ? learnt(first.args[0])
        : { kind: "reached", instances };
    }
  }
}

/** An offline guess comes after the run: the frame with the secret is told from the frame with a fresh name. */
function checkableGuess({ knowledge }: Machine, symbol: FunctionSymbol): Violation | undefined {
  const { algebra } = knowledge;
  const secret = algebra.apply(symbol);
  if (secret === undefined) return undefined;
  const right = knowledge.extend(secret);
  const wrong = knowledge.extend(algebra.name(algebra.signature.variable("wrong_guess", symbol.resultType), ""));
  const test = distinguish(right, wrong);
  return test && { kind: "guessed", secret, test, right: right.frame, wrong: wrong.frame };
}
