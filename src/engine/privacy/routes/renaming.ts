import {
  define,
  withContinuations,
  Writer,
  type Expression,
  type Process,
  type Query,
  type QueryTerm,
} from "../../language/index.ts";
import type { FunctionSymbol, Signature, Variable } from "../../terms/index.ts";
import { withDecoys } from "./decoys.ts";
import { withForesight } from "./foresight.ts";
import { privateFunction } from "./labelling.ts";
import { Recognition } from "./partners.ts";
import type { Part, Population } from "./population.ts";
import { mentions, substituted, uses } from "./scopes.ts";

/** How sessions choose their owners. */
export interface Tactic {
  /** Their sessions stay their own owners. */
  readonly loners: ReadonlySet<Part>;
  /** A role whose sessions have, from the start, the owner whom they will later accept. */
  readonly seer?: Part;
  /** Whether a new session may send in place of one that has failed a test. */
  readonly decoys?: boolean;
}

/** An owner that a thread has not chosen yet. Any number of sessions may take a row, which then has no `part`. */
interface Open {
  readonly owner: Variable;
  /** One that nobody else starts with. */
  readonly own: Expression;
  readonly part?: Part;
  /** Who takes it: the first and last arguments of the part's event. */
  readonly taker?: readonly [identity: Expression, session: Expression];
}

/**
 * Unlinkability as a biprocess, with `M` on the left and `S` on the right. A session chooses its owner when it first
 * uses an identity name: itself, or, if that use is a test, the partner for whom the test passes.
 *
 * The right is a run of `S` if no two sessions of one part choose the same. The argument is in docs/proofs.md.
 */
export class Renaming {
  readonly biprocess: Process;
  /** The parts whose sessions may take a partner's identity at their first test. */
  readonly followers = new Set<Part>();
  usesDatabase = false;
  /** Whether the tactic's seer has a partner to foresee, and whether a decoy stands anywhere. */
  foresees = false;
  hasDecoys = false;

  /** The population must have no `obstacle`. `notes` is a table of the examination's. */
  constructor(
    private readonly population: Population,
    private readonly tactic: Tactic,
    private readonly notes: FunctionSymbol,
  ) {
    this.biprocess = this.rewrite(population.process, [], undefined);
  }

  /** `copy` is the index of the nearest replication above. */
  private rewrite(step: Process, open: readonly Open[], copy: Variable | undefined): Process {
    const { population, tactic } = this;
    const part = population.parts.get(step);
    if (part === undefined) return this.proceed(step, open, copy);
    const write = new Writer(step.range);
    const { owner, session } = part;
    const decoyed = tactic.decoys ? withDecoys(part, population) : undefined;
    this.hasDecoys ||= decoyed !== undefined;
    const body = decoyed ?? part.body;
    const foreseen = part === tactic.seer ? withForesight(part, body, population, this.notes) : undefined;
    this.foresees ||= foreseen !== undefined;
    const taker = [write.value(part.identity), write.value(session)] as const;
    const own = { owner, own: write.apply(part.self, [write.value(session)]), part, taker };
    const next = this.proceed(foreseen?.body ?? body, foreseen ? [] : [own], session);
    // Concurrent sessions have every run of sequential ones.
    if (foreseen !== undefined) return write.forAll([foreseen.guess, session], next);
    return step.kind === "replicate" ? write.forAll([session], next) : next;
  }

  private proceed(step: Process, open: readonly Open[], copy: Variable | undefined): Process {
    const due = open.find(({ owner }) => isDue(step, owner));
    if (due !== undefined) return this.choose(step, due, open, copy);
    const inner = step.kind === "replicate" ? step.index : copy;
    const rewrite = (next: Process): Process => this.rewrite(next, open, inner);
    const database = "table" in step ? this.population.databases.get(step.table) : undefined;
    if (database !== undefined && step.kind === "insert") return database.insert(step, rewrite(step.next));
    if (database === undefined || step.kind !== "get") return withContinuations(step, rewrite);
    this.usesDatabase ||= !this.population.supplies.has(step.table);
    const write = new Writer(step.range);
    const args = copy === undefined ? [] : [write.value(copy)];
    const own = write.apply(privateFunction(this.population.theory.signature, "reader", args.length), args);
    const part = this.population.supplies.get(step.table);
    const taker = [write.apply(this.population.theory.signature.true), own] as const;
    return database.lookUp(
      step,
      this.population.narrowing(),
      (next, owner) => this.rewrite(next, owner ? [...open, { owner, own, part, taker }] : open, copy),
      rewrite(step.otherwise),
    );
  }

  private choose(step: Process, due: Open, open: readonly Open[], copy: Variable | undefined): Process {
    const { population } = this;
    const { owner, own, part, taker } = due;
    const write = new Writer(step.range);
    const [chosen, found] = ["owner", "found"].map((name) => population.theory.signature.variable(name));
    const rest = open.filter((other) => other !== due);
    const others = rest.map((other) => other.owner);
    const isLoner = part !== undefined && this.tactic.loners.has(part);
    const partner = isLoner ? undefined : new Recognition(step, owner, others, population.narrowing()).partner(!!part);
    if (partner !== undefined && part !== undefined) this.followers.add(part);
    const value = partner === undefined ? own : write.matching(write.bind(found), partner, write.value(found), own);
    const next = this.proceed(substituted(step, new Map([[owner, write.value(chosen)]])), rest, copy);
    const args = part && taker && [taker[0], write.value(chosen), taker[1]];
    return define(chosen, population.owned(value), args ? write.event(part.takes, args, next) : next);
  }
}

/** That no two sessions of the part run as one identity of `S`. */
export function runsOnce({ takes, step: { range } }: Part, signature: Signature): Query {
  const [identity, owner, left, right] = ["identity", "owner", "session", "other"].map((name): QueryTerm => ({
    kind: "variable",
    variable: signature.variable(name),
  }));
  const premises = [left, right].map(
    (session) => ({ kind: "event", event: takes, args: [identity, owner, session], injective: false }) as const,
  );
  return { kind: "correspondence", premises, conclusion: { kind: "equal", left, right }, text: takes.name, range };
}

/** The owner is chosen at its first use, or before the thread splits into several that use it. */
function isDue(step: Process, owner: Variable): boolean {
  if (step.kind === "parallel") return step.branches.filter((branch) => uses(branch, owner)).length > 1;
  return step.kind === "replicate" ? uses(step, owner) : mentions([step], owner);
}
