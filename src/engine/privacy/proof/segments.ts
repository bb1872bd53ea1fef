import {
  define,
  variablesBoundBy,
  type Expression,
  type Model,
  type Pattern,
  type Process,
} from "../../language/index.ts";
import { PARTIES, type Party } from "../../report/index.ts";
import { apply, variablesOf, type FunctionSymbol, type Range, type Term, type Variable } from "../../terms/index.ts";
import type { Conditional, Receive, Send } from "../protocol.ts";
import { senderOf, type Transcript } from "./transcript.ts";

/** A conditional that is not safe, and the message of the honest run that it tests. */
export interface Checkpoint {
  readonly party: Party;
  readonly message: number;
  readonly conditional: Conditional;
}

/** What one encoding adds to the steps of the roles. */
export interface Decoration {
  readonly output?: (party: Party, send: Send) => Expression;
  readonly input?: (message: number, receive: Receive) => Pattern;
  /** Definitions that follow from the honest run up to this message. */
  readonly recall?: (message: number, next: Process) => Process;
  readonly passed?: (checkpoint: Checkpoint, next: Process) => Process;
}

/**
 * Writes the protocol as a process for the prover, cut into segments at its authenticated conditionals.
 *
 * A session that passes such a conditional has so far followed the honest run with some partner. So what comes
 * after it is a process of its own, which starts from the honest transcript instead of from arbitrary inputs, and
 * the segment before it just stops there. This may be assumed of the very conditionals that are being proved:
 * take the first one in a run to pass without a partner; up to that moment the assumption holds, so the segments
 * can do all that the run did.
 */
export class Segments {
  /**
   * `steps[i](session, identity, input, passed)`: the session got `input` and sends message i, or its error message
   * if it has not passed. It does so once, so its session is a key. Each event holds only one message.
   */
  readonly steps: readonly FunctionSymbol[];
  private readonly expressions = new Map<Term, Expression>();
  private readonly range: Range;

  constructor(
    readonly transcript: Transcript,
    readonly checkpoints: readonly Checkpoint[],
  ) {
    const { protocol } = transcript;
    this.range = protocol.system.range;
    const length = Math.max(protocol.initiator.steps.length, protocol.responder.steps.length) + 1;
    this.steps = Array.from({ length }, (_, i) => this.event(`${senderOf(i)}_sends_${i + 1}`, 4));
  }

  event(name: string, arity: number): FunctionSymbol {
    const argumentTypes = new Array<string>(arity).fill("bitstring");
    return this.transcript.theory.signature.fresh({ name, kind: "event", argumentTypes });
  }

  /**
   * Sessions are concurrent here, which has more runs than a sequential role. For anonymity the `id` names of every
   * identity are public, which gives the attacker more than the paper's one known identity does.
   */
  model(
    assumed: readonly Checkpoint[],
    anonymous: boolean,
    decoration: Decoration,
    extra: readonly Process[] = [],
  ): Model {
    const { model } = this.transcript.protocol.system;
    const branches = [
      ...PARTIES.map((party) => this.segment(party, 0, assumed, decoration)),
      ...assumed.map(({ party, message }) => this.segment(party, message + 1, assumed, decoration)),
      ...(anonymous ? this.disclosures() : []),
      ...extra,
    ];
    const process: Process = { kind: "parallel", branches, range: this.range };
    const settings = { ignoreTypes: model.settings.ignoreTypes, attacker: "active" } as const;
    return { ...model, process, queries: [], assumptions: [], settings };
  }

  /** For any sessions of these roles. */
  forAll(parties: readonly Party[], next: Process): Process {
    const indices = variablesOf(parties.flatMap((party) => this.owner(party)));
    return indices.reduceRight<Process>(
      (inner, index) => ({ kind: "replicate", sequential: false, index, next: inner, range: this.range }),
      next,
    );
  }

  /** The events of the honest run before this message is sent. */
  honestEvents(until: number, next: Process): Process {
    const { messages, theory } = this.transcript;
    return messages
      .slice(0, until)
      .reduceRight((rest, _, i) => this.step(i, messages[i - 1] ?? apply(theory.signature.true), true, rest), next);
  }

  emit(event: FunctionSymbol, args: readonly Term[], next: Process, range = next.range): Process {
    return { kind: "event", event, args: args.map((arg) => this.expression(arg)), next, range };
  }

