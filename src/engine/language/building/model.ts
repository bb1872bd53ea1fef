import type { Equation } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { Assumption, Model, Process, Query } from "../model.ts";
import type { Problems } from "../problems.ts";
import type { Claim, FileSyntax, ProcessSyntax } from "../syntax/tree.ts";
import { holdsChoice, stepsOf } from "../traversal.ts";
import { Binders } from "./binders.ts";
import { Budget } from "./budget.ts";
import { checkDeterminism } from "./determinism.ts";
import { ExpressionBuilder } from "./expressions.ts";
import { checkInlinedTerms } from "./inlining.ts";
import { ProcessBuilder } from "./processes.ts";
import { QueryBuilder } from "./queries.ts";
import { buildEquation, defineDestructor } from "./rules.ts";

/** The model of a file that has been checked without error. Building it may find further errors. */
export function buildModel(file: FileSyntax, environment: TypingEnvironment): Model {
  const { signature, settings, problems } = environment;
  const budget = new Budget(problems);
  const types: string[] = [];
  const equations: Equation[] = [];
  for (const declaration of file.declarations) {
    if (declaration.kind === "type") types.push(declaration.name.text);
    else if (declaration.kind === "reduc") defineDestructor(declaration, environment, budget);
    else if (declaration.kind === "equation") {
      for (const rule of declaration.rules) equations.push(buildEquation(rule, environment, budget));
    }
  }

  checkDeterminism(signature, equations, problems);

  const claims = file.declarations.flatMap((declaration) => (declaration.kind === "claims" ? declaration.claims : []));
  const queried = new Set([...environment.binderMentions.keys()].map(({ text }) => text));
  const expressions = new ExpressionBuilder(environment, budget, queried);
  const build = (syntax: ProcessSyntax): Process => {
    const built = new ProcessBuilder(environment, expressions, budget).process(syntax, 1, 0);
    checkInlinedTerms(built, budget);
    return built;
  };
  const process = build(file.process);
  const secondProcess = file.secondProcess && build(file.secondProcess);
  if (secondProcess !== undefined) checkPair([process, secondProcess], claims, problems);

  const binders = new Binders(process, expressions.boundInTerms, problems);
  const queries: Query[] = [];
  const assumptions: Assumption[] = [];
  for (const claim of claims) {
    const builder = new QueryBuilder(environment, binders, budget);
    if (claim.kind === "assumption") assumptions.push(builder.assumption(claim.formula, claim.text, claim.range));
    else if (claim.kind !== "privacy") queries.push(builder.query(claim));
  }
  const privacyRequests = claims.flatMap((claim) =>
    claim.kind === "privacy" ? [{ property: claim.property, range: claim.range }] : [],
  );
  return {
    signature,
    types,
    equations,
    process,
    queries,
    assumptions,
    settings,
    ...(secondProcess && { secondProcess }),
    ...(privacyRequests.length > 0 && { privacyRequests }),
  };
}

/** As in ProVerif, `equivalence P Q` is the only question of its file. */
function checkPair(processes: readonly Process[], claims: readonly Claim[], problems: Problems): void {
  for (const { range } of claims.filter(({ kind }) => kind !== "assumption")) {
    problems.error(range, "A model with equivalence P Q cannot have queries. Put them in a model of their own.");
  }
  const step = processes.flatMap(stepsOf).find(holdsChoice);
  if (step !== undefined) problems.error(step.range, "The processes of equivalence P Q cannot hold choice.");
}
