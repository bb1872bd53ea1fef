import {
  continuations,
  expressionsAt,
  stepsOf,
  subexpressions,
  withContinuations,
  Writer,
  type Expression,
  type Process,
} from "../../language/index.ts";
import { apply, substitute, variablesOf } from "../../terms/index.ts";
import type { FunctionSymbol, Range, Signature, Term, Theory, Variable } from "../../terms/index.ts";
import type { PrivacySystem } from "../identities/system.ts";
import { termOf } from "../system/expressions.ts";
import { Database } from "./database.ts";
import { labelled, privateFunction } from "./labelling.ts";
import { Narrowing, summandsOf } from "./narrowing.ts";
import { mentions } from "./scopes.ts";
import { withServersInlined, withSuppliesAsTables } from "./wires.ts";

/** What an identity of `S` runs once: a role, or what the identity does beside its roles. */
export interface Part {
  readonly step: Process;
  /** One session. */
  readonly body: Process;
  /** The index of the identity, and that of the session. */
  readonly identity: Variable;
  readonly session: Variable;
  /** Free in `body`, which uses the names `k(identity, owner)`. */
  readonly owner: Variable;
  /** `self(session)` is an owner that no other session starts with. All that runs once is one session. */
  readonly self: FunctionSymbol;
  /** `takes(identity, owner, session)`: the session runs as that identity of `S`. */
  readonly takes: FunctionSymbol;
  /** No test and no change of phase stands between the making of the identity and this part. */
  readonly isImmediate: boolean;
}

/**
 * The identities of a system, each of which stands for many of `S`: identity `i` for the `(i, o)`, one for each owner
 * `o`. All of those are made at once, in silence.
 */
export class Population {
  /** Labelled, with a free variable for the owner of each identity's names. */
  readonly process: Process;
  readonly parts = new Map<Process, Part>();
  readonly databases = new Map<FunctionSymbol, Database>();
  /** The tables that stand for wires, each of whose rows may be taken once. */
  readonly supplies = new Map<FunctionSymbol, Part>();
  /** A step between the making of an identity and its roles that cannot be repeated in silence. */
  obstacle: Range | undefined = undefined;
  private readonly nobody: Expression;
  private readonly masks: readonly Term[];

  constructor(
    { model, identities }: PrivacySystem,
    readonly theory: Theory,
    /** Whether the attacker knows which copy of a replication makes each move. */
    keepsSessions: boolean,
  ) {
    const { signature } = theory;
    const write = new Writer(model.process.range);
    this.nobody = write.apply(privateFunction(signature, "nobody", 0));
    const kinds = identities.map(({ block }) => ({ block, owner: signature.variable("owner") }));
    const owners = new Map(
      kinds.flatMap(({ block, owner }) => identityNames(block.next).map((x) => [x, owner] as const)),
    );
    const { process, indices } = labelled(model, (binder, name) => {
      const owner = owners.get(binder);
      return owner === undefined ? name() : name(write.value(owner));
    });
    const ownerOf = new Map(kinds.map(({ block, owner }) => [indices.get(block) as Variable, owner]));
    const apart = keepsSessions ? process : withRolesApart(process, ownerOf);
    const stocked = withSuppliesAsTables(withServersInlined(apart, ownerOf, theory), ownerOf, theory);
    this.process = stocked.process;
    const steps = stepsOf(this.process);
    for (const step of steps) {
      if (step.kind !== "replicate" || step.index === undefined) continue;
      const owner = ownerOf.get(step.index);
      if (owner !== undefined) this.survey(step.next, step.index, owner, true);
    }
    const isEnrolment = (step: Process): boolean => [...this.databases.values()].some((one) => one.isEnrolment(step));
    for (const step of steps) {
      const database = "table" in step ? this.databases.get(step.table) : undefined;
      if (database === undefined) continue;
      if (step.kind === "insert") database.hasOtherRows ||= !database.isEnrolment(step);
      else if (stepsOf(step).some((inner) => this.parts.has(inner) || isEnrolment(inner))) this.obstacle ??= step.range;
    }
    for (const step of steps) {
      if (step.kind !== "insert" || !stocked.tables.includes(step.table)) continue;
      // Any other row could be taken again and again.
      if (!isEnrolment(step)) this.obstacle ??= step.range;
      const [[identity, owner]] = ownerOf;
      this.supplies.set(step.table, this.newPart(step, identity, owner, false));
    }
    this.masks = [...this.parts.values()].flatMap((part) => masksOf(part, signature));
  }

