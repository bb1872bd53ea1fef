import {
  expressionsAt,
  patternsOf,
  stepsOf,
  subexpressions,
  variablesBoundBy,
  Writer,
  type Expression,
  type Process,
} from "../../language/index.ts";
import { match, substitute, variablesOf, type RewriteRule, type Theory, type Variable } from "../../terms/index.ts";
import type { Narrowing, Shapes } from "./narrowing.ts";
import { freeVariables, mentions, withFreshBinders } from "./scopes.ts";

// A partner is a term that reads, off what a session has received, the owner of the identity for which a test would
// pass. It fails if there is none. It is a strategy: the proof is sound whatever it gives.

/** For the condition of a `get`. */
export function ownerAccepted(condition: Expression, owner: Variable, narrowing: Narrowing): Expression | undefined {
  const known = freeVariables([condition]).filter((variable) => variable !== owner);
  return reader(narrowing.test(condition, true), known, owner, narrowing.theory, new Writer(condition.range));
}

/** What the tests at the top of a process make of an owner. */
export class Recognition {
  private readonly write: Writer;
  private readonly theory: Theory;
  /** The variables that have their values by then. */
  private readonly known: readonly Variable[];
  /** The ways through the tests that only one owner can take. */
  private readonly ways: readonly (readonly [Shapes, Process])[];
  /** The steps that those lead to, unless the session would go on in the same way with a stranger. */
  private readonly telling: ReadonlySet<Process>;

  /** `open` are the other owners that are not chosen yet. */
  constructor(
    private readonly tests: Process,
    private readonly owner: Variable,
    private readonly open: readonly Variable[],
    narrowing: Narrowing,
  ) {
    this.theory = narrowing.theory;
    this.write = new Writer(tests.range);
    const steps = testsAtTop(tests);
    const unknown = [owner, ...open, ...steps.flatMap(patternsOf).flatMap(variablesBoundBy)];
    this.known = freeVariables(steps.flatMap(expressionsAt)).filter((x) => !unknown.includes(x));
    const leaves = mentions(steps, owner) ? narrowing.leaves(tests) : [];
    this.ways = leaves.filter(([shapes]) => ruleOf(shapes, this.known, owner) !== undefined);
    const asStranger = leaves.filter((way) => !this.ways.includes(way)).map(([, leaf]) => leaf);
    const outlines = new Set([...new Set(asStranger)].map(outlineOf));
    const isTelling = (leaf: Process): boolean => !outlines.has(outlineOf(leaf));
    this.telling = new Set(this.ways.map(([, leaf]) => leaf).filter(isTelling));
  }

  /** A `sparing` strategy finds nobody where that makes no difference. */
  partner(sparing: boolean): Expression | undefined {
    const { write, theory, owner } = this;
    const ways = this.ways.filter(([, leaf]) => !sparing || this.telling.has(leaf)).map(([shapes]) => shapes);
    const partner = reader(ways, this.known, owner, theory, write);
    const accepts = sparing && this.telling.size > 1 && this.open.length === 0 ? this.accepts() : undefined;
    if (partner === undefined || accepts === undefined) return partner;
    // The rules ignore what must differ, so those of one leaf also cover messages that lead to another.
    const checked = write.matching(write.equals(write.apply(theory.signature.true)), accepts, write.value(owner));
    return withFreshBinders(write.matching(write.bind(owner), partner, checked), theory.signature);
  }

  /** Whether the tests lead where they cannot with a stranger. Undefined if they never do. */
  accepts(): Expression | undefined {
    const { signature } = this.theory;
    const decide = (step: Process): Expression =>
      step.kind === "if" || step.kind === "let"
        ? { ...step, next: decide(step.next), otherwise: decide(step.otherwise) }
        : this.write.apply(this.telling.has(step) ? signature.true : signature.false);
    return this.telling.size === 0 ? undefined : withFreshBinders(decide(this.tests), signature);
  }
}

export function leavesOf(step: Process): Process[] {
  return step.kind === "if" || step.kind === "let" ? [...leavesOf(step.next), ...leavesOf(step.otherwise)] : [step];
}

function reader(
  ways: readonly Shapes[],
  known: readonly Variable[],
  owner: Variable,
  theory: Theory,
  write: Writer,
): Expression | undefined {
  let rules: RewriteRule[] = [];
  for (const rule of ways.flatMap((shapes) => ruleOf(shapes, known, owner) ?? [])) {
    if (!rule.args.every((arg) => theory.isIrreducible(arg)) || rules.some((other) => covers(other, rule))) continue;
    rules = [...rules.filter((other) => !covers(rule, other)), rule];
  }
  if (rules.length === 0) return undefined;
  const argumentTypes = known.map(({ type }) => type);
  const symbol = theory.signature.fresh({ name: "partner", kind: "destructor", argumentTypes, isPrivate: true });
  symbol.rules.push(rules);
  return write.apply(
    symbol,
    known.map((variable) => write.value(variable)),
  );
}

function ruleOf(shapes: Shapes, known: readonly Variable[], owner: Variable): RewriteRule | undefined {
  const args = known.map((variable) => substitute(variable, shapes));
  const result = substitute(owner, shapes);
  const given = variablesOf(args);
  return variablesOf([result]).every((variable) => given.includes(variable)) ? { args, result } : undefined;
}

function covers(general: RewriteRule, special: RewriteRule): boolean {
  return match([...general.args, general.result], [...special.args, special.result], new Map());
}

export function testsAtTop(step: Process): Process[] {
  if (step.kind !== "if" && step.kind !== "let") return [];
  return [step, ...testsAtTop(step.next), ...testsAtTop(step.otherwise)];
}

/** The kinds of its steps, and their public symbols. */
function outlineOf(process: Process): string {
  const symbols = (step: Process): number[] =>
    subexpressions(expressionsAt(step)).flatMap((part) =>
      part.kind === "apply" && !part.symbol.isPrivate ? part.symbol.id : [],
    );
  return stepsOf(process)
    .map((step) => `${step.kind} ${symbols(step).join(" ")}`)
    .join();
}
