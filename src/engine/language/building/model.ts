import type { Equation } from "../../terms/index.ts";
import type { Environment } from "../checking/environment.ts";
import type { Assumption, Model, Query } from "../model.ts";
import type { FileSyntax } from "../syntax/tree.ts";
import { Binders } from "./binders.ts";
import { Budget } from "./budget.ts";
import { checkDeterminism } from "./determinism.ts";
import { ExpressionBuilder } from "./expressions.ts";
import { checkInlinedTerms } from "./inlining.ts";
import { ProcessBuilder } from "./processes.ts";
import { QueryBuilder } from "./queries.ts";
import { buildEquation, defineDestructor } from "./rules.ts";

/** The model of a file that has been checked without error. Building it may find further errors. */
export function buildModel(file: FileSyntax, environment: Environment): Model {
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
  const process = new ProcessBuilder(environment, expressions, budget).process(file.process, 1, 0);
  checkInlinedTerms(process, budget);

  const binders = new Binders(process, expressions.boundInTerms, problems);
  const queries: Query[] = [];
  const assumptions: Assumption[] = [];
  for (const claim of claims) {
    const builder = new QueryBuilder(environment, binders, budget);
    if (claim.kind === "assumption") assumptions.push(builder.assumption(claim.formula, claim.text, claim.range));
    else queries.push(builder.query(claim));
  }
  return { signature, types, equations, process, queries, assumptions, settings };
}
