import {
  expressionsAt,
  patternsOf,
  stepsOf,
  subexpressions,
  variablesBoundBy,
  Writer,
  type Expression,
  type Process,
} from "../../language/index.ts";
import { match, substitute, variablesOf, type RewriteRule, type Theory, type Variable } from "../../terms/index.ts";
import { Narrowing, type Shapes } from "./narrowing.ts";
import { freeVariables } from "./scopes.ts";

// Each function here gives a term that reads, off what a session has received, the owner of the identity for which a
// test would pass. It fails if there is none. It is a strategy: the proof is sound whatever it gives.

/** For the condition of a `get`. */
export function ownerAccepted(condition: Expression, owner: Variable, theory: Theory): Expression | undefined {
  const known = freeVariables([condition]).filter((variable) => variable !== owner);
  return reader(new Narrowing(theory).test(condition, true), known, owner, theory, new Writer(condition.range));
}

/**
 * For the tests at the top of a process. `open` are the owners that are not chosen yet, `owner` among them. A
 * `sparing` strategy finds nobody where the session would go on as it does with a stranger.
 */
export function ownerRecognised(
  tests: Process,
  owner: Variable,
  open: readonly Variable[],
  sparing: boolean,
  theory: Theory,
): Expression | undefined {
  const steps = testsAtTop(tests);
  const bound = steps.flatMap(patternsOf).flatMap(variablesBoundBy);
  const known = freeVariables(steps.flatMap(expressionsAt)).filter((x) => !open.includes(x) && !bound.includes(x));
  const leaves = new Narrowing(theory).leaves(tests).filter(([, leaf]) => leaf.kind !== "nil");
  const asStranger = leaves.filter(([shapes]) => sparing && ruleOf(shapes, known, owner) === undefined);
  // With an equation, one leaf may be reached both with a partner and, on a term of no meaning, without.
  const isTelling = (leaf: Process): boolean =>
    asStranger.every(([, other]) => other === leaf || outlineOf(other) !== outlineOf(leaf));
  const ways = leaves.filter(([, leaf]) => isTelling(leaf)).map(([shapes]) => shapes);
  return reader(ways, known, owner, theory, new Writer(tests.range));
}

function reader(
  ways: readonly Shapes[],
  known: readonly Variable[],
  owner: Variable,
  theory: Theory,
  write: Writer,
): Expression | undefined {
  let rules: RewriteRule[] = [];
  for (const rule of ways.flatMap((shapes) => ruleOf(shapes, known, owner) ?? [])) {
    if (!rule.args.every((arg) => theory.isIrreducible(arg)) || rules.some((other) => covers(other, rule))) continue;
    rules = [...rules.filter((other) => !covers(rule, other)), rule];
  }
  if (rules.length === 0) return undefined;
  const argumentTypes = known.map(({ type }) => type);
  const symbol = theory.signature.fresh({ name: "partner", kind: "destructor", argumentTypes, isPrivate: true });
  symbol.rules.push(rules);
  return write.apply(
    symbol,
    known.map((variable) => write.value(variable)),
  );
}

function ruleOf(shapes: Shapes, known: readonly Variable[], owner: Variable): RewriteRule | undefined {
  const args = known.map((variable) => substitute(variable, shapes));
  const result = substitute(owner, shapes);
  const given = variablesOf(args);
  return variablesOf([result]).every((variable) => given.includes(variable)) ? { args, result } : undefined;
}

function covers(general: RewriteRule, special: RewriteRule): boolean {
  return match([...general.args, general.result], [...special.args, special.result], new Map());
}

function testsAtTop(step: Process): Process[] {
  if (step.kind !== "if" && step.kind !== "let") return [];
  return [step, ...testsAtTop(step.next), ...testsAtTop(step.otherwise)];
}

/** The kinds of its steps, and their public symbols. */
function outlineOf(process: Process): string {
  const symbols = (step: Process): number[] =>
    subexpressions(expressionsAt(step)).flatMap((part) =>
      part.kind === "apply" && !part.symbol.isPrivate ? part.symbol.id : [],
    );
  return stepsOf(process)
    .map((step) => `${step.kind} ${symbols(step).join(" ")}`)
    .join();
}
