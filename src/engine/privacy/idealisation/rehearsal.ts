import type { Party } from "../../report/index.ts";
import { Algebra, distinguish, type Environment, type Value } from "../../runtime/index.ts";
import type { Theory, Variable } from "../../terms/index.ts";
import { inputVariables } from "../class/roles.ts";
import { Stage } from "../execution/stage.ts";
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
  readonly stage: Stage;
  readonly runs: readonly RehearsedRun[];

  constructor(
    readonly protocol: Protocol,
    theory: Theory,
  ) {
    this.stage = new Stage(protocol.system, new Algebra(theory, protocol.system.model.settings));
    this.runs = [this.run(0), this.run(1)];
  }

  /** Whether the ideal messages of these runs fail to compute, or a test tells them from the real ones. */
  refutes(idealisation: Idealisation): boolean {
    const { algebra, emptyKnowledge, system } = this.stage;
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

  private enter({ party, sessionNames }: Role, session: number): Environment {
    const agent = { party, identity: 0 };
    return sessionNames.reduce(
      (environment, binder) => environment.bind(binder, this.stage.name(binder, agent, session)),
      this.stage.environment(agent),
    );
  }
}
