import { define, stepsOf, withContinuations, withExpressions, Writer, type Process } from "../../language/index.ts";
import type { Outcome } from "../../prover/index.ts";
import type { ProverCounts, VerifyOptions } from "../../report/index.ts";
import { within, type Theory, type Variable, type Work } from "../../terms/index.ts";
import type { Replication } from "../identities/identities.ts";
import { anonymousNames, type PrivacySystem } from "../identities/system.ts";
import type { Breach } from "../protocol.ts";
import { proveAnonymity, proveUnlinkability, type DirectResult } from "../routes/direct.ts";
import { Examination } from "../routes/examination.ts";
import { labelled } from "../routes/labelling.ts";
import { uses } from "../routes/scopes.ts";
import { Cells, type Channel } from "./cells.ts";
import { Chains } from "./chains.ts";
import { freshCell, type FreshCell } from "./freshness.ts";

/** What the ordinary routes may spend on state outside the class, which they take for a private channel like any other. */
const TICKS_OUTSIDE = 400;

export interface StateSettings {
  readonly property: "unlinkability" | "anonymity";
  readonly counts: ProverCounts;
  readonly attacker?: VerifyOptions["attacker"];
}

/** The cells of a system, none of which gives two sessions the same value. */
export interface State {
  readonly cells: readonly FreshCell[];
  readonly chains: Chains;
}

/** Undefined if no channel is used to keep state. */
export function stateOf(system: PrivacySystem, theory: Theory): State | Breach | undefined {
  const found = new Cells(system.model.process);
  const inSessions = system.identities.flatMap(({ roles }) => roles.flatMap(stepsOf));
  const outlasts = ({ channel }: { readonly channel: Channel }): boolean =>
    !inSessions.some((step) => step.kind === "new" && step.variable === channel);
  const lookalike = found.lookalikes.find(outlasts);
  if (lookalike !== undefined) return { range: lookalike.range, message: lookalike.message };
  const cells: FreshCell[] = [];
  for (const candidate of found.cells.filter(outlasts)) {
    const cell = freshCell(candidate, found, system, theory);
    if ("message" in cell) return cell;
    if (cells.some(({ role }) => role === cell.role))
      return {
        range: cell.read.range,
        message: "This role reads a second cell. A proof needs one cell for each role.",
      };
    cells.push(cell);
  }
  if (cells.length === 0) return undefined;
  return { cells, chains: new Chains(cells, found, theory) };
}

/** Runs the direct proof that suits the system: the `ordinary` one, unless it keeps state. */
export function* proveAnyState(
  system: PrivacySystem,
  theory: Theory,
  settings: StateSettings,
  ordinary: Work<DirectResult>,
): Work<DirectResult> {
  const state = stateOf(system, theory);
  if (state === undefined) return yield* ordinary;
  const result: DirectResult =
    "cells" in state
      ? yield* proveWithState(system, theory, state, settings)
      : { reason: { kind: "outside class", ...state } };
  // Anonymity may hold although a value comes twice, or shows.
  if ("route" in result || ("cells" in state && settings.property === "unlinkability")) return result;
  const second = yield* within(TICKS_OUTSIDE, ordinary);
  return second !== undefined && "route" in second ? second : result;
}

/** Shows that the cells' values are as good as new names, and goes on without state. See docs/theories.md. */
function* proveWithState(
  system: PrivacySystem,
  theory: Theory,
  state: State,
  settings: StateSettings,
): Work<DirectResult> {
  const { property, counts, attacker } = settings;
  const outcome = yield* compareWithNewNames(system, theory, state, settings);
  if (outcome.kind === "unfinished") return { reason: outcome };
  const { range } = state.cells[0].read;
  if (outcome.kind !== "holds") return { reason: { kind: "direct proof", cause: "state", range } };
  const stateless = withoutCells(
    system,
    state.cells,
    (step) => step,
    (cell, next) => ({ kind: "new", variable: cell.state, next, range }),
  );
  // Only S is sure to have the runs of the stateless system, so anonymity needs unlinkability too.
  for (const prove of property === "anonymity" ? [proveUnlinkability, proveAnonymity] : [proveUnlinkability]) {
    const result = yield* prove(stateless, new Examination(stateless.model, theory, counts, attacker));
    if ("reason" in result) return result;
  }
  return { route: "state" };
}