  /** An owner on both sides, given the one on the right. On the left an identity has only one. */
  owned(right: Expression): Expression {
    return new Writer(right.range).choice(this.nobody, right);
  }

  /** A new one, since each has its own bound on effort. */
  narrowing(): Narrowing {
    return new Narrowing(this.theory, this.masks);
  }

  private newPart(step: Process, identity: Variable, owner: Variable, isImmediate: boolean): Part {
    const { signature } = this.theory;
    const takes = signature.fresh({ name: "takes", kind: "event", argumentTypes: new Array(3).fill("bitstring") });
    const [body, session = identity] = step.kind === "replicate" ? [step.next, step.index] : [step];
    const sibling = [...this.parts.values()].find((part) => part.session === identity && session === identity);
    const self = sibling?.self ?? privateFunction(signature, "session", 1);
    return { step, body, identity, session, owner, self, takes, isImmediate };
  }

  /** Walks the silent steps that make an identity, down to its parts. */
  private survey(step: Process, identity: Variable, owner: Variable, isImmediate: boolean): void {
    const isSilent = step.kind === "parallel" || step.kind === "phase" || step.kind === "insert" || step.kind === "nil";
    if (!isSilent && (step.kind === "replicate" || !stepsOf(step).some(({ kind }) => kind === "replicate"))) {
      this.parts.set(step, this.newPart(step, identity, owner, isImmediate));
      return;
    }
    const isRepeatable =
      step.kind === "if" || step.kind === "let" || (step.kind === "get" && step.otherwise.kind === "nil");
    if (!isSilent && (!isRepeatable || mentions([step], owner))) this.obstacle ??= step.range;
    if (step.kind === "insert" && mentions([step], owner)) {
      const database =
        this.databases.get(step.table) ?? new Database(step.table, this.theory, (right) => this.owned(right));
      this.databases.set(step.table, database);
      database.addEnrolment(step, owner);
    }
    for (const next of continuations(step)) {
      this.survey(next, identity, owner, isImmediate && isSilent && step.kind !== "phase");
    }
  }
}

/** The summands in the part's outputs that hold its session and its owner, for a session that is its own owner. */
function masksOf({ body, session, owner, self }: Part, signature: Signature): Term[] {
  return subexpressions(stepsOf(body).flatMap((step) => (step.kind === "output" ? step.message : [])))
    .flatMap((part) => summandsOf(part, signature))
    .flatMap((summand) => termOf(summand) ?? [])
    .filter((summand) => [session, owner].every((variable) => variablesOf([summand]).includes(variable)))
    .map((mask) => substitute(mask, new Map([[owner, apply(self, [session])]])));
}

/** A role `! (P | Q)` as two roles, if `P` and `Q` share no name of the session. `S` then runs each once, as before. */
function withRolesApart(step: Process, owners: ReadonlyMap<Variable, Variable>, isInIdentity = false): Process {
  if (step.kind !== "replicate" || step.index === undefined || !isInIdentity) {
    const isBlock = step.kind === "replicate" && step.index !== undefined && owners.has(step.index);
    return withContinuations(step, (next) => withRolesApart(next, owners, isInIdentity || isBlock));
  }
  const { index, next } = step;
  if (next.kind !== "parallel") return step;
  const names = next.branches.flatMap((branch) => {
    const terms = subexpressions(stepsOf(branch).flatMap(expressionsAt));
    const isOfSession = (arg: Expression): boolean => arg.kind === "variable" && arg.variable === index;
    return [
      ...new Set(terms.flatMap((term) => (term.kind === "apply" && term.args.some(isOfSession) ? term.symbol : []))),
    ];
  });
  if (new Set(names).size < names.length) return step;
  return { ...next, branches: next.branches.map((branch) => withRolesApart({ ...step, next: branch }, owners, true)) };
}

/** The names made outside the roles, but for those that only one thread ever sees: they belong to its session. */
function identityNames(step: Process): Variable[] {
  const isShared = stepsOf(step).some(({ kind }) => kind === "replicate" || kind === "parallel" || kind === "insert");
  if (step.kind === "replicate" || !isShared) return [];
  return [...(step.kind === "new" ? [step.variable] : []), ...continuations(step).flatMap(identityNames)];
}
