import {
  continuations,
  expressionsAt,
  stepsOf,
  subexpressions,
  typeOf,
  withContinuations,
  Writer,
  type Expression,
  type Process,
} from "../../language/index.ts";
import { plainProcess } from "../../prover/index.ts";
import {
  sameTerm,
  subterms,
  type FunctionSymbol,
  type Signature,
  type Theory,
  type Variable,
} from "../../terms/index.ts";
import { termOf } from "../system/expressions.ts";
import { privateFunction } from "./labelling.ts";
import { mentions, substituted } from "./scopes.ts";

type Step<Kind> = Extract<Process, { kind: Kind }>;

/** A private channel that is never a part of any term, so that these steps are all that ever use it. */
interface Wire {
  readonly outputs: Step<"output">[];
  readonly inputs: Step<"input">[];
}

/**
 * Where only identities send on a wire, and one replicated server is always there to receive, each output starts a copy
 * of the server at once. So the copy can run beside the sender, and the exchange goes. An enrolment over a wire then
 * becomes a step of the identity. `owners` gives the owner for the index of each identity.
 */
export function withServersInlined(process: Process, owners: ReadonlyMap<Variable, Variable>, theory: Theory): Process {
  if (stepsOf(process).some(({ kind }) => kind === "phase")) return process;
  const parents = new Map(stepsOf(process).flatMap((step) => continuations(step).map((next) => [next, step] as const)));
  const above = (step: Process): Process[] => {
    const parent = parents.get(step);
    return parent === undefined ? [] : [parent, ...above(parent)];
  };
  const indicesAbove = (step: Process): Variable[] => above(step).flatMap((one) => ("index" in one && one.index) || []);
  const isOfIdentity = (step: Process): boolean => indicesAbove(step).some((index) => owners.has(index));

  for (const { inputs, outputs } of wiresOf(process, theory)) {
    const [input] = inputs;
    const server = inputs.length === 1 ? parents.get(input) : undefined;
    if (server?.kind !== "replicate" || server.sequential || server.index === undefined) continue;
    if (input.pattern.kind !== "bind" || outputs.length === 0 || stepsOf(server).some(isOfIdentity)) continue;
    const start = [server, ...above(server)].find((step) => parents.get(step)?.kind !== "parallel");
    const isServed = (output: Step<"output">): boolean =>
      isOfIdentity(output) && above(output).some((step) => step === start) && isSameName(output.channel, input.channel);
    if (!outputs.every(isServed)) continue;
    const [copy, message] = [server.index, input.pattern.variable];
    const rewrite = (step: Process): Process => {
      const write = new Writer(step.range);
      if (step === server) return write.nil;
      if (step.kind !== "output" || !outputs.includes(step)) return withContinuations(step, rewrite);
      const [nearest] = indicesAbove(step);
      const args = [nearest, owners.get(nearest)].flatMap((variable) => (variable ? write.value(variable) : []));
      const index = write.apply(privateFunction(theory.signature, "request", args.length), args);
      const served = substituted(
        input.next,
        new Map([
          [copy, index],
          [message, step.message],
        ]),
      );
      return write.parallel([served, rewrite(step.next)]);
    };
    return withServersInlined(plainProcess(rewrite(process), theory.signature), owners, theory);
  }
  return process;
}

/**
 * Where a wire only carries what identities offer with `! out(wire, M)`, it is a table of the `M` from which each input
 * takes any row. In `S` an identity makes that offer once, so whoever uses the `tables` must see that no row is taken
 * twice.
 */
