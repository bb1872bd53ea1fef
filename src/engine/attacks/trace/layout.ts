import { continuations, type Process } from "../../language/index.ts";
import { Cells, type Replication } from "../../privacy/index.ts";
import { addressOf, copyScope, type Address, type Running } from "../../runtime/index.ts";

/** The way to a thread: the number of each branch of a `|`, and each replication. */
export type Route = readonly (number | Replication)[];

/** A stretch of the process that one thread runs, from the top, a branch or a copy down to the next `|` or `!`. */
export interface Place {
  readonly start: Process;
  readonly route: Route;
  /** Those of all its branches, in the order of the source. */
  readonly steps: readonly Process[];
  /** It receives nothing, and prepares the ground for other threads. */
  readonly isSetUp: boolean;
  /** No other place of the process that acts has the same. */
  readonly name: string;
}

const ACTIONS: ReadonlySet<Process["kind"]> = new Set(["input", "output", "event", "insert", "get"]);

export function isAction({ kind }: Process): boolean {
  return ACTIONS.has(kind);
}

export function isFork(step: Process): step is Extract<Process, { kind: "parallel" | "replicate" }> {
  return step.kind === "parallel" || step.kind === "replicate";
}

/** Where the threads of a process are, and what they are called. */
export class Layout {
  readonly places: Place[] = [];
  /** The replications that have others below them. Their copies are not sessions: they make identities, or groups. */
  readonly makers = new Set<Process>();
  private readonly byStep = new Map<Process, Place>();
  private readonly uses = new Map<string, number>();
  private writes: ReadonlySet<Process> | undefined = undefined;
  /** What each call of a macro is called, and how many of its threads have been named. */
  private readonly calls = new Map<Call, { readonly name: string; threads: number }>();

  constructor(readonly process: Process) {
    const stretches: Stretch[] = [];
    this.survey(process, [], undefined, stretches);
    for (const { start, route, steps, macro } of stretches) {
      const isSession = route.some((turn) => typeof turn !== "number" && !this.makers.has(turn));
      const isSetUp = !isSession && steps.some(isFork) && !steps.some(({ kind }) => kind === "input");
      const place = { start, route, steps, isSetUp, name: this.christen(route, steps, macro, isSetUp) };
      this.places.push(place);
      for (const step of steps) this.byStep.set(step, place);
    }
  }

  /** Whether the step puts a value in a cell. */
  writesCell(step: Process): boolean {
    this.writes ??= new Set(new Cells(this.process).cells.flatMap(({ first, updates }) => [...first, ...updates]));
    return this.writes.has(step);
  }

  placeOf(step: Process): Place {
    const place = this.byStep.get(step);
    if (place === undefined) throw new Error("The step is not one of this process.");
    return place;
  }

  placeOfThread({ parent, path }: Running): Place {
    return this.placeOf(parent === undefined ? this.process : startOf(parent.thread.action, path[path.length - 1]));
  }

  private survey(start: Process, route: Route, inherited: Call | undefined, found: Stretch[]): void {
    const steps = stretchOf(start);
    const calls = steps.filter((step) => step.kind === "call");
    const macro = calls.find((call) => stretchOf(call).some(isAction)) ?? inherited;
    found.push({ start, route, steps, macro });
    for (const fork of steps.filter(isFork)) {
      const outer = calls.findLast((call) => stretchOf(call).includes(fork)) ?? inherited;
      if (fork.kind === "parallel") fork.branches.forEach((next, i) => this.survey(next, [...route, i], outer, found));
      else {
        for (const turn of route) if (typeof turn !== "number") this.makers.add(turn);
        this.survey(fork.next, [...route, fork], outer, found);
      }
    }
  }

  /** A second call of a macro is "Voter 2". A second thread of one call is "Voter, part 2". */
  private christen(route: Route, steps: readonly Process[], macro: Call | undefined, isSetUp: boolean): string {
    const first = steps.find(isAction);
    const plain =
      route.length === 0 ? "Main" : isSetUp ? "Set-up" : `Process at line ${(first ?? steps[0]).range.line}`;
    if (first === undefined) return macro?.name ?? plain;
    const fillsCell = first === steps[0] && first.kind === "output" && this.writesCell(first);
    if (macro === undefined && fillsCell) return this.numbered("Cell", " ");
    if (macro === undefined) return this.numbered(plain, isSetUp ? " " : ", no. ");
    const call = this.calls.get(macro) ?? { name: this.numbered(macro.name, " "), threads: 0 };
    this.calls.set(macro, call);
    return ++call.threads === 1 ? call.name : `${call.name}, part ${call.threads}`;
  }

  private numbered(name: string, separator: string): string {
    const count = (this.uses.get(name) ?? 0) + 1;
    this.uses.set(name, count);
    return count === 1 ? name : `${name}${separator}${count}`;
  }
}

type Call = Extract<Process, { kind: "call" }>;

interface Stretch extends Pick<Place, "start" | "route" | "steps"> {
  readonly macro: Call | undefined;
}

function stretchOf(start: Process): Process[] {
  const steps: Process[] = [];
  for (const stack = [start]; stack.length > 0;) {
    const step = stack.pop() as Process;
    steps.push(step);
    if (!isFork(step)) stack.push(...continuations(step).toReversed());
  }
  return steps;
}

/** The process of a thread that is spawned at the fork. */
export function startOf(fork: Process, index: number): Process {
  return fork.kind === "parallel" ? fork.branches[index] : continuations(fork)[0];
}

/** The path that takes the route in these copies of its replications, or else in the first. */
export function pathOn(route: Route, copies: readonly number[]): number[] {
  let level = 0;
  return route.map((turn) => (typeof turn === "number" ? turn : (copies[level++] ?? 0)));
}

/** The thread at the end of that path. */
export function addressOn(route: Route, copies: readonly number[]): Address {
  return addressOf(pathOn(route, copies));
}

/** The copies that a path takes on the route, if it begins with that route. */
export function copiesOn(route: Route, path: readonly number[]): number[] | undefined {
  const follows = path.length >= route.length && route.every((turn, i) => typeof turn !== "number" || turn === path[i]);
  return follows ? path.filter((_, i) => i < route.length && typeof route[i] !== "number") : undefined;
}

export function scopeOf(copies: readonly number[]): string {
  return copies.reduce(copyScope, "");
}

/** The innermost copy of a replication that the thread lies in. There is none for a thread that runs once. */
export function copyOf(running: Running): Running | undefined {
  let copy: Running | undefined = running;
  while (copy !== undefined && copy.parent?.thread.action.kind !== "replicate") copy = copy.parent;
  return copy;
}
