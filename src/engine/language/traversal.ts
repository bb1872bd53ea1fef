import { ANY_TYPE, type Variable } from "../terms/index.ts";
import { continuations } from "./model.ts";
import type {
  Assumption,
  Conclusion,
  Expression,
  Pattern,
  Process,
  Query,
  QueryFact,
  QueryTerm,
  Statement,
} from "./model.ts";

/** The expressions directly inside an expression, in the order written. Those of a `let`'s pattern are left out. */
export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "variable":
      return [];
    case "apply":
    case "operator":
      return expression.args;
    case "choice":
      return [expression.left, expression.right];
    case "if":
    case "let": {
      const parts = [expression.kind === "if" ? expression.condition : expression.value, expression.next];
      return expression.otherwise === undefined ? parts : [...parts, expression.otherwise];
    }
  }
}

/** The same, those of its pattern included. */
export function operands(expression: Expression): readonly Expression[] {
  const parts = partsOf(expression);
  return expression.kind === "let" ? [...parts, ...comparedValues(expression.pattern)] : parts;
}

/** The expressions and all those inside them. One that is shared in memory comes once. */
export function subexpressions(expressions: readonly Expression[]): Expression[] {
  const found = new Set(expressions);
  for (const expression of found) for (const operand of operands(expression)) found.add(operand);
  return [...found];
}

export function typeOf(part: Expression | Pattern): string {
  switch (part.kind) {
    case "variable":
    case "bind":
      return part.variable.type;
    case "apply":
    case "data":
      return part.symbol.resultType;
    case "operator":
      return "bool";
    case "choice":
      return "type" in part.left ? part.left.type : firstType(part.left, part.right as Expression);
    case "equals":
      return typeOf(part.value);
    case "if":
    case "let":
      return firstType(part.next, part.otherwise);
  }
}

function firstType(first: Expression, second: Expression | undefined): string {
  const type = typeOf(first);
  return type === ANY_TYPE && second !== undefined ? typeOf(second) : type;
}

/** Every node of the process, each before its continuations. */
export function stepsOf(process: Process): Process[] {
  const found = new Set([process]);
  for (const step of found) for (const next of continuations(step)) found.add(next);
  return [...found];
}

export function withContinuations(step: Process, change: (next: Process) => Process): Process {
  switch (step.kind) {
    case "nil":
      return step;
    case "parallel":
      return { ...step, branches: step.branches.map(change) };
    case "if":
    case "let":
    case "get":
      return { ...step, next: change(step.next), otherwise: change(step.otherwise) };
    default:
      return { ...step, next: change(step.next) };
  }
}

/** The expressions of one step. Those of its patterns are left out. */
export function expressionsOf(process: Process): readonly Expression[] {
  switch (process.kind) {
    case "input":
      return [process.channel];
    case "output":
      return [process.channel, process.message];
    case "if":
    case "get":
      return process.condition === undefined ? [] : [process.condition];
    case "let":
      return [process.value];
    case "event":
    case "insert":
      return process.args;
    default:
      return [];
  }
}

/** The same, those of its patterns included. */
export function expressionsAt(step: Process): readonly Expression[] {
  return [...expressionsOf(step), ...patternsOf(step).flatMap(comparedValues)];
}

/** The first step with a `choice` among its terms or patterns. */
export function stepWithChoice(process: Process): Process | undefined {
  return findStep(process, isChoicePattern, ({ kind }) => kind === "choice");
}

/** Whether the process is a biprocess. */
export function hasChoice(process: Process): boolean {
  return stepWithChoice(process) !== undefined;
}

/** Whether some pattern is `choice[x, y]`, so that neither side is a process on its own. */
export function holdsChoicePattern(process: Process): boolean {
  return (
    findStep(process, isChoicePattern, (part) => part.kind === "let" && isChoicePattern(part.pattern)) !== undefined
  );
}

export function isChoicePattern(pattern: Pattern): boolean {
  return pattern.kind === "choice" || (pattern.kind === "data" && pattern.args.some(isChoicePattern));
}

