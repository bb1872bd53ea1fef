import {
  continuations,
  define,
  stepsOf,
  withContinuations,
  Writer,
  type Expression,
  type Process,
  type Query,
  type QueryTerm,
} from "../../language/index.ts";
import type { FunctionSymbol, Range, Theory, Variable } from "../../terms/index.ts";
import type { PrivacySystem } from "../identities/system.ts";
import { Database } from "./database.ts";
import { Labelling, privateFunction } from "./labelling.ts";
import { ownerRecognised } from "./partners.ts";
import { mentions, substituted, uses } from "./scopes.ts";

/** What an identity of `S` runs once: a role, or what the identity does beside its roles. */
export interface Part {
  readonly range: Range;
  /** The index of the identity, and that of the session. */
  readonly identity: Variable;
  readonly session: Variable;
  readonly owner: Variable;
  /** `takes(identity, owner, session)`: the session runs as that identity of `S`. */
  readonly takes: FunctionSymbol;
}

/** An owner that a thread has not chosen yet. A row has no `part`, since any number of sessions may take it. */
interface Open {
  readonly owner: Variable;
  /** One that nobody else starts with. */
  readonly own: Expression;
  readonly part?: Part;
}

export interface Renamed {
  readonly biprocess: Process;
  /** The parts whose sessions may take a partner's identity. */
  readonly followers: ReadonlySet<Part>;
  readonly usesDatabase: boolean;
}

/**
 * Unlinkability as a biprocess, with `M` on the left and `S` on the right. Identity `i` of `M` stands for many of `S`,
 * one for each owner `o`, whose names are `k(i, o)`. All are made at once, in silence. A session chooses its owner
 * when it first uses an identity name: itself, or, if that use is a test, the partner for whom the test passes.
 *
 * The right is a run of `S` if no two sessions of one part choose the same. The argument is in docs/proofs.md.
 */
export class Renaming {
  /** A step between the making of an identity and its roles that cannot be repeated in silence. */
  obstacle: Range | undefined = undefined;
  readonly labelling: Labelling;
  private readonly parts = new Map<Process, Part>();
  private readonly databases = new Map<FunctionSymbol, Database>();
  private readonly nobody: Expression;
  private loners: ReadonlySet<Part> = new Set();
  private followers = new Set<Part>();
  private usesDatabase = false;

  constructor(
    { model, identities }: PrivacySystem,
    private readonly theory: Theory,
  ) {
    const { signature } = theory;
    const write = new Writer(model.process.range);
    this.nobody = write.apply(privateFunction(signature, "nobody", 0));
    const owners = identities.map(() => signature.variable("owner"));
    const ownerOf = new Map(
      identities.flatMap(({ block }, i) => identityNames(block.next).map((name) => [name, owners[i]] as const)),
    );
    this.labelling = new Labelling(model, (binder, name) => {
      const owner = ownerOf.get(binder);
      return owner === undefined ? name() : name(write.value(owner));
    });
    const steps = stepsOf(this.labelling.process);
    identities.forEach(({ block }, i) => {
      const identity = this.labelling.indexOf(block);
      const labelled = steps.find((step) => step.kind === "replicate" && step.index === identity);
      for (const next of labelled ? continuations(labelled) : []) this.survey(next, identity, owners[i]);
    });
    for (const step of steps) {
      const database = "table" in step ? this.databases.get(step.table) : undefined;
      if (database === undefined) continue;
      if (step.kind === "insert" && !database.isEnrolment(step)) database.hasOtherRows = true;
      const makesIdentity = (inner: Process): boolean =>
        this.parts.has(inner) || [...this.databases.values()].some((other) => other.isEnrolment(inner));
      if (step.kind === "get" && stepsOf(step).some(makesIdentity)) this.obstacle ??= step.range;
    }
  }

  /** The sessions of the `loners` keep identities of their own. There must be no `obstacle`. */
  rename(loners: ReadonlySet<Part>): Renamed {
    Object.assign(this, { loners, followers: new Set(), usesDatabase: false });
    const biprocess = this.rewrite(this.labelling.process, [], undefined);
    return { biprocess, followers: this.followers, usesDatabase: this.usesDatabase };
  }

  /** That no two sessions of the part run as one identity, on the right. */
  runsOnce({ takes, range }: Part): Query {
    const [identity, owner, left, right] = ["identity", "owner", "session", "other"].map((name): QueryTerm => ({
      kind: "variable",
      variable: this.theory.signature.variable(name),
    }));
    const premises = [left, right].map(
      (session) => ({ kind: "event", event: takes, args: [identity, owner, session], injective: false }) as const,
    );
    return { kind: "correspondence", premises, conclusion: { kind: "equal", left, right }, text: takes.name, range };
  }

