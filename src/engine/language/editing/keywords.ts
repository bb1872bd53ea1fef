import { lastAtOrBefore } from "../text/lines.ts";
import type { Hover } from "./hover.ts";
import type { Outline } from "./outline.ts";

/** The words whose meaning a reader is least likely to know: a form, and what it says. */
const KEYWORDS = new Map<string, readonly [code: string, description: string]>([
  [
    "lemma",
    ["lemma x: t; event(e(x)) ==> x = a.", "Proved like a query. If it holds, it helps to prove what follows."],
  ],
  [
    "axiom",
    [
      "axiom x: t; event(e(x)) ==> x = a.",
      "Taken to hold of every run, without proof. Verdicts say that they rest on it.",
    ],
  ],
  [
    "restriction",
    ["restriction x: t; event(e(x)) ==> x = a.", "Only the runs of which it holds count, in proofs and in attacks."],
  ],
  ["induction", ["query … [induction].", "The claim may be assumed of all earlier moments of the run."]],
  ["noninterf", ["noninterf s.", "The attacker cannot tell when the private name s changes its value."]],
  ["among", ["noninterf s among (M, N).", "The values that the secret may have."]],
  ["real_or_random", ["query secret x [real_or_random].", "The attacker cannot tell the values of x from new names."]],
  ["public_vars", ["query … public_vars y.", "For this query, the attacker is given every value of y."]],
  ["sync", ["sync 1; P", "Waits until every sync of this level has been reached."]],
  [
    "def",
    [
      "def M(t, f) { … }",
      "A macro of declarations. Each expansion has its own copy of the names that are not parameters.",
    ],
  ],
  ["expand", ["expand M(key, enc).", "Stands for the declarations of a def, with these names for its parameters."]],
  ["pred", ["pred p(t).", "A predicate, which its clauses define. It can be tested with if and with let … suchthat."]],
  ["clauses", ["clauses forall x: t; p(x) -> p(f(x)).", "What the predicates are true of."]],
  ["elimtrue", ["elimtrue x: t; p(x).", "A clause without conditions."]],
  [
    "suchthat",
    [
      "let x: t suchthat p(x) in P else Q",
      "Takes any value or row of which the condition holds, or the else if there is none.",
    ],
  ],
  ["subterm", ["restriction …; event(e(x)) && subterm(y, x) ==> …", "The first message is a part of the second."]],
  ["nounif", ["nounif x: t; attacker(f(*x)).", "Advice, for a proof that does not end: leave such facts unresolved."]],
  [
    "noselect",
    ["noselect x: t; attacker(f(*x)).", "Advice, for a proof that does not end: leave such facts unresolved."],
  ],
  ["select", ["select x: t; attacker(f(*x)).", "Advice, for a proof that does not end: resolve such facts first."]],
  [
    "keyCompromise",
    ["set keyCompromise = approx.", "Some sessions give all their names away. Queries are about the others."],
  ],
]);

export function hoverOverKeyword({ tokens }: Outline, offset: number): Hover | undefined {
  const token = tokens.at(
    Math.max(
      0,
      lastAtOrBefore(tokens, offset, ({ range }) => range.start),
    ),
  );
  const entry =
    token !== undefined && token.range.start <= offset && offset <= token.range.end
      ? KEYWORDS.get(token.text)
      : undefined;
  return token && entry && { range: token.range, code: entry[0], description: entry[1] };
}