/**
 * A session reads any value of the cell on the left, and a new name on the right. Since no value comes twice, the
 * session can be named by its identity and that value.
 */
function* compareWithNewNames(
  system: PrivacySystem,
  theory: Theory,
  state: State,
  settings: StateSettings,
): Work<Outcome> {
  const { signature } = theory;
  const { respell } = state.chains;
  const known = settings.property === "anonymity" ? anonymousNames(system) : [];
  const change = (step: Process): Process => {
    if (step.kind !== "new" || !known.includes(step.variable)) return withExpressions(step, respell);
    const write = new Writer(step.range);
    const [channel, message] = [write.apply(signature.true), respell(write.value(step.variable))];
    return {
      ...step,
      next: write.parallel([{ kind: "output", channel, message, next: write.nil, range: step.range }, step.next]),
    };
  };

  const histories = new Map(state.cells.map((cell) => [cell, signature.variable("history", cell.state.type)]));
  const { model } = withoutCells(system, state.cells, change, (cell, next) => {
    const write = new Writer(cell.read.range);
    const history = write.value(histories.get(cell) as Variable);
    const real = state.chains.valueOf(cell, history);
    const variable = signature.variable(cell.state.name, cell.state.type);
    return {
      kind: "new",
      variable,
      next: define(cell.state, write.choice(real, write.value(variable)), next),
      range: write.range,
    };
  });
  const write = new Writer(model.process.range);
  const watched = { ...model, process: write.parallel([model.process, ...state.chains.alarms(write)]) };
  const biprocess = [...histories].reduce(
    (process, [cell, history]) => namingSessions(process, cell, history, theory),
    labelled(watched, (_, name) => name()).process,
  );
  return yield* new Examination(model, theory, settings.counts, settings.attacker).compareSides(biprocess);
}

/** The system with no write, and another step for each read. */
function withoutCells(
  { model, identities }: PrivacySystem,
  cells: readonly FreshCell[],
  change: (step: Process) => Process,
  reading: (cell: FreshCell, next: Process) => Process,
): PrivacySystem {
  const writes = new Set<Process>(cells.flatMap(({ first, updates }) => [...first, ...updates]));
  const images = new Map<Process, Process>();
  const rewrite = (step: Process): Process => {
    if (writes.has(step)) return { kind: "nil", range: step.range };
    const cell = cells.find(({ read }) => read === step);
    const image = cell ? reading(cell, rewrite(cell.read.next)) : change(withContinuations(step, rewrite));
    images.set(step, image);
    return image;
  };
  const process = rewrite(model.process);
  const image = (replication: Replication): Replication => images.get(replication) as Replication;
  return {
    model: { ...model, process },
    identities: identities.map((kind) => ({
      ...kind,
      block: image(kind.block),
      roles: kind.roles.map(image),
      groups: kind.groups.map(image),
    })),
  };
}

/** In a labelled process, makes the index of each session of the cell's role `session(identity, history)`. */
function namingSessions(process: Process, { role }: FreshCell, history: Variable, { signature }: Theory): Process {
  const argumentTypes = ["bitstring", history.type];
  const session = signature.fresh({
    name: "session",
    kind: "constructor",
    argumentTypes,
    isPrivate: true,
    isData: true,
  });
  const write = new Writer(role.range);
  const rewrite = (step: Process, identity: Variable | undefined): Process => {
    if (step.kind !== "replicate") return withContinuations(step, (next) => rewrite(next, identity));
    if (step.range !== role.range || step.index === undefined || identity === undefined || !uses(step, history))
      return withContinuations(step, (next) => rewrite(next, step.index));
    const args = [{ kind: "equals", value: write.value(identity), range: write.range } as const, write.bind(history)];
    const next = write.let(
      { kind: "data", symbol: session, args, range: write.range },
      write.value(step.index),
      step.next,
    );
    return { ...step, next };
  };
  return rewrite(process, undefined);
}