  /** The session and the identity. */
  owner(party: Party): Term[] {
    const { session, identity } = this.transcript.participants[party];
    return [session, identity];
  }

  /** Shared subterms stay shared. */
  expression(term: Term): Expression {
    const { range } = this;
    const expression: Expression =
      this.expressions.get(term) ??
      (term.kind === "variable"
        ? { kind: "variable", variable: term, range }
        : { kind: "apply", symbol: term.symbol, args: term.args.map((arg) => this.expression(arg)), range });
    this.expressions.set(term, expression);
    return expression;
  }

  private segment(party: Party, start: number, assumed: readonly Checkpoint[], decoration: Decoration): Process {
    const { transcript } = this;
    const received = transcript.protocol[party].steps.slice(0, start).filter((step) => step.kind === "receive");
    const tests = received.flatMap(({ conditionals }) => conditionals.flatMap(({ tests }) => tests));
    const bound = [
      ...received.map(({ variable }) => variable),
      ...tests.flatMap(({ pattern }) => variablesBoundBy(pattern)),
    ];
    const known = [
      ...[...transcript.names[party]].map(([binder, term]): [Variable, Expression] => [binder, this.expression(term)]),
      ...bound.map((x): [Variable, Expression] => [x, this.expression(transcript.valueOf(party, x))]),
    ];
    const body = known.reduceRight(
      (next, [variable, value]) => define(variable, value, next),
      this.from(party, start, assumed, decoration),
    );
    if (start === 0) return this.forAll([party], body);
    return this.forAll(PARTIES, this.honestEvents(start, decoration.recall?.(start - 1, body) ?? body));
  }

  /** The role from this step up to its next assumed conditional. */
  private from(party: Party, index: number, assumed: readonly Checkpoint[], decoration: Decoration): Process {
    const { steps } = this.transcript.protocol[party];
    const step = steps.at(index);
    if (step === undefined) return this.stop();
    const send = (at: number, what: Send, passed: boolean, next: Process): Process => {
      const before = steps.at(at - 1);
      const input =
        at > 0 && before?.kind === "receive" ? before.variable : apply(this.transcript.theory.signature.true);
      const message = decoration.output?.(party, what) ?? what.message;
      return this.step(at, input, passed, { kind: "output", channel: what.channel, message, next, range: what.range });
    };
    if (step.kind === "send") return send(index, step, true, this.from(party, index + 1, assumed, decoration));

    const checkpoint = this.checkpoints.find(({ message }) => message === index);
    const rest =
      checkpoint !== undefined && assumed.includes(checkpoint)
        ? this.stop()
        : this.from(party, index + 1, assumed, decoration);
    const next = step.conditionals.reduceRight(
      (passed, { tests, error }) => {
        const otherwise = error === undefined ? this.stop() : send(index + 1, error, false, this.stop());
        return tests.reduceRight<Process>((inner, test) => ({ kind: "let", ...test, next: inner, otherwise }), passed);
      },
      (checkpoint && decoration.passed?.(checkpoint, rest)) ?? rest,
    );
    const pattern = decoration.input?.(index, step) ?? { kind: "bind", variable: step.variable, range: step.range };
    return { kind: "input", channel: step.channel, pattern, next, range: step.range };
  }

  private step(index: number, input: Term, passed: boolean, next: Process): Process {
    const { signature } = this.transcript.theory;
    return this.emit(
      this.steps[index],
      [...this.owner(senderOf(index)), input, apply(passed ? signature.true : signature.false)],
      next,
    );
  }

  private disclosures(): Process[] {
    const { protocol, names } = this.transcript;
    const { channel, range } = protocol.initiator.steps[0];
    return PARTIES.flatMap((party) =>
      protocol.system.anonymousNames
        .flatMap((binder) => names[party].get(binder) ?? [])
        .map((name) =>
          this.forAll([party], { kind: "output", channel, message: this.expression(name), next: this.stop(), range }),
        ),
    );
  }

  stop(): Process {
    return { kind: "nil", range: this.range };
  }
}

export function checkpointsOf({ protocol }: Transcript): Checkpoint[] {
  return PARTIES.flatMap((party) =>
    protocol[party].steps.flatMap((step, message) =>
      step.kind === "send"
        ? []
        : step.conditionals.filter(({ safe }) => !safe).map((conditional) => ({ party, message, conditional })),
    ),
  ).sort((a, b) => a.message - b.message);
}
