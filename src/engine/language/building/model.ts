import type { Equation } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import { LIMITS, figure } from "../limits.ts";
import type { Model, Process } from "../model.ts";
import type { Problems } from "../problems.ts";
import type { DeclarationOf, FileSyntax, ProcessSyntax } from "../syntax/tree.ts";
import { stepsOf, stepWithChoice } from "../traversal.ts";
import { Barriers } from "./barriers.ts";
import { Binders } from "./binders.ts";
import { Budget } from "./budget.ts";
import { ClaimBuilder } from "./claims.ts";
import { Compromise } from "./compromise.ts";
import { checkDeterminism } from "./determinism.ts";
import { liftEffects } from "./effects.ts";
import { ExpressionBuilder } from "./expressions.ts";
import { LenientDestructors } from "./failures.ts";
import { checkInlinedTerms } from "./inlining.ts";
import { defineClause } from "./predicates.ts";
import { ProcessBuilder } from "./processes.ts";
import { buildEquation, defineDestructor } from "./rules.ts";

/** The model of a file that has been checked without error. Building it may find further errors. */
export function buildModel(file: FileSyntax, environment: TypingEnvironment): Model {
  const { signature, settings, problems } = environment;
  const budget = new Budget(problems);
  const types: string[] = [];
  const equations: Equation[] = [];
  const lenient = new LenientDestructors();
  for (const declaration of file.declarations) {
    if (declaration.kind === "type") types.push(declaration.name.text);
    else if (declaration.kind === "reduc") defineDestructor(declaration, environment, budget, lenient);
    else if (declaration.kind === "clauses")
      for (const clause of declaration.clauses) defineClause(clause, environment, budget, lenient);
    else if (declaration.kind === "equation") {
      for (const rule of declaration.rules)
        if (!rule.isDisequation) equations.push(buildEquation(rule, environment, budget));
    }
  }

  const excess = equations.at(LIMITS.equations);
  if (excess !== undefined)
    problems.abandon(excess.range, `There are too many equations: the limit is ${figure(LIMITS.equations)}.`);
  checkDeterminism(signature, equations, problems);

  const declared = file.declarations.filter((declaration) => declaration.kind === "claims");
  const claims = declared.flatMap((declaration) => declaration.claims);
  const queried = new Set([...environment.binderMentions.keys()].map(({ text }) => text));
  const expressions = new ExpressionBuilder(environment, budget, queried, lenient);
  const build = (syntax: ProcessSyntax, barriers: Barriers): Process => {
    const written = new ProcessBuilder(environment, expressions, barriers, budget, environment.mentionsCopies).main(
      syntax,
    );
    const built = expressions.hasEffects ? liftEffects(written, signature, budget) : written;
    checkInlinedTerms(built, budget);
    return barriers.control(built);
  };
  const barriers = new Barriers(signature, problems);
  const written = build(file.process, barriers);
  const secondProcess = file.secondProcess && build(file.secondProcess, new Barriers(signature, problems));
  if (secondProcess !== undefined) checkPair([written, secondProcess], declared, problems);

  const compromise = settings.keyCompromise && new Compromise(signature, settings.keyCompromise === "strict");
  const phased =
    compromise && (barriers.list().length > 0 ? written : stepsOf(written).find(({ kind }) => kind === "phase"));
  if (phased) problems.error(phased.range, "With keyCompromise, a model can have neither phase nor sync.");
  const builder = new ClaimBuilder(
    environment,
    new Binders(written, expressions.boundInTerms, problems),
    budget,
    compromise,
  );
  for (const declaration of declared) builder.add(declaration);
  const process = compromise?.process(written) ?? written;
  const privacyRequests = claims.flatMap((claim) =>
    claim.kind === "privacy" ? [{ property: claim.property, range: claim.range }] : [],
  );
  return {
    signature,
    types,
    equations,
    process,
    ...builder.build(process, secondProcess !== undefined),
    ...(barriers.list().length > 0 && { barriers: barriers.list() }),
    settings,
    ...(secondProcess && { secondProcess }),
    ...(privacyRequests.length > 0 && { privacyRequests }),
  };
}

/** As in ProVerif, `equivalence P Q` is the only question of its file. */
function checkPair(
  processes: readonly Process[],
  declared: readonly DeclarationOf<"claims">[],
  problems: Problems,
): void {
  const claims = declared.flatMap(({ role, claims }) => (role === "query" ? claims : []));
  for (const { range } of claims.filter(({ kind }) => !["assumption", "avoid", "prefer"].includes(kind))) {
    problems.error(range, "A model with equivalence P Q cannot have queries. Put them in a model of their own.");
  }
  const step = processes.map(stepWithChoice).find((one) => one !== undefined);
  if (step !== undefined) problems.error(step.range, "The processes of equivalence P Q cannot hold choice.");
}
