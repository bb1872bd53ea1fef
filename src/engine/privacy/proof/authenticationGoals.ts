import type { Conclusion, EventFact, Model, Process, Query, QueryTerm } from "../../language/index.ts";
import type { Axioms } from "../../prover/index.ts";
import { PARTIES, type Party } from "../../report/index.ts";
import { apply, type FunctionSymbol, type Range, type Term, type Variable } from "../../terms/index.ts";
import { inputVariables } from "../class/roles.ts";
import type { Checkpoint, Segments } from "./segments.ts";
import { receiverOf, senderOf } from "./transcript.ts";

/** A query about the event `event(session, identity, ...)`, an action of a session of `party`. */
export interface AuthenticationGoal {
  readonly party: Party;
  readonly event: FunctionSymbol;
  readonly query: Query;
}

/** The messages on which a session that passes a test of `message` must agree with its partner: all so far. */
function agreedMessages(message: number): number[] {
  return Array.from({ length: message + 1 }, (_, i) => i);
}

/** Condition (i) of well-authentication as correspondences: one for agreement per checkpoint, one for order per message. */
export class AuthenticationGoals {
  /** The event has the session's inputs after its owner. */
  readonly agreement: ReadonlyMap<Checkpoint, AuthenticationGoal>;
  /**
   * For message i: a session that has followed the honest run so far cannot get it before its partner sends it.
   * The message that a checkpoint tests needs no such goal, since agreement finds it sent by then. The event has
   * the sender after its owner, and then the honest messages up to the next checkpoint.
   */
  readonly order: readonly AuthenticationGoal[];
  private readonly earlyInputs: Process[] = [];
  private readonly queryTerms = new Map<Term, QueryTerm>();

  constructor(private readonly segments: Segments) {
    const { checkpoints } = segments;
    this.agreement = new Map(checkpoints.map((checkpoint) => [checkpoint, this.agreementGoal(checkpoint)]));
    this.order = Array.from({ length: checkpoints.at(-1)?.message ?? 0 }, (_, message) => this.orderGoal(message));
  }

  encode(assumed: readonly Checkpoint[], anonymous: boolean): { model: Model; axioms: Axioms } {
    const { segments } = this;
    const { transcript } = segments;
    const passed = (checkpoint: Checkpoint, next: Process): Process => {
      const { party, conditional } = checkpoint;
      const goal = this.agreement.get(checkpoint);
      return goal === undefined
        ? next
        : segments.emit(
            goal.event,
            [...segments.owner(party), ...this.inputsUpTo(checkpoint)],
            next,
            conditional.range,
          );
    };
    const goals = [...this.agreement.values(), ...this.order];
    const sequential = goals
      .filter(({ party }) => transcript.protocol.system[party].sequential)
      .map(({ party, query }) => {
        const events = segments.steps.filter((_, i) => senderOf(i) === party);
        return [query, { events, names: transcript.sessionNames(party) }] as const;
      });
    return {
      model: {
        ...segments.model(assumed, anonymous, { passed }, this.earlyInputs),
        queries: goals.map(({ query }) => query),
      },
      axioms: { keyedEvents: segments.steps, sequential: new Map(sequential) },
    };
  }

  private agreementGoal(checkpoint: Checkpoint): AuthenticationGoal {
    const { party, message, conditional } = checkpoint;
    const { segments } = this;
    const { messages } = segments.transcript;
    const inputs = this.inputsUpTo(checkpoint);
    const event = segments.event(`passes_${message + 1}`, 2 + inputs.length);
    // The partner's last step comes first, to name the partner. Its outputs follow from its inputs.
    const parts = [this.sent(message, this.anything())];
    for (const i of agreedMessages(message)) {
      if (senderOf(i) === party) parts.push(this.sent(i + 1, messages[i]));
      else
        parts.push({
          kind: "equal",
          left: this.queryTerm(inputs[Math.floor(i / 2)]),
          right: this.queryTerm(messages[i]),
        });
    }
    return this.goal(party, event, inputs, { kind: "and", parts }, conditional.range);
  }

  private orderGoal(message: number): AuthenticationGoal {
    const { segments } = this;
    const { messages, protocol } = segments.transcript;
    const party = receiverOf(message);
    const { channel, range } = protocol[party].steps[message];
    const sender = segments.owner(senderOf(message));
    const run = messages.slice(
      0,
      (segments.checkpoints.find((next) => next.message > message)?.message ?? message) + 1,
    );
    const event = segments.event(`receives_${message + 1}`, 4 + run.length);
    const next = segments.emit(event, [...segments.owner(party), ...sender, ...run], segments.stop(), range);
    const pattern = { kind: "equals", value: segments.expression(messages[message]), range } as const;
    this.earlyInputs.push(
      segments.forAll(PARTIES, segments.honestEvents(message, { kind: "input", channel, pattern, next, range })),
    );
    return this.goal(
      party,
      event,
      [...sender, ...run.map(() => this.anything())],
      this.sent(message, this.anything()),
      range,
    );
  }

  private goal(
    party: Party,
    event: FunctionSymbol,
    args: readonly Term[],
    conclusion: Conclusion,
    range: Range,
  ): AuthenticationGoal {
    // The sequential rule reads the identity from the query's second variable, so there must be one.
    const [session, identity] = this.segments.owner(party);
    const premise = this.fact(event, [session, identity.kind === "variable" ? identity : this.anything(), ...args]);
    return {
      party,
      event,
      query: { kind: "correspondence", premises: [premise], conclusion, text: event.name, range },
    };
  }

  /** Its sender has sent the message, just after receiving `input`. */
  private sent(message: number, input: Term): Conclusion {
    const { segments } = this;
    const passed = apply(segments.transcript.theory.signature.true);
    return {
      kind: "fact",
      fact: this.fact(segments.steps[message], [...segments.owner(senderOf(message)), input, passed]),
    };
  }

  private inputsUpTo({ party, message }: Checkpoint): Variable[] {
    return inputVariables(this.segments.transcript.protocol[party]).slice(0, Math.floor(message / 2) + 1);
  }

  private fact(event: FunctionSymbol, args: readonly Term[]): EventFact {
    return { kind: "event", event, args: args.map((arg) => this.queryTerm(arg)), injective: false };
  }

  private anything(): Variable {
    return this.segments.transcript.theory.signature.variable("x");
  }

  private queryTerm(term: Term): QueryTerm {
    const converted: QueryTerm =
      this.queryTerms.get(term) ??
      (term.kind === "variable"
        ? { kind: "variable", variable: term }
        : { kind: "apply", symbol: term.symbol, args: term.args.map((arg) => this.queryTerm(arg)) });
    this.queryTerms.set(term, converted);
    return converted;
  }
}
