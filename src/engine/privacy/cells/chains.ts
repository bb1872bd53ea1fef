import {
  expressionsAt,
  stepsOf,
  subexpressions,
  withOperands,
  Writer,
  type Expression,
  type Process,
} from "../../language/index.ts";
import {
  apply,
  subterms,
  type FunctionSymbol,
  type RewriteRule,
  type Term,
  type Theory,
  type Variable,
} from "../../terms/index.ts";
import { privateFunction } from "../routes/labelling.ts";
import { isDefinition, pathTo, type Cells } from "./cells.ts";
import { isVariable, wayTo, type FreshCell } from "./freshness.ts";

/** A value that is built around another, and the positions that lead down to that one. */
interface Growth {
  readonly value: Extract<Expression, { kind: "apply" }>;
  readonly way: readonly number[];
}

/** A name that a chain grows from, and the other names of its identity that its updates use. */
interface Root {
  readonly seed: Variable;
  readonly keys: readonly Variable[];
  /** Holds the seed and the keys. */
  readonly symbol: FunctionSymbol;
}

/**
 * Another spelling for the values that grow from a secret name: `chain(history, root)`. The seed itself is
 * `chain(start, root)`, and each update of such a value is one with a longer history. One term with a variable history
 * then stands for every value of the cell.
 */
export class Chains {
  private readonly roots = new Map<FreshCell, Root>();
  private readonly starts = new Map<Variable, Expression>();
  private readonly symbols = new Map<string, FunctionSymbol>();
  /** For the outermost function of an update: the same function, with its results respelled. */
  private readonly twins = new Map<FunctionSymbol, FunctionSymbol>();
  private readonly respelled = new Map<Expression, Expression>();

  constructor(
    fresh: readonly FreshCell[],
    cells: Cells,
    private readonly theory: Theory,
  ) {
    const plans = fresh.flatMap((cell) => this.plan(cell, cells) ?? []);
    const growths = plans.flatMap((plan) => plan.growths);
    // If a part of an update were respelled first, the rule for the whole would not apply.
    if (growths.some((growth) => innerSymbols(growth).some((f) => growths.some(({ value }) => value.symbol === f))))
      return;
    const roots = new Map<Variable, Root>();
    for (const { cell, seed, growths } of plans) {
      // Cells that share a seed must agree on its spelling, and a key must not be respelled itself.
      const keys = plans.length === 1 ? keysOf(cell, seed, growths) : [];
      const root = roots.get(seed) ?? {
        seed,
        keys,
        symbol: privateFunction(theory.signature, "root", 1 + keys.length, seed.type),
      };
      roots.set(seed, root);
      for (const growth of growths) this.twinOf(growth.value.symbol).rules.unshift([this.rule(growth, root)]);
      this.roots.set(cell, root);
      const start = new Writer(cell.read.range).apply(privateFunction(theory.signature, "start", 0));
      this.starts.set(seed, this.valueOf(cell, start));
    }
  }

  /** What the cell holds after this history. Where it is no chain, the history is the value itself: any message. */
  valueOf(cell: FreshCell, history: Expression): Expression {
    const root = this.roots.get(cell);
    if (root === undefined) return history;
    const write = new Writer(history.range);
    const names = [root.seed, ...root.keys].map((name) => write.value(name));
    return write.apply(this.chain(root.seed.type), [history, write.apply(root.symbol, names)]);
  }

  readonly respell = (expression: Expression): Expression => {
    if (expression.kind === "variable") return this.starts.get(expression.variable) ?? expression;
    const known = this.respelled.get(expression);
    if (known !== undefined) return known;
    const inner = withOperands(expression, this.respell);
    const result = inner.kind === "apply" ? { ...inner, symbol: this.twins.get(inner.symbol) ?? inner.symbol } : inner;
    this.respelled.set(expression, result);
    return result;
  };

  /** The attacker keeps the old spelling, which is right until he can make an update. These tell the sides apart then. */
  alarms(write: Writer): Process[] {
    const { signature } = this.theory;
    const { range, nil } = write;
    const [yes, no] = [write.apply(signature.true), write.apply(signature.false)];
    return [...this.twins.values()].map((twin) => {
      const args = twin.argumentTypes.map((type) => signature.variable("x", type));
      const parts = ["history", "seed"].map((name) => signature.variable(name));
      const alarm = write.let(
        write.parts(this.chain(twin.resultType), parts),
        write.apply(
          twin,
          args.map((x) => write.value(x)),
        ),
        { kind: "output", channel: yes, message: write.choice(yes, no), next: nil, range },
      );
      const next = args.reduceRight<Process>(
        (rest, x) => ({ kind: "input", channel: yes, pattern: write.bind(x), next: rest, range }),
        alarm,
      );
      return { kind: "replicate", sequential: false, next, range };
    });
  }

  /** Undefined if some value of the cell is not of that form. */
  private plan(cell: FreshCell, cells: Cells): { cell: FreshCell; seed: Variable; growths: Growth[] } | undefined {
    const { theory } = this;
    const { kind, read, state, initial, changes } = cell;
    const inScope = pathTo(kind.block.next, read).flatMap((step) => (step.kind === "new" ? [step.variable] : []));
    const seed = kind.names.find((name) => inScope.includes(name) && wayTo(name, initial, theory));
    if (seed?.type !== state.type) return undefined;
    const growths = [
      ...(isVariable(initial, seed) ? [] : [this.growth(initial, seed)]),
      ...changes.filter((change) => !isOnlyStored(change, cell, cells)).map((change) => this.growth(change, state)),
    ];
    return growths.every((growth) => growth !== undefined) ? { cell, seed, growths } : undefined;
  }

