import { continuations, type Process } from "../../language/index.ts";
import type { Machine, Running, Value } from "../../runtime/index.ts";
import { clash, isGround, Unifier, variablesOf, type Bindings, type Term } from "../../terms/index.ts";
import { define, SymbolicEvaluator, UNCONSTRAINED, type Case } from "../symbolic/evaluator.ts";
import { isAction, isFork } from "../trace/layout.ts";
import type { Dice } from "./dice.ts";

const MAX_VISITS = 200;
const MAX_PARTS = 200;

/** The forms of the message that take a waiting thread down each way through its next tests, the deepest last. */
export function formsFor({ thread: { action, environment } }: Running, unifier: Unifier): Term[] {
  if (action.kind !== "input") return [];
  const { algebra } = environment;
  const evaluator = new SymbolicEvaluator(algebra, environment.side, environment);
  const message = evaluator.unknown(action.pattern.kind === "bind" ? action.pattern.variable.type : undefined);
  const queue = evaluator
    .match(action.pattern, message, UNCONSTRAINED)
    .map((now): [Process, Case] => [action.next, now]);
  const ends: Case[] = [];
  for (const [node, now] of queue) {
    if (queue.length > MAX_VISITS) break;
    const follow = (next: Process, cases: readonly Case[]): void => cases.forEach((each) => queue.push([next, each]));
    if (node.kind === "if" || node.kind === "let") {
      evaluator.branch(node, now).forEach((cases, i) => follow(continuations(node)[i], cases));
    } else if (node.kind === "new")
      follow(node.next, [define(now, node.variable, algebra.name(node.variable, "to come"))]);
    else if (node.kind === "call" || isFork(node)) continuations(node).forEach((next) => follow(next, [now]));
    else if (node.kind === "output") ends.push(...evaluator.evaluate(node.message, now).map(([, after]) => after));
    else if (isAction(node)) ends.push(now);
  }
  return ends
    .sort((first, second) => first.equal.length - second.equal.length)
    .flatMap(({ equal }) => unifier.unify(equal, new Map()).map((bindings) => unifier.resolve(message, bindings)));
}

/** One instance of the form, made of messages that the attacker has, with the choices left to the dice. */
export function improvise(form: Term, { knowledge }: Machine, unifier: Unifier, dice: Dice): Value | undefined {
  const { algebra } = knowledge;
  const facts = knowledge.facts.map(({ value }) => value);
  let bindings: Bindings = new Map();
  const parts = [form];
  for (const unresolved of parts) {
    const part = unifier.resolve(unresolved, bindings);
    if (part.kind === "variable" || isGround(part)) continue;
    if (parts.length > MAX_PARTS) return undefined;
    const fitting = part.symbol.isData ? [] : facts.filter((fact) => !clash([part], [fact], algebra.theory));
    const taken = fitting.flatMap((fact) => unifier.unify([[part, fact]], bindings));
    const canBuild = (term: Term): boolean => {
      const value = algebra.evaluate(term);
      if (value !== undefined) return knowledge.recipeFor(value) !== undefined;
      return term.kind === "variable" || (!term.symbol.isPrivate && term.args.length > 0);
    };
    const builds = !part.symbol.isPrivate && part.args.every(canBuild);
    if (taken.length > 0 && (!builds || dice.chance(0.6))) bindings = dice.pick(taken);
    else parts.push(...part.args);
  }
  const term = unifier.resolve(form, bindings);
  const constants = algebra.signature.symbols.filter(
    ({ arity, isPrivate, kind }) => arity === 0 && !isPrivate && kind !== "event",
  );
  const values = new Map(
    variablesOf([term]).map((unknown) => {
      const pool = dice.chance(0.7) ? facts : constants.flatMap((symbol) => algebra.apply(symbol) ?? []);
      const alike = pool.filter(({ symbol }) => symbol.resultType === unknown.type);
      const isOwn = alike.length === 0 || dice.chance(0.35);
      return [unknown, isOwn ? algebra.ownConstant(dice.below(2), unknown.type) : dice.pickLate(alike)];
    }),
  );
  return algebra.evaluate(term, (unknown) => values.get(unknown));
}
