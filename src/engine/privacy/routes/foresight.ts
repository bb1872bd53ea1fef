import { define, stepsOf, withContinuations, Writer, type Expression, type Process } from "../../language/index.ts";
import {
  apply,
  variablesOf,
  type FunctionSymbol,
  type RewriteRule,
  type Signature,
  type Term,
  type Variable,
} from "../../terms/index.ts";
import { termOf } from "../system/expressions.ts";
import { Recognition } from "./partners.ts";
import type { Part, Population } from "./population.ts";
import { substituted } from "./scopes.ts";

/**
 * A role that uses its identity before it tests anyone. On the right, each session starts with the owner whom it will
 * accept on the left: the session that made the message which passes its first test. The clauses cannot look ahead, so
 * the owner is any `guess`, and two notes about the session keep only the runs in which the guess was right.
 *
 * The partner is a function of the left run alone, and is named at most once in a session. So every left run has
 * guesses that are all right. Undefined if there is no such test, or no such message.
 */
export function withForesight(
  part: Part,
  body: Process,
  population: Population,
  notes: FunctionSymbol,
): { body: Process; guess: Variable } | undefined {
  const { theory } = population;
  const { signature } = theory;
  const origin = originOfMessages(part, population);
  if (origin === undefined) return undefined;
  const write = new Writer(part.step.range);
  const [guess, partner] = ["guess", "partner"].map((name) => signature.variable(name));
  const [identity, session] = [write.value(part.identity), write.value(part.session)];
  const own = write.apply(part.self, [session]);
  const note = (value: Expression, next: Process): Process => ({
    kind: "insert",
    table: notes,
    args: [session, value],
    next,
    range: write.range,
  });
  let hasTest = false;

  const mark = (step: Process, inputs: readonly Variable[]): Process => {
    if (step.kind === "parallel" || step.kind === "replicate") return step;
    const accepts = new Recognition(step, part.owner, [], population.narrowing()).accepts();
    if (accepts === undefined) {
      const input = step.kind === "input" && step.pattern.kind === "bind" ? [step.pattern.variable] : [];
      return withContinuations(step, (next) => mark(next, [...inputs, ...input]));
    }
    hasTest = true;
    const sender = inputs.reduce((earlier, input) => {
      const found = signature.variable("sender");
      const read = write.apply(origin, [identity, write.value(input)]);
      return write.matching(write.bind(found), read, write.value(found), earlier);
    }, own);
    const accepted = write.matching(write.equals(write.apply(signature.true)), accepts, sender, own);
    const value = write.value(partner);
    const required = write.matching(
      write.parts(part.self, [signature.variable("self")]),
      value,
      write.value(guess),
      value,
    );
    const next = write.event(part.takes, [identity, value, session], note(required, step));
    return define(partner, write.choice(accepted, own), next);
  };
  const marked = note(write.value(guess), mark(body, []));
  if (!hasTest) return undefined;
  return { body: substituted(marked, new Map([[part.owner, population.owned(write.value(guess))]])), guess };
}

/** `origin(identity, message)`: the session of another part that made the message, by a name of its own in it. */
function originOfMessages(seer: Part, { parts, theory: { signature } }: Population): FunctionSymbol | undefined {
  const rules: RewriteRule[] = [];
  for (const part of parts.values()) {
    if (part === seer || part.identity !== seer.identity) continue;
    for (const step of stepsOf(part.body)) {
      const message = step.kind === "output" ? termOf(step.message) : undefined;
      const pattern =
        message &&
        (componentWith(message, [part.session, part.owner], signature) ??
          componentWith(message, [part.session], signature));
      if (pattern !== undefined)
        rules.push({ args: [part.identity, pattern], result: apply(part.self, [part.session]) });
    }
  }
  if (rules.length === 0) return undefined;
  const argumentTypes = ["bitstring", "bitstring"];
  const origin = signature.fresh({ name: "origin", kind: "destructor", argumentTypes, isPrivate: true });
  origin.rules.push(rules);
  return origin;
}

/** The message with only its first component that holds all these variables. The attacker may replace the others. */
function componentWith(message: Term, wanted: readonly Variable[], signature: Signature): Term | undefined {
  if (message.kind === "variable" || !message.symbol.isData) {
    const held = variablesOf([message]);
    return wanted.every((variable) => held.includes(variable)) ? message : undefined;
  }
  for (const [i, arg] of message.args.entries()) {
    const component = componentWith(arg, wanted, signature);
    if (component === undefined) continue;
    return apply(
      message.symbol,
      message.args.map((_, j) => (j === i ? component : signature.variable("any"))),
    );
  }
  return undefined;
}
