import { occurrences, terminates } from "./ordering.ts";
import { Exponentiation } from "./powers.ts";
import type { Signature } from "./signature.ts";
import { match, renameRule, substitute, unify } from "./substitution.ts";
import { apply, printTerm, sameTerm, sizeOf, subterms, variablesOf } from "./term.ts";
import type { Application, Equation, FunctionSymbol, Range, RewriteRule, Term } from "./term.ts";
import { Theory } from "./theory.ts";

export type CompiledTheory =
  | { readonly kind: "theory"; readonly theory: Theory }
  | { readonly kind: "unsupported"; readonly range: Range; readonly message: string };

/** Closures of real theories stay far below these; one that passes them is taken to be infinite. */
const MAX_RULES = 200;
const MAX_GROWTH = 4;

interface Rule {
  readonly left: Application;
  readonly right: Term;
}

/** Turns the equations into finitely many rules per symbol, or names one for which that fails. */
export function compileTheory(signature: Signature, equations: readonly Equation[]): CompiledTheory {
  const reductions: Rule[] = [];
  const permutations: Rule[] = [];
  const variants: Rule[] = [];
  const proper = equations.filter(({ left, right }) => !sameTerm(left, right));
  const powers = new Map<FunctionSymbol, Exponentiation>();
  for (const block of independentBlocks(proper)) {
    const power = block.map((equation) => Exponentiation.statedBy(equation)).find((found) => found !== undefined);
    if (power !== undefined) {
      const fault = powerFault(power, block, signature);
      if (fault !== undefined) return fault;
      powers.set(power.symbol, power);
      const { left, right } = power.equation;
      if (left.kind === "application") permutations.push({ left, right });
      continue;
    }
    const result = compileBlock(block, signature);
    if ("fault" in result) {
      const culprit =
        block.find((equation) => "fault" in compileBlock([equation], signature)) ?? block[block.length - 1];
      const text = `${printTerm(culprit.left)} = ${printTerm(culprit.right)}`;
      return {
        kind: "unsupported",
        range: culprit.range,
        message: `The equation ${text} cannot be handled: ${result.fault}`,
      };
    }
    variants.push(...result.closure);
    if (result.oriented === undefined) permutations.push(...result.closure);
    else reductions.push(...result.oriented);
  }
  const mentioned = new Set(proper.flatMap(symbolsOf));
  const theory = new Theory(
    signature,
    bySymbol(reductions),
    bySymbol(permutations),
    bySymbol(variants),
    mentioned,
    powers,
  );
  return { kind: "theory", theory };
}

/** A power is a base with a multiset of exponents only if nothing else rewrites it, or picks an exponent out of it. */
function powerFault(
  power: Exponentiation,
  block: readonly Equation[],
  signature: Signature,
): CompiledTheory | undefined {
  const { name } = power.symbol;
  const other = block.find((equation) => !power.implies(equation) || power.symbol === signature.xor?.plus);
  if (other !== undefined) {
    const text = `${printTerm(other.left)} = ${printTerm(other.right)}`;
    const message = `The equation ${text} cannot be handled: the exponents of ${name} commute on any base, so ${name} cannot be in further equations.`;
    return { kind: "unsupported", range: other.range, message };
  }
  const rule = signature.symbols
    .flatMap((symbol) => symbol.rules.flat())
    .find(({ args }) => !args.every((arg) => power.matchesInOneWay(arg)));
  if (rule === undefined) return undefined;
  const message = `This rule cannot be handled: the exponents of ${name} commute on any base, so on the left of a rule a power must have a fixed base and one exponent.`;
  return { kind: "unsupported", range: rule.range ?? power.equation.range, message };
}

function compileBlock(
  block: readonly Equation[],
  signature: Signature,
): { oriented?: Rule[]; closure: Rule[] } | { fault: string } {
  const { xor } = signature;
  if (block.flatMap(symbolsOf).some((symbol) => symbol === xor?.plus || symbol === xor?.zero)) {
    return { fault: "the built-in xor cannot be given further equations." };
  }
  const oriented = convergentOrientation(block, signature);
  const rules = oriented ?? bothWays(block);
  if (rules === undefined) {
    return {
      fault:
        "with the equations that share its symbols, it neither simplifies every term to a single normal form " +
        "nor merely rearranges variables that occur once on each side.",
    };
  }
  if (rules.some(({ left }) => left.symbol.isData && left.args.length > 0)) {
    return {
      fault: "it rewrites a tuple or a data constructor, which anyone must be able to take apart in one way only.",
    };
  }
  const closure = close(rules, oriented !== undefined, signature);
  if (closure !== undefined) return { oriented, closure };
  return { fault: "it gives a term infinitely many forms to consider." };
}

function symbolsOf({ left, right }: Equation): FunctionSymbol[] {
  return [...subterms(left, subterms(right))].flatMap((term) => (term.kind === "application" ? [term.symbol] : []));
}