/** An expression that several steps share is looked at once. */
function findStep(
  process: Process,
  isPattern: (pattern: Pattern) => boolean,
  isExpression: (expression: Expression) => boolean,
): Process | undefined {
  const seen = new Set<Expression>();
  return stepsOf(process).find((step) => {
    const pending = [...expressionsAt(step)];
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      if (part.kind === "variable" || seen.has(part)) continue;
      if (isExpression(part)) return true;
      seen.add(part);
      for (const operand of operands(part)) pending.push(operand);
    }
    return patternsOf(step).some(isPattern);
  });
}

export function patternsOf(process: Process): readonly Pattern[] {
  if (process.kind === "get") return process.patterns;
  return process.kind === "input" || process.kind === "let" ? [process.pattern] : [];
}

/** The pattern and those inside it. */
export function subpatterns(pattern: Pattern): Pattern[] {
  return pattern.kind === "data" ? [pattern, ...pattern.args.flatMap(subpatterns)] : [pattern];
}

/** The `M` of each `=M` in the pattern. */
export function comparedValues(pattern: Pattern): Expression[] {
  if (pattern.kind === "data") return pattern.args.flatMap(comparedValues);
  return pattern.kind === "equals" ? [pattern.value] : [];
}

export function variablesBoundBy(pattern: Pattern): Variable[] {
  switch (pattern.kind) {
    case "bind":
      return [pattern.variable];
    case "choice":
      return [pattern.left, pattern.right];
    case "data":
      return pattern.args.flatMap(variablesBoundBy);
    case "equals":
      return [];
  }
}

export function messagesOf(fact: QueryFact): readonly QueryTerm[] {
  if (fact.kind === "attacker") return [fact.message];
  return fact.kind === "message" ? [fact.channel, fact.message] : fact.args;
}

/** The messages and all those inside them, once for each place where they stand. */
export function* submessages(messages: readonly QueryTerm[]): Generator<QueryTerm> {
  for (const message of messages) {
    yield message;
    if (message.kind === "apply") yield* submessages(message.args);
    if (message.kind === "fresh") yield* submessages(message.where.map(({ value }) => value));
  }
}

export function messagesOfClaim(claim: Query | Assumption | Statement): readonly QueryTerm[] {
  if ("fact" in claim) return messagesOf(claim.fact);
  if (!("premises" in claim)) return [];
  return [...claim.premises.flatMap(messagesOf), ...messagesOfConclusion(claim.conclusion)];
}

export function messagesOfConclusion(conclusion: Conclusion): readonly QueryTerm[] {
  switch (conclusion.kind) {
    case "false":
    case "order":
      return [];
    case "test":
      return conclusion.args;
    case "and":
    case "or":
      return conclusion.parts.flatMap(messagesOfConclusion);
    case "equal":
    case "different":
      return [conclusion.left, conclusion.right];
    case "fact":
      return messagesOf(conclusion.fact);
    case "nested":
      return [...messagesOf(conclusion.fact), ...messagesOfConclusion(conclusion.before)];
  }
}

export type Atom = Exclude<Conclusion, { kind: "false" | "and" | "or" }>;

/** All atoms, the nested ones included. */
export function atomsOf(conclusion: Conclusion): Atom[] {
  switch (conclusion.kind) {
    case "false":
      return [];
    case "and":
    case "or":
      return conclusion.parts.flatMap(atomsOf);
    case "nested":
      return [conclusion, ...atomsOf(conclusion.before)];
    default:
      return [conclusion];
  }
}

/** Whether it speaks of the two sides of a biprocess apart. */
export function mentionsChoice(statement: Statement): boolean {
  return [...submessages(messagesOfClaim(statement))].some(
    (part) => part.kind === "apply" && part.symbol.builtin?.kind === "choice",
  );
}

/** Whether the expression is sure to give a message, being made of variables and constructors. */
export function isMessage(expression: Expression): boolean {
  if (expression.kind !== "apply") return expression.kind === "variable";
  return expression.symbol.kind !== "destructor" && expression.args.every(isMessage);
}

/** The variables that a step binds for its `next`. */
export function variablesBoundAt(step: Process): Variable[] {
  if (step.kind === "replicate") return step.index === undefined ? [] : [step.index];
  return step.kind === "new" ? [step.variable] : patternsOf(step).flatMap(variablesBoundBy);
}
