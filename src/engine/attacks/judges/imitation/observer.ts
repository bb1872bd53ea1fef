import { projectProcess, type Expression, type Model, type Process, type Query } from "../../../language/index.ts";
import { Prover } from "../../../prover/index.ts";
import { seenOn, type Distinction, type Machine, type Recipe } from "../../../runtime/index.ts";
import { variablesOf, within, type FunctionSymbol, type Variable, type Work } from "../../../terms/index.ts";
import type { Comparison } from "./comparison.ts";
import type { Refuted } from "./imitator.ts";
import { Stamper } from "./stamps.ts";

const MAX_TICKS = 300;

/**
 * For a run whose imitations have no end of silent steps. The attacker of the run is written as a process, which
 * makes its moves and then asks of each test the result that it has on the run. If the prover shows that this process never gets to its
 * end beside the reference, nothing imitates the run.
 */
export function* noRunSatisfiesObserver(
  run: Machine,
  { reference, arena }: Comparison,
  { tests }: Refuted,
): Work<boolean> {
  const { theory, signature, vocabulary } = arena.algebra;
  const { model, variation } = reference;
  const moves = run.steps.filter(({ move }) => seenOn(move) !== undefined);
  if (signature.xor !== undefined || arena.algebra.typed || moves.some(({ move }) => move.kind === "direct"))
    return false;
  const { range } = model.process;
  const nil: Process = { kind: "nil", range };
  const projections = new Map<FunctionSymbol, FunctionSymbol>();
  const declared = (symbol: FunctionSymbol): FunctionSymbol => {
    const projection = vocabulary.projected(symbol);
    if (projection === undefined || projections.has(symbol)) return projections.get(symbol) ?? symbol;
    const { from, index } = projection;
    const data = typeof from === "number" ? signature.tuple(Array<string>(from).fill("bitstring")) : from;
    const parts = data.argumentTypes.map((type) => signature.variable("x", type));
    const destructor = signature.fresh({ name: symbol.name, kind: "destructor", argumentTypes: ["bitstring"] });
    destructor.rules.push([{ args: [{ kind: "application", symbol: data, args: parts }], result: parts[index] }]);
    projections.set(symbol, destructor);
    return destructor;
  };
  const write = (recipe: Recipe): Expression =>
    recipe.kind === "variable"
      ? { kind: "variable", variable: recipe, range }
      : { kind: "apply", symbol: declared(recipe.symbol), args: recipe.args.map(write), range };

  const stamper = new Stamper(signature);
  const satisfied = signature.fresh({ name: "satisfied", kind: "event" });
  let observer: Process = { kind: "event", event: satisfied, args: [], next: nil, range };
  for (const { left, right = left, holds } of [...tests, ...novelties(run, tests)]) {
    const value: Expression = { kind: "operator", operator: "=", args: [write(left), write(right)], range };
    const pattern = { kind: "equals", value: write(arena.algebra.true), range } as const;
    observer = { kind: "let", pattern, value, next: holds ? observer : nil, otherwise: holds ? nil : observer, range };
  }
  const handleAt = (i: number): Variable => vocabulary.handle(moves[i].knowledge.frame.length - 1);
  // Each disequality is dear to the prover, so only outputs that a test finds alike are told apart.
  const alike = tests.filter(({ holds }) => holds).map(({ left, right = left }) => variablesOf([left, right]));
  const areCompared = (...handles: Variable[]): boolean =>
    alike.some((used) => handles.every((one) => used.includes(one)));
  const stamps = moves.map(({ move }) => (move.kind === "output" ? signature.variable("stamp") : undefined));
  for (const [i, { move, phase }] of [...moves.entries()].reverse()) {
    const stamp = stamps[i];
    if (move.kind === "input") {
      const message = stamper.unstamped(write(move.message));
      observer = { kind: "output", channel: write(move.channel), message, next: observer, range };
    } else if (move.kind === "output" && stamp !== undefined) {
      const isCompared = (k: number): boolean => areCompared(handleAt(k), handleAt(i));
      for (const earlier of stamps.flatMap((each, k) => (each !== undefined && k < i && isCompared(k) ? each : []))) {
        const condition: Expression = { kind: "operator", operator: "<>", args: [write(stamp), write(earlier)], range };
        observer = { kind: "if", condition, next: observer, otherwise: nil, range };
      }
      const pattern = stamper.pattern({ kind: "bind", variable: handleAt(i), range }, stamp);
      observer = { kind: "input", channel: write(move.channel), pattern, next: observer, range };
    }
    if (phase !== (moves[i - 1]?.phase ?? 0)) observer = { kind: "phase", phase, next: observer, range };
  }

  const premises = [{ kind: "event", event: satisfied, args: [], injective: false }] as const;
  const query: Query = { kind: "correspondence", premises, conclusion: { kind: "false" }, text: "satisfied", range };
  const observed: Model = {
    signature,
    types: model.types,
    equations: model.equations,
    process: {
      kind: "parallel",
      branches: [stamper.process(projectProcess(model.process, variation.side ?? "left")), observer],
      range,
    },
    queries: [query],
    assumptions: [],
    settings: { ignoreTypes: true, attacker: "passive" },
  };
  const counts = { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 };
  return (yield* within(MAX_TICKS, new Prover(observed, theory, counts).prove(query)))?.kind === "holds";
}

/** A message that comes twice says more if it is none of those that came before. */
function novelties({ knowledge: { frame, algebra } }: Machine, tests: readonly Distinction[]): Distinction[] {
  const { vocabulary } = algebra;
  return tests.flatMap(({ left, right, holds }) => {
    const position =
      holds && left.kind === "variable" && right?.kind === "variable" ? vocabulary.positionOf(right) : undefined;
    const earlier = frame.slice(0, position ?? 0);
    return earlier.flatMap((message, i) =>
      earlier.indexOf(message) === i && message !== frame[position ?? 0]
        ? { left, right: vocabulary.handle(i), holds: false }
        : [],
    );
  });
}
