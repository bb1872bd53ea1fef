import { printTerm, type Range, type Term, type Variable } from "../../../terms/index.ts";
import type { Expression } from "../../model.ts";
import type { Problems } from "../../problems.ts";
import { comparedValues, subexpressions, variablesBoundBy } from "../../traversal.ts";
import type { Exchange, Written } from "../meaning/protocol.ts";
import type { Reception, Test } from "./participant.ts";

/** Tests that fail in one way: with this reply, or in silence. */
export interface Guard {
  readonly tests: readonly Test[];
  /** Two values that must then differ. */
  readonly difference?: { readonly values: readonly Expression[]; readonly wording: string; readonly range: Range };
  readonly reply?: { readonly value: Expression; readonly written: Written };
}

/** Puts the tests in the order of the `checks` lines. A line takes the test that it names, and those that this needs. */
export function arrangeTests(
  exchange: Exchange,
  { tests, handling }: Reception,
  replies: ReadonlyMap<Written, Expression>,
  build: (written: Written) => Expression,
  problems: Problems,
): Guard[] {
  const role = exchange.receiver.name;
  const replyTo = (written: Written | undefined): Guard["reply"] =>
    written && { written, value: replies.get(written) as Expression };
  let rest = tests;
  const take = (wanted: readonly Test[], values: readonly Expression[]): Test[] => {
    const needed = variablesIn(values);
    const taken = new Set<Test>();
    for (const test of rest.toReversed()) {
      if (!wanted.includes(test) && !variablesBoundBy(test.pattern).some((variable) => needed.has(variable))) continue;
      taken.add(test);
      for (const variable of variablesUsedBy(test)) needed.add(variable);
    }
    const ordered = rest.filter((test) => taken.has(test));
    rest = rest.filter((test) => !taken.has(test));
    return ordered;
  };
  const refuse = ({ term, range }: Written, verb: string): void =>
    problems.error(range, `${role} cannot ${verb} ${printTerm(term)} here: ${whyNot(term, handling, role)}.`);

  for (const part of exchange.ignored)
    if (!handling.some(({ kind, term }) => kind === "ignores" && term === part.term)) refuse(part, "ignore");
  const guards = exchange.checks.map(({ kind, parts, reply, range }): Guard => {
    if (kind === "differs") {
      const values = parts.map(build);
      const wording = parts.map(({ term }) => printTerm(term)).join(" differs from ");
      return {
        tests: take([], values),
        difference: { values, wording, range },
        reply: replyTo(reply ?? exchange.reply),
      };
    }
    for (const part of parts) if (!tests.some(({ about }) => about === part.term)) refuse(part, "check");
    const wanted = tests.filter(({ about }) => parts.some(({ term }) => term === about));
    const placed = take(wanted, []).map((test) => (wanted.includes(test) ? { ...test, range } : test));
    return { tests: placed, reply: replyTo(reply ?? exchange.reply) };
  });
  if (exchange.reply !== undefined && tests.length === 0 && guards.length === 0)
    problems.warning(
      exchange.reply.range,
      `This is never sent: ${role} can check nothing in the message, so it accepts any.`,
    );
  return [...guards, { tests: rest, reply: replyTo(exchange.reply) }];
}

function whyNot(term: Term, handling: Reception["handling"], role: string): string {
  const kind = handling.find((one) => one.term === term)?.kind;
  if (kind === "learns") return `${role} sees it for the first time, and has nothing to compare it with`;
  if (kind === "keeps") return `${role} can neither open it nor build it`;
  return kind === "ignores"
    ? "another line says that it is ignored"
    : `it is no part of the message that ${role} can read`;
}

export function variablesUsedBy({ pattern, value }: Test): Set<Variable> {
  return variablesIn([value, ...comparedValues(pattern)]);
}

export function variablesIn(values: readonly Expression[]): Set<Variable> {
  return new Set(subexpressions(values).flatMap((part) => (part.kind === "variable" ? [part.variable] : [])));
}
