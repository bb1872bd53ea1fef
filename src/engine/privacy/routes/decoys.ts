import {
  stepsOf,
  typeOf,
  withContinuations,
  withExpressions,
  withOperands,
  Writer,
  type Expression,
  type Process,
} from "../../language/index.ts";
import type { FunctionSymbol, Variable } from "../../terms/index.ts";
import { privateFunction } from "./labelling.ts";
import { leavesOf, testsAtTop } from "./partners.ts";
import type { Part, Population } from "./population.ts";
import { mentions, substituted } from "./scopes.ts";

type Input = Extract<Process, { kind: "input" }>;

/**
 * The part's session, in which a silent failure of a test of its identity is followed by the first steps of new
 * sessions, on the channels that a success would use. Each runs as a new identity, which both systems can make at any
 * time. So they gain no trace, unless the attacker knows which session moves. Undefined if there is no place for one.
 */
export function withDecoys(part: Part, population: Population): Process | undefined {
  // A new identity would have rows, and cannot be made once a phase is over.
  const hasPhases = stepsOf(population.process).some(({ kind }) => kind === "phase");
  if (hasPhases || population.databases.size > 0) return undefined;
  const { signature } = population.theory;
  const write = new Writer(part.step.range);
  const roles = [...population.parts.values()].filter((one) => one.identity === part.identity && one.isImmediate);
  let found = false;

  /** Its names get functions of their own, since the index of a real session could stand for any term. */
  const newSession = ({ body, session, owner }: Part): Process => {
    const names = new Map<FunctionSymbol, Expression>();
    const rename = (term: Expression): Expression => {
      const isName =
        term.kind === "apply" && term.args.some((x) => "variable" in x && [session, owner].includes(x.variable));
      if (!isName) return withOperands(term, rename);
      const { symbol } = term;
      const name =
        names.get(symbol) ??
        write.apply(privateFunction(signature, symbol.name, 1, symbol.resultType), [write.value(part.session)]);
      names.set(symbol, name);
      return name;
    };
    const copy = (step: Process): Process => withContinuations(withExpressions(step, rename), copy);
    return copy(opening(body));
  };
  /** Takes the steps of `model` for as long as the decoy at hand, or a new one, can. */
  const imitate = (model: Process, decoy: Process): Process => {
    const candidates = model.kind === "input" || model.kind === "output" ? [decoy, ...starts()] : [];
    const step = candidates.find((candidate) => isAlike(candidate, model));
    if (step === undefined || !("channel" in model)) return write.nil;
    if (step.kind !== "input") return withContinuations(step, (next) => imitate(model.next, next));
    const message = signature.variable(
      "message",
      step.pattern.kind === "bind" ? step.pattern.variable.type : undefined,
    );
    return { ...step, pattern: write.bind(message), next: imitate(model.next, fed(step, message)) };
  };
  const starts = (): Process[] => roles.filter(({ session, identity }) => session !== identity).map(newSession);
  const fed = ({ pattern, next }: Input, message: Variable): Process =>
    pattern.kind === "bind" ? substituted(next, new Map([[pattern.variable, write.value(message)]])) : write.nil;

  /** `heard` is the input just before, which a new session could have taken instead. */
  const rewrite = (step: Process, heard?: Input): Process => {
    if (step.kind === "parallel" || step.kind === "replicate") return step;
    const tests = testsAtTop(step);
    if (tests.length === 0)
      return withContinuations(step, (next) => rewrite(next, step.kind === "input" ? step : undefined));
    const leaves = leavesOf(step).filter(({ kind }) => kind !== "nil");
    const message = heard?.pattern.kind === "bind" ? heard.pattern.variable : undefined;
    const listeners = starts().flatMap((start) =>
      heard && message && start.kind === "input" && isAlike(start, heard) ? [fed(start, message)] : [],
    );
    const isSilent = leaves.length === 1 && leaves[0].kind === "output" && mentions(tests, part.owner);
    const decoy = isSilent
      ? imitate(leaves[0], listeners.find((one) => isAlike(one, leaves[0])) ?? write.nil)
      : write.nil;
    found ||= decoy.kind !== "nil";
    const fill = (tree: Process): Process => {
      if (tree.kind === "if" || tree.kind === "let") return withContinuations(tree, fill);
      return tree.kind === "nil" ? substituted(decoy, new Map()) : rewrite(tree);
    };
    return fill(step);
  };
  const body = rewrite(part.body);
  return found ? body : undefined;
}

/** The inputs and outputs before anything else. */
function opening(step: Process): Process {
  return "channel" in step ? withContinuations(step, opening) : { kind: "nil", range: step.range };
}

/** Two inputs of one type or two outputs, on one public channel. */
function isAlike(first: Process, second: Process): boolean {
  const nameOf = (channel: Expression): unknown =>
    channel.kind === "apply" && channel.args.length === 0 && !channel.symbol.isPrivate ? channel.symbol : NaN;
  if (first.kind === "input" && second.kind === "input" && typeOf(first.pattern) !== typeOf(second.pattern))
    return false;
  return (
    first.kind === second.kind &&
    "channel" in first &&
    "channel" in second &&
    nameOf(first.channel) === nameOf(second.channel)
  );
}