/** Groups the equations so that no two groups share a symbol. */
function independentBlocks(equations: readonly Equation[]): Equation[][] {
  let blocks: Equation[][] = [];
  for (const equation of equations) {
    const symbols = new Set(symbolsOf(equation));
    const touched = blocks.filter((block) => block.flatMap(symbolsOf).some((symbol) => symbols.has(symbol)));
    blocks = [...blocks.filter((block) => !touched.includes(block)), [...touched.flat(), equation]];
  }
  return blocks;
}

/** The equations as rules that terminate and are confluent: as written, or else each from its larger side. */
function convergentOrientation(block: readonly Equation[], signature: Signature): Rule[] | undefined {
  for (const bySize of [false, true]) {
    const pairs = block.map(({ left, right }): [Term, Term] =>
      bySize && sizeOf(left) < sizeOf(right) ? [right, left] : [left, right],
    );
    const rules = pairs.flatMap(([left, right]) => (left.kind === "application" ? [{ left, right }] : []));
    if (rules.length === pairs.length && terminates(pairs) && isConfluent(rules, signature)) return rules;
  }
  return undefined;
}

/** Linear equations with sides of one size have finite classes, and no class holds two different variables. */
function bothWays(block: readonly Equation[]): Rule[] | undefined {
  const rules: Rule[] = [];
  for (const { left, right } of block) {
    const linear = variablesOf([left, right]).every((x) => occurrences(x, left) === 1 && occurrences(x, right) === 1);
    if (!linear || left.kind === "variable" || right.kind === "variable" || sizeOf(left) !== sizeOf(right))
      return undefined;
    rules.push({ left, right }, { left: right, right: left });
  }
  return rules;
}

/** Knuth and Bendix: a terminating system is confluent when its critical pairs join. */
function isConfluent(rules: readonly Rule[], signature: Signature): boolean {
  return rules.every((rule) =>
    narrowings(rule.left, rule.right, rules, signature).every(([left, right]) =>
      sameTerm(reduce(left, rules), reduce(right, rules)),
    ),
  );
}

function reduce(term: Term, rules: readonly Rule[]): Term {
  if (term.kind === "variable") return term;
  const inner = apply(
    term.symbol,
    term.args.map((arg) => reduce(arg, rules)),
  );
  for (const { left, right } of rules) {
    const bindings = new Map();
    if (match([left], [inner], bindings)) return reduce(substitute(right, bindings), rules);
  }
  return inner;
}

/** Every way to instantiate `term` so that a rule rewrites one of its symbols, with `companion` instantiated alike. */
function narrowings(term: Term, companion: Term, rules: readonly Rule[], signature: Signature): [Term, Term][] {
  const found: [Term, Term][] = [];
  const visit = (subterm: Term, plug: (replacement: Term) => Term): void => {
    if (subterm.kind === "variable") return;
    for (const { left, right } of rules) {
      if (left.symbol !== subterm.symbol) continue;
      const rule = renameRule({ args: left.args, result: right }, signature);
      const unifier = unify(rule.args, subterm.args);
      if (unifier !== undefined) found.push([substitute(plug(rule.result), unifier), substitute(companion, unifier)]);
    }
    subterm.args.forEach((arg, i) => {
      visit(arg, (replacement) =>
        plug(
          apply(
            subterm.symbol,
            subterm.args.map((other, j) => (j === i ? replacement : other)),
          ),
        ),
      );
    });
  };
  visit(term, (replacement) => replacement);
  return found;
}

/**
 * Composes rules until one step does the work of any sequence. Convergent rules are only followed by more
 * steps on their results. Linear ones are also preceded by steps inside their arguments.
 */
function close(rules: readonly Rule[], convergent: boolean, signature: Signature): Rule[] | undefined {
  const maxSize = MAX_GROWTH * Math.max(...rules.map(({ left, right }) => sizeOf(left) + sizeOf(right)));
  const closure: Rule[] = [];
  const queue: [Term, Term][] = rules.map(({ left, right }) => [left, right]);
  for (const [left, unreduced] of queue) {
    if (left.kind === "variable") continue;
    if (convergent && left.args.some((arg) => !sameTerm(arg, reduce(arg, rules)))) continue;
    const right = convergent ? reduce(unreduced, rules) : unreduced;
    if (sameTerm(left, right) || closure.some((known) => match([known.left, known.right], [left, right], new Map())))
      continue;
    if (closure.length >= MAX_RULES + rules.length || sizeOf(left) + sizeOf(right) > maxSize) return undefined;
    closure.push({ left, right });
    for (const [result, source] of narrowings(right, left, rules, signature)) queue.push([source, result]);
    if (!convergent) queue.push(...narrowings(left, right, rules, signature));
  }
  return closure;
}

function bySymbol(rules: readonly Rule[]): Map<FunctionSymbol, RewriteRule[]> {
  const map = new Map<FunctionSymbol, RewriteRule[]>();
  for (const { left, right } of rules)
    map.set(left.symbol, [...(map.get(left.symbol) ?? []), { args: left.args, result: right }]);
  return map;
}