  /** Walks the silent steps that make an identity, down to its parts. */
  private survey(step: Process, identity: Variable, owner: Variable): void {
    const isSilent = step.kind === "parallel" || step.kind === "phase" || step.kind === "insert" || step.kind === "nil";
    if (!isSilent && (step.kind === "replicate" || !stepsOf(step).some(({ kind }) => kind === "replicate"))) {
      const argumentTypes = ["bitstring", "bitstring", "bitstring"];
      const takes = this.theory.signature.fresh({ name: "takes", kind: "event", argumentTypes });
      const session = (step.kind === "replicate" && step.index) || identity;
      this.parts.set(step, { range: step.range, identity, session, owner, takes });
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
    for (const next of continuations(step)) this.survey(next, identity, owner);
  }

  /** `copy` is the index of the nearest replication above. */
  private rewrite(step: Process, open: readonly Open[], copy: Variable | undefined): Process {
    const part = this.parts.get(step);
    if (part === undefined) return this.proceed(step, open, copy);
    const own = [{ owner: part.owner, own: this.newOwner(part.session, step.range), part }];
    if (step.kind !== "replicate") return this.proceed(step, own, copy);
    // Concurrent sessions have every run of sequential ones.
    return { ...step, sequential: false, next: this.proceed(step.next, own, step.index) };
  }

  private proceed(step: Process, open: readonly Open[], copy: Variable | undefined): Process {
    const due = open.find(({ owner }) => isDue(step, owner));
    if (due !== undefined) return this.choose(step, due, open, copy);
    const inner = step.kind === "replicate" ? step.index : copy;
    const rewrite = (next: Process): Process => this.rewrite(next, open, inner);
    const database = "table" in step ? this.databases.get(step.table) : undefined;
    if (database !== undefined && step.kind === "insert") return database.insert(step, rewrite(step.next));
    if (database === undefined || step.kind !== "get") return withContinuations(step, rewrite);
    this.usesDatabase = true;
    return database.lookUp(
      step,
      (next, owner) =>
        this.rewrite(next, owner ? [...open, { owner, own: this.newOwner(copy, step.range) }] : open, copy),
      rewrite(step.otherwise),
    );
  }

  private choose(step: Process, due: Open, open: readonly Open[], copy: Variable | undefined): Process {
    const { owner, own, part } = due;
    const write = new Writer(step.range);
    const [chosen, found] = ["owner", "found"].map((name) => this.theory.signature.variable(name));
    const owners = open.map((other) => other.owner);
    const isLoner = part !== undefined && this.loners.has(part);
    const partner = isLoner ? undefined : ownerRecognised(step, owner, owners, part !== undefined, this.theory);
    if (partner !== undefined && part !== undefined) this.followers.add(part);
    const value = partner === undefined ? own : write.matching(write.bind(found), partner, write.value(found), own);
    const rest = open.filter((other) => other !== due);
    const next = this.proceed(substituted(step, new Map([[owner, write.value(chosen)]])), rest, copy);
    const args = part && [part.identity, chosen, part.session].map((variable) => write.value(variable));
    return define(chosen, this.owned(value), args ? write.event(part.takes, args, next) : next);
  }

  private newOwner(copy: Variable | undefined, range: Range): Expression {
    const write = new Writer(range);
    const args = copy === undefined ? [] : [write.value(copy)];
    return write.apply(privateFunction(this.theory.signature, "session", args.length), args);
  }

  private owned(right: Expression): Expression {
    return new Writer(right.range).choice(this.nobody, right);
  }
}

/** The owner is chosen at its first use, or before the thread splits into several that use it. */
function isDue(step: Process, owner: Variable): boolean {
  if (step.kind === "parallel") return step.branches.filter((branch) => uses(branch, owner)).length > 1;
  return step.kind === "replicate" ? uses(step, owner) : mentions([step], owner);
}

/** The names made outside the roles, but for those that only one thread ever sees: they belong to its session. */
function identityNames(step: Process): Variable[] {
  const isShared = stepsOf(step).some(({ kind }) => kind === "replicate" || kind === "parallel" || kind === "insert");
  if (step.kind === "replicate" || !isShared) return [];
  return [...(step.kind === "new" ? [step.variable] : []), ...continuations(step).flatMap(identityNames)];
}
