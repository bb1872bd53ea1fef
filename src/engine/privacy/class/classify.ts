import type { Diagnostic } from "../../language/index.ts";
import type { Range, Theory } from "../../terms/index.ts";
import type { Conditional, Protocol, Receive, Role, RoleProcess, Send, TwoPartySystem } from "../protocol.ts";
import { sameBehaviour } from "../system/fingerprints.ts";
import { definitionsOf, type Definitions } from "../system/steps.ts";
import { HintChecker } from "./hints.ts";
import { Inliner } from "./inlining.ts";
import { Lineariser, type Item, type Test } from "./linearise.ts";
import { OutsideClass } from "./outside.ts";
import { SessionView } from "./safety.ts";

export type Classification =
  /** The diagnostics are the faults of hand-written idealisations. They do not matter if those are ignored. */
  | { readonly kind: "protocol"; readonly protocol: Protocol; readonly diagnostics: Diagnostic[] }
  | { readonly kind: "outside"; readonly range: Range; readonly message: string };

/** Reads the system as a protocol of the paper's class, or names the first rule that it breaks. */
export function classify(system: TwoPartySystem, theory: Theory): Classification {
  if (system.unfaithful !== undefined) return { kind: "outside", ...system.unfaithful };
  const diagnostics: Diagnostic[] = [];
  const read = (source: RoleProcess): Role => {
    const { signature } = system.model;
    const inliner = new Inliner(signature);
    const hints = new HintChecker(system, inliner);
    const lineariser = new Lineariser(signature, inliner, hints);
    const items = lineariser.role(source.process);
    diagnostics.push(...hints.errors);
    checkAlternation(source, items);
    const steps = gatherSteps(items, new SessionView(system.model, theory), definitionsOf(source.process));
    return { party: source.party, sessionNames: lineariser.names, steps };
  };
  try {
    const protocol = { system, initiator: read(system.initiator), responder: read(system.responder) };
    checkEnding(protocol);
    return { kind: "protocol", protocol, diagnostics };
  } catch (error) {
    if (error instanceof OutsideClass) return { kind: "outside", range: error.range, message: error.message };
    throw error;
  }
}

/** The paper's grammar of roles: inputs and outputs in turn, with tests only after an input. */
function checkAlternation({ party, name, range }: RoleProcess, items: readonly Item[]): void {
  let previous: Item | undefined;
  for (const item of items) {
    if (item.kind === "test") {
      if (previous?.kind === "input") continue;
      const place = previous === undefined ? "before its first message" : "after it has sent its answer";
      throw new OutsideClass(
        item.source.range,
        `A role may test, or compute what can fail, only right after an input, and ${name} does so ${place}.`,
      );
    }
    const verb = item.kind === "send" ? "send" : "receive";
    if (previous === undefined && (item.kind === "send") !== (party === "initiator")) {
      throw new OutsideClass(
        item.range,
        `One role must start by sending and the other by receiving, but both ${verb} first.`,
      );
    }
    if (previous?.kind === item.kind) {
      throw new OutsideClass(
        item.range,
        `A role must send and receive in turn, and ${name} ${verb}s twice in a row. Make one tuple of the two messages.`,
      );
    }
    previous = item;
  }
  if (previous === undefined)
    throw new OutsideClass(range, `Each role must take part, and ${name} neither sends nor receives.`);
}

function gatherSteps(items: readonly Item[], view: SessionView, definitions: Definitions): (Send | Receive)[] {
  return items.flatMap((item, i): (Send | Receive)[] => {
    if (item.kind === "test") return [];
    if (item.kind === "send") {
      view.observe(item.message);
      return [item];
    }
    const { channel, variable, range } = item;
    view.observe({ kind: "variable", variable, range });
    const groups: Test[][] = [];
    for (const test of items.slice(i + 1)) {
      if (test.kind !== "test") break;
      const group = groups.at(-1);
      if (group !== undefined && sameRefusal(group[0], test, definitions)) group.push(test);
      else groups.push([test]);
    }
    const conditionals = groups.map((tests) => conditionalOf(tests, view));
    const leak = conditionals.slice(0, -1).findIndex(({ safe }) => !safe);
    if (leak >= 0) throw twoWaysToFail(conditionals[leak], groups[leak + 1][0]);
    return [{ kind: "receive", channel, variable, conditionals, range }];
  });
}

function sameRefusal({ refusal: first }: Test, { refusal: second }: Test, definitions: Definitions): boolean {
  if (first === undefined || second === undefined) return first === second;
  return sameBehaviour(first.process, second.process, definitions);
}

function conditionalOf(tests: readonly Test[], view: SessionView): Conditional {
  let firstUnsafe: Test | undefined;
  for (const test of tests) {
    if (firstUnsafe === undefined && !view.canEvaluate(test.pattern, test.value)) firstUnsafe = test;
    view.pass(test.pattern, test.value);
  }
  const error = tests[0].refusal?.error;
  const idealised = tests.find(({ refusal }) => refusal?.error.hint)?.refusal?.error;
  return {
    tests: tests.map(({ pattern, value, source }) => ({
      pattern,
      value,
      range: source.range,
      wording: source.wording,
    })),
    error: error && { ...error, hint: idealised?.hint, ideal: idealised?.ideal },
    safe: firstUnsafe === undefined,
    range: (firstUnsafe ?? tests[0]).source.range,
  };
}

function twoWaysToFail(earlier: Conditional, { source, refusal }: Test): OutsideClass {
  const rule = "The tests on one input must all fail in the same way, unless the attacker can run them himself";
  if (source.kind === "if" && refusal !== undefined && earlier.range === source.range) {
    return new OutsideClass(
      source.range,
      `${rule}. This "if" stops silently when its condition fails to compute, and answers when it is false. ` +
        'To answer in both cases, write "let (=M) = N in" for "if M = N then".',
    );
  }
  const reaction = (error: Send | undefined, article: string): string =>
    error === undefined ? "stops silently" : `sends ${article} error message (line ${error.range.line})`;
  const subject = source.kind === "output" ? "the computation of this message" : "this one";
  return new OutsideClass(
    source.range,
    `${rule}. The test at line ${earlier.range.line} ${reaction(earlier.error, "an")}, whereas ${subject} ` +
      `${reaction(refusal?.error, earlier.error ? "another" : "an")}, so he learns which of them failed.`,
  );
}

/** The honest run must take each role to its end, or at least to a last input whose tests reveal nothing. */
function checkEnding({ system, initiator, responder }: Protocol): void {
  const [shorter, longer] = [initiator, responder].sort((a, b) => a.steps.length - b.steps.length);
  const [last, extra] = longer.steps.slice(shorter.steps.length);
  const [name, partner] = [system[longer.party].name, system[shorter.party].name];
  if (extra !== undefined) {
    throw new OutsideClass(
      (last.kind === "receive" ? last : extra).range,
      `The two roles must match message for message, and ${name} waits here for one that ${partner} never sends.`,
    );
  }
  const unsafe = last?.kind === "receive" ? last.conditionals.find(({ safe }) => !safe) : undefined;
  if (unsafe !== undefined) {
    throw new OutsideClass(
      unsafe.range,
      `A test that needs a secret must be on a message from the other role, and ${partner} never sends the one that ${name} tests here.`,
    );
  }
}