  /** Undefined if something may take the value apart or build it unseen, which the new spelling would get in the way of. */
  private growth(value: Expression, old: Variable): Growth | undefined {
    const way = wayTo(old, value, this.theory);
    if (way === undefined || value.kind !== "apply" || value.symbol.isData || value.symbol.resultType !== old.type)
      return undefined;
    const { symbols } = this.theory.signature;
    const inRules = symbols.flatMap(({ rules }) => rules.flat()).flatMap(({ args, result }) => [...args, result]);
    const isOpened = inRules.some((term) =>
      [...subterms(term)].some((part) => part.kind === "application" && part.symbol === value.symbol),
    );
    return isOpened || symbols.some(({ builtin }) => builtin?.kind === "predicate") ? undefined : { value, way };
  }

  /** `update(chain(h, r), others) -> chain(step(h, others), r)`. Constants stay as they are, and keys are those of `r`. */
  private rule({ value, way }: Growth, { seed: { type }, keys, symbol }: Root): RewriteRule {
    const { signature } = this.theory;
    const [history, seed] = ["history", "seed"].map((name) => signature.variable(name));
    const held = new Map(keys.map((key) => [key, signature.variable(key.name, key.type)]));
    const root = apply(symbol, [seed, ...held.values()]);
    const others: Variable[] = [];
    const pattern = (part: Expression, rest: readonly number[] | undefined): Term => {
      if (rest?.length === 0) return apply(this.chain(type), [history, root]);
      const key = part.kind === "variable" ? held.get(part.variable) : undefined;
      if (key !== undefined) return key;
      if (
        part.kind === "apply" &&
        (rest !== undefined || (part.args.length === 0 && part.symbol.kind !== "destructor"))
      )
        return apply(
          part.symbol,
          part.args.map((arg, i) => pattern(arg, i === rest?.[0] ? rest.slice(1) : undefined)),
        );
      others.push(signature.variable("other"));
      return others[others.length - 1];
    };
    const args = value.args.map((arg, i) => pattern(arg, i === way[0] ? way.slice(1) : undefined));
    const step = privateFunction(signature, "step", 1 + others.length);
    return { args, result: apply(this.chain(type), [apply(step, [history, ...others]), root]) };
  }

  private twinOf(symbol: FunctionSymbol): FunctionSymbol {
    let twin = this.twins.get(symbol);
    if (twin === undefined) {
      const { signature } = this.theory;
      const { name, argumentTypes, resultType } = symbol;
      twin = signature.fresh({ name, kind: "destructor", argumentTypes, resultType, isPrivate: true });
      const args = argumentTypes.map((type) => signature.variable("x", type));
      twin.rules.push([{ args, result: apply(symbol, args) }]);
      this.twins.set(symbol, twin);
    }
    return twin;
  }

  private chain(resultType: string): FunctionSymbol {
    const argumentTypes = ["bitstring", resultType];
    const symbol =
      this.symbols.get(resultType) ??
      this.theory.signature.fresh({
        name: "chain",
        kind: "constructor",
        argumentTypes,
        resultType,
        isPrivate: true,
        isData: true,
      });
    this.symbols.set(resultType, symbol);
    return symbol;
  }
}

/** Those that are made before the seed is first used. The attacker may then apply an update with any other key. */
function keysOf({ kind, read }: FreshCell, seed: Variable, growths: readonly Growth[]): Variable[] {
  const path = pathTo(kind.block.next, read);
  const made = path.findIndex((step) => step.kind === "new" && step.variable === seed);
  // An `id` name is given to the attacker as soon as it is made.
  const used = kind.anonymousNames.includes(seed) ? made : path.findIndex((step, i) => i > made && step.kind !== "new");
  const parts = subexpressions(growths.map(({ value }) => value));
  return path
    .slice(0, used)
    .flatMap((step) => (step.kind === "new" && step.variable !== seed ? [step.variable] : []))
    .filter((name) => parts.some((part) => isVariable(part, name)));
}

function innerSymbols({ value, way }: Growth): FunctionSymbol[] {
  const inner = value.args[way[0]];
  return inner.kind === "apply" && way.length > 1
    ? [inner.symbol, ...innerSymbols({ value: inner, way: way.slice(1) })]
    : [];
}

/** Whether the value is a name of the session that goes nowhere but into the cell, so that any new term would do. */
function isOnlyStored(value: Expression, { role, updates }: FreshCell, cells: Cells): boolean {
  if (value.kind !== "variable") return false;
  const steps = stepsOf(role);
  const isStoring = (step: (typeof steps)[number]): boolean =>
    (updates.some((update) => update === step) &&
      step.kind === "output" &&
      isVariable(cells.inline(step.message), value.variable)) ||
    (isDefinition(step) && isVariable(cells.inline(step.value), value.variable));
  const elsewhere = steps.filter((step) => !isStoring(step)).flatMap(expressionsAt);
  return (
    steps.some((step) => step.kind === "new" && step.variable === value.variable) &&
    !subexpressions(elsewhere.map(cells.inline)).some((part) => isVariable(part, value.variable))
  );
}
