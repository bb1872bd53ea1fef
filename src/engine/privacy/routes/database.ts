import {
  define,
  replacing,
  withExpressions,
  Writer,
  type Expression,
  type Pattern,
  type Process,
} from "../../language/index.ts";
import type { FunctionSymbol, Theory, Variable } from "../../terms/index.ts";
import { privateFunction } from "./labelling.ts";
import type { Narrowing } from "./narrowing.ts";
import { ownerAccepted } from "./partners.ts";
import { freeVariables, substituted, withFreshBinders } from "./scopes.ts";

type Insert = Extract<Process, { kind: "insert" }>;
type Get = Extract<Process, { kind: "get" }>;

/** An `insert` that each identity runs as it is made. Its row is stored as `tag(context, owner)`. */
interface Enrolment {
  readonly step: Insert;
  readonly tag: FunctionSymbol;
  /** The row's other variables: the identity's index, those of its groups, and what they have received. */
  readonly context: readonly Variable[];
  readonly owner: Variable;
}

/** One sort of row that a `get` may take. */
interface Alternative {
  readonly pattern: Pattern;
  readonly accepts: Expression;
  readonly next: Process;
}

/** Rewrites what follows a `get`. With `open`, the owner of the row has yet to be chosen. */
export type Continuation = (next: Process, open?: Variable) => Process;

/**
 * A table that holds rows of identities. On the right, each such row is there once for every owner, and a `get` takes
 * the one of the session that it hears from. Each side's `get` takes only rows that the real one may take, and runs
 * its `else` exactly when the real one does.
 */
export class Database {
  /** Whether other steps than enrolments insert rows. Set before the first `lookUp`. */
  hasOtherRows = false;
  private readonly enrolments = new Map<Process, Enrolment>();
  private readonly store: FunctionSymbol;
  private readonly otherRow: FunctionSymbol;

  constructor(
    private readonly table: FunctionSymbol,
    private readonly theory: Theory,
    /** The term for an owner, given the one on the right. */
    private readonly owned: (right: Expression) => Expression,
  ) {
    this.store = theory.signature.fresh({ name: table.name, kind: "table", argumentTypes: ["bitstring"] });
    this.otherRow = privateFunction(theory.signature, "row", table.arity);
  }

  addEnrolment(step: Insert, owner: Variable): void {
    const context = freeVariables(step.args).filter((variable) => variable !== owner);
    const tag = privateFunction(this.theory.signature, "enrolled", context.length + 1);
    this.enrolments.set(step, { step, tag, context, owner });
  }

  isEnrolment(step: Process): boolean {
    return this.enrolments.has(step);
  }

  insert(step: Insert, next: Process): Process {
    const write = new Writer(step.range);
    const enrolment = this.enrolments.get(step);
    if (enrolment === undefined)
      return { ...step, table: this.store, args: [write.apply(this.otherRow, step.args)], next };
    const anyone = this.theory.signature.variable("anyone");
    const row = write.apply(enrolment.tag, [
      ...enrolment.context.map((x) => write.value(x)),
      this.owned(write.value(anyone)),
    ]);
    return write.parallel([write.forAll([anyone], { ...step, table: this.store, args: [row], next: write.nil }), next]);
  }

  lookUp(step: Get, narrowing: Narrowing, continuation: Continuation, otherwise: Process): Process {
    const { signature } = this.theory;
    const write = new Writer(step.range);
    const alternatives = [...this.enrolments.values()].map((enrolment) =>
      this.enrolled(step, enrolment, narrowing, continuation),
    );
    if (this.hasOtherRows) {
      const cells = this.table.argumentTypes.map((type) => signature.variable("cell", type));
      const { accepts, next } = this.taking(
        step,
        cells.map((cell) => write.value(cell)),
      );
      alternatives.push({ pattern: write.parts(this.otherRow, cells), accepts, next: continuation(next) });
    }
    const row = signature.variable("row");
    const condition = alternatives.reduceRight(
      (rest, { pattern, accepts }) => write.matching(pattern, write.value(row), accepts, rest),
      write.apply(signature.false),
    );
    const next = alternatives.reduceRight(
      (rest, alternative) => write.let(alternative.pattern, write.value(row), alternative.next, rest),
      write.nil,
    );
    return { ...step, table: this.store, patterns: [write.bind(row)], condition, next, otherwise };
  }

  private enrolled(step: Get, enrolment: Enrolment, narrowing: Narrowing, continuation: Continuation): Alternative {
    const { signature } = this.theory;
    const write = new Writer(step.range);
    const context = enrolment.context.map(({ name, type }) => signature.variable(name, type));
    const [stored, owner, found] = ["stored", "owner", "found"].map((name) => signature.variable(name));
    const rename = replacing(
      new Map([
        [enrolment.owner, write.value(owner)],
        ...enrolment.context.map((x, i) => [x, write.value(context[i])] as const),
      ]),
    );
    const cells = enrolment.step.args.map((arg) => withFreshBinders(rename(arg), signature));
    const pattern = write.parts(enrolment.tag, [...context, stored]);
    const { accepts, next } = this.taking(step, cells);
    // Every owner's row is taken, or none is. So the choice can wait until the row is used.
    if (!freeVariables([accepts]).includes(owner)) return { pattern, accepts, next: continuation(next, owner) };

    const partner = ownerAccepted(accepts, owner, narrowing);
    const acceptsFound = withFreshBinders(replacing(new Map([[owner, write.value(found)]]))(accepts), signature);
    // The row at hand is tried if the partner's is refused, so no row that the real `get` accepts is overlooked.
    const fallback = write.value(stored);
    const checked = write.matching(
      write.equals(write.apply(signature.true)),
      acceptsFound,
      write.value(found),
      fallback,
    );
    const chosen = this.owned(
      partner === undefined ? fallback : write.matching(write.bind(found), partner, checked, fallback),
    );
    const kept = signature.variable("owner");
    return {
      pattern,
      accepts: write.matching(write.bind(owner), chosen, accepts),
      next: define(kept, chosen, continuation(substituted(next, new Map([[owner, write.value(kept)]])))),
    };
  }

  /** Whether the `get` accepts a row with these cells, and what it then does. */
  private taking(step: Get, cells: readonly Expression[]): { accepts: Expression; next: Process } {
    const { signature } = this.theory;
    const write = new Writer(step.range);
    const values = new Map(
      step.patterns.flatMap((part, i) => (part.kind === "bind" ? [[part.variable, cells[i]] as const] : [])),
    );
    const { patterns, condition } = withExpressions(step, replacing(values)) as Get;
    const accepts = patterns.reduceRight(
      (rest, part, i) => (part.kind === "bind" ? rest : write.matching(part, cells[i], rest)),
      condition ?? write.apply(signature.true),
    );
    const next = patterns.reduceRight(
      (rest, part, i) => (part.kind === "data" ? write.let(part, cells[i], rest) : rest),
      substituted(step.next, values),
    );
    return { accepts: withFreshBinders(accepts, signature), next };
  }
}
