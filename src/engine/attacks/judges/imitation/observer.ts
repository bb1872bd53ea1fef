import { projectProcess, type Expression, type Model, type Process, type Query } from "../../../language/index.ts";
import { Prover } from "../../../prover/index.ts";
import { passes, seenOn, type Machine, type Recipe } from "../../../runtime/index.ts";
import { within, type FunctionSymbol, type Work } from "../../../terms/index.ts";
import type { Comparison } from "./comparison.ts";

const MAX_TICKS = 600;

/**
 * For a run whose imitations have no end of silent steps. The attacker of the run is written as a process, which
 * makes its moves and then tests what holds of its frame. If the prover shows that this process never gets to its
 * end beside the reference, nothing imitates the run.
 */
export function* noRunSatisfiesObserver(run: Machine, { reference, arena }: Comparison): Work<boolean> {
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

  const satisfied = signature.fresh({ name: "satisfied", kind: "event" });
  let observer: Process = { kind: "event", event: satisfied, args: [], next: nil, range };
  for (const { left, right = left } of run.knowledge.relations) {
    if (!passes({ left: left.recipe, right: right.recipe }, run.knowledge)) continue;
    const condition: Expression = {
      kind: "operator",
      operator: "=",
      args: [write(left.recipe), write(right.recipe)],
      range,
    };
    observer = { kind: "if", condition, next: observer, otherwise: nil, range };
  }
  for (const [i, { move, knowledge, phase }] of [...moves.entries()].reverse()) {
    if (move.kind === "input") {
      observer = { kind: "output", channel: write(move.channel), message: write(move.message), next: observer, range };
    } else if (move.kind === "output") {
      const pattern = { kind: "bind", variable: vocabulary.handle(knowledge.frame.length - 1), range } as const;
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
    process: { kind: "parallel", branches: [projectProcess(model.process, variation.side ?? "left"), observer], range },
    queries: [query],
    assumptions: [],
    settings: { ignoreTypes: true, attacker: "passive" },
  };
  const counts = { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 };
  return (yield* within(MAX_TICKS, new Prover(observed, theory, counts).prove(query)))?.kind === "holds";
}