export function withSuppliesAsTables(
  process: Process,
  owners: ReadonlyMap<Variable, Variable>,
  theory: Theory,
): { process: Process; tables: FunctionSymbol[] } {
  const steps = stepsOf(process);
  const tables = new Map<Process, FunctionSymbol>();
  const isOffer = (role: Process, output: Step<"output">): boolean =>
    role.kind === "replicate" &&
    role.next === output &&
    output.next.kind === "nil" &&
    role.index !== undefined &&
    !mentions([output], role.index) &&
    [...owners.values()].some((owner) => mentions([output], owner));
  for (const { inputs, outputs } of steps.some(({ kind }) => kind === "phase") ? [] : wiresOf(process, theory)) {
    const roles = outputs.flatMap((output) => steps.filter((step) => isOffer(step, output)));
    if (roles.length === 0 || roles.length < outputs.length) continue;
    const [{ channel, message }] = outputs;
    const isAlike = (use: Step<"input" | "output">): boolean =>
      isSameName(use.channel, channel) && typeOf(use.kind === "input" ? use.pattern : use.message) === typeOf(message);
    if (channel.kind !== "apply" || channel.args.length > 0 || ![...inputs, ...outputs].every(isAlike)) continue;
    const table = theory.signature.fresh({ name: "offers", kind: "table", argumentTypes: [typeOf(message)] });
    for (const step of [...roles, ...inputs]) tables.set(step, table);
  }
  const rewrite = (step: Process): Process => {
    const [table, { nil, range }] = [tables.get(step), new Writer(step.range)];
    if (table !== undefined && step.kind === "input") {
      return { kind: "get", table, patterns: [step.pattern], next: rewrite(step.next), otherwise: nil, range };
    }
    const offer = step.kind === "replicate" ? step.next : nil;
    if (table === undefined || offer.kind !== "output") return withContinuations(step, rewrite);
    return { kind: "insert", table, args: [offer.message], next: nil, range };
  };
  return { process: rewrite(process), tables: [...new Set(tables.values())] };
}

/**
 * The same process, in which the clauses know that a message on a wire is received once. Where a wire has one output,
 * the message carries its sender, and the receiver takes a note of itself about that sender.
 */
export function withSingleDelivery(process: Process, theory: Theory, newNotes: () => FunctionSymbol): Process {
  const { signature } = theory;
  const wires = wiresOf(process, theory).filter(({ outputs }) => outputs.length === 1);
  const stamps = wires.map(({ outputs: [{ message }] }) => privateFunction(signature, "sent", 2, typeOf(message)));
  const notes = wires.map(newNotes);
  const rewrite = (step: Process, copy: Expression): Process => {
    const write = new Writer(step.range);
    const inner = step.kind === "replicate" && step.index ? write.value(step.index) : copy;
    const result = withContinuations(step, (next) => rewrite(next, inner));
    const i = wires.findIndex(({ inputs, outputs }) => [...inputs, ...outputs].some((use) => use === step));
    if (i >= 0 && result.kind === "output")
      return { ...result, message: write.apply(stamps[i], [copy, result.message]) };
    if (i < 0 || result.kind !== "input") return result;
    const [whole, sender] = [signature.variable("message", typeOf(result.pattern)), signature.variable("sender")];
    const args = [write.value(sender), write.apply(privateFunction(signature, "receiver", 1), [copy])];
    const next: Process = { kind: "insert", table: notes[i], args, next: result.next, range: step.range };
    const parts = { ...write.parts(stamps[i], []), args: [write.bind(sender), result.pattern] };
    return { ...result, pattern: write.bind(whole), next: write.let(parts, write.value(whole), next) };
  };
  return wires.length === 0 ? process : rewrite(process, new Writer(process.range).apply(signature.true));
}

function wiresOf(process: Process, theory: Theory): Wire[] {
  const wires = new Map<FunctionSymbol, Wire>();
  const terms: Expression[] = [];
  for (const step of stepsOf(process)) {
    const channel = "channel" in step ? step.channel : undefined;
    if (channel?.kind !== "apply" || !channel.symbol.isPrivate || channel.symbol.kind === "destructor") {
      terms.push(...expressionsAt(step));
      continue;
    }
    terms.push(...channel.args, ...expressionsAt(step).slice(1));
    const wire = wires.get(channel.symbol) ?? { inputs: [], outputs: [] };
    wires.set(channel.symbol, wire);
    if (step.kind === "input") wire.inputs.push(step);
    if (step.kind === "output") wire.outputs.push(step);
  }
  for (const part of subexpressions(terms)) if (part.kind === "apply") wires.delete(part.symbol);
  for (const symbol of symbolsOfResults(theory.signature)) wires.delete(symbol);
  return [...wires].flatMap(([symbol, wire]) => (theory.occursInEquations(symbol) ? [] : [wire]));
}

/** For two uses of one wire, which may be a function of some arguments. */
function isSameName(first: Expression, second: Expression): boolean {
  const [left, right] = [termOf(first), termOf(second)];
  return left !== undefined && right !== undefined && sameTerm(left, right);
}

function symbolsOfResults({ symbols }: Signature): FunctionSymbol[] {
  const results = symbols.flatMap(({ rules }) => rules.flat()).flatMap(({ result }) => [...subterms(result)]);
  return results.flatMap((term) => (term.kind === "application" ? term.symbol : []));
}
