import type { Party } from "../../report/index.ts";
import { Algebra, distinguish, Environment, Knowledge, type Value } from "../../runtime/index.ts";
import type { Theory, Variable } from "../../terms/index.ts";
import { inputVariables } from "../class/roles.ts";
import type { Idealisation, Protocol, Role, Send } from "../protocol.ts";

interface Exchange {
  readonly party: Party;
  readonly send: Send;
  readonly message: Value;
  /** The other role's variable for it, unless nobody reads it. */
  readonly input?: Variable;
}

export interface RehearsedRun {
  readonly exchanges: readonly Exchange[];
  /** Each role's variables at the end. */
  readonly environments: Readonly<Record<Party, Environment>>;
}

/** Two honest runs of one identity, on which idealisations are cut and tried before the prover sees them. */
export class Rehearsal {
  readonly algebra: Algebra;
  readonly emptyKnowledge: Knowledge;
  readonly runs: readonly RehearsedRun[];

  constructor(
    readonly protocol: Protocol,
    theory: Theory,
  ) {
    this.algebra = new Algebra(theory, protocol.system.model.settings);
    this.emptyKnowledge = Knowledge.empty(this.algebra);
    this.runs = [this.run(0), this.run(1)];
  }

  /** Whether the ideal messages of these runs fail to compute, or a test tells them from the real ones. */
  refutes(idealisation: Idealisation): boolean {
    const { algebra, emptyKnowledge } = this;
    const { system } = this.protocol;
    const ideal: Value[] = [];
    for (const [index, { exchanges, environments }] of this.runs.entries()) {
      const received = new Map<Variable, Value>();
      for (const { party, send, input } of exchanges) {
        const inputs = inputVariables(this.protocol[party]);
        const valueOf = (variable: Variable): Value | undefined => {
          if (inputs.includes(variable)) return received.get(variable);
          if (system.constants.includes(variable)) return environments[party].valueOf(variable);
          return algebra.name(variable, `ideal ${party} ${index}`);
        };
        const term = idealisation.terms.get(send);
        const message = term && algebra.evaluate(term, valueOf);
        if (message === undefined) return true;
        ideal.push(message);
        if (input !== undefined) received.set(input, message);
      }
    }
    const real = this.runs.flatMap(({ exchanges }) => exchanges.map(({ message }) => message));
    return distinguish(emptyKnowledge.extendAll(real), emptyKnowledge.extendAll(ideal)) !== undefined;
  }

  private run(index: number): RehearsedRun {
    const { initiator, responder } = this.protocol;
    const environments = {
      initiator: this.enter(initiator, 2 * index),
      responder: this.enter(responder, 2 * index + 1),
    };
    const exchanges: Exchange[] = [];
    for (let i = 0; ; i++) {
      const [sender, receiver] = i % 2 === 0 ? [initiator, responder] : [responder, initiator];
      const [send, receive] = [sender.steps.at(i), receiver.steps.at(i)];
      const message = send?.kind === "send" ? environments[sender.party].evaluate(send.message) : undefined;
      if (send?.kind !== "send" || message === undefined) return { exchanges, environments };
      const input = receive?.kind === "receive" ? receive : undefined;
      exchanges.push({ party: sender.party, send, message, input: input?.variable });
      if (input === undefined) continue;
      let environment: Environment | undefined = environments[receiver.party].bind(input.variable, message);
      for (const { pattern, value } of input.conditionals.flatMap(({ tests }) => tests)) {
        const computed: Value | undefined = environment?.evaluate(value);
        environment = computed && environment?.match(pattern, computed);
      }
      if (environment === undefined) return { exchanges, environments };
      environments[receiver.party] = environment;
    }
  }

  private enter({ sessionNames }: Role, session: number): Environment {
    const { constants, identityNames } = this.protocol.system;
    const create = (outer: Environment, binders: readonly Variable[], scope: string): Environment =>
      binders.reduce((environment, binder) => environment.create(binder, scope), outer);
    const identity = create(Environment.empty(this.algebra), [...constants, ...identityNames], "");
    return create(identity, sessionNames, `session ${session}`);
  }
}
