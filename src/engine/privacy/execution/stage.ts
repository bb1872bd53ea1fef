import type { Party } from "../../report/index.ts";
import { Environment, Knowledge, readRecipe, Thread, type Algebra, type Value } from "../../runtime/index.ts";
import { apply, type Variable } from "../../terms/index.ts";
import type { TwoPartySystem } from "../protocol.ts";
import { unusedName } from "../system/spelling.ts";

/** Who runs a session. A role without identity names ignores `identity`. */
export interface Agent {
  readonly party: Party;
  readonly identity: number;
  /** Its `id` names are the stage's public constants. */
  readonly known?: boolean;
}

/** What the executions of one system share, so that their messages and frames can be compared. */
export class Stage {
  readonly emptyKnowledge: Knowledge;
  /** The public constant for each `id` name. Recipes may use them even when the known identity takes no part. */
  readonly knownNames: ReadonlyMap<Variable, Value>;
  private readonly threads = new Map<string, Thread>();

  constructor(
    readonly system: TwoPartySystem,
    readonly algebra: Algebra,
  ) {
    this.emptyKnowledge = Knowledge.empty(algebra);
    const { signature } = algebra;
    const taken = new Set(signature.symbols.map(({ name }) => name));
    this.knownNames = new Map(
      system.anonymousNames.flatMap((binder) => {
        const name = unusedName(`${binder.name}_known`, taken);
        const value = algebra.evaluate(apply(signature.fresh({ name, kind: "name", resultType: binder.type })));
        return value === undefined ? [] : [[binder, value] as const];
      }),
    );
  }

  /** What a constant, an identity name or a session name stands for in the session with this index. */
  name(binder: Variable, agent: Agent, session: number): Value {
    if (this.system.constants.includes(binder)) return this.algebra.name(binder, "");
    if (!this.system.identityNames.includes(binder)) return this.algebra.name(binder, sessionScope(session));
    const known = agent.known ? this.knownNames.get(binder) : undefined;
    return known ?? this.algebra.name(binder, `identity ${agent.identity}`);
  }

  /** The constants and identity names of the agent. */
  environment(agent: Agent): Environment {
    return [...this.system.constants, ...this.system.identityNames].reduce(
      (environment, binder) => environment.bind(binder, this.name(binder, agent, 0)),
      Environment.empty(this.algebra),
    );
  }

  /** A session at its first action. */
  thread(agent: Agent, session: number): Thread {
    const key = `${agent.party} ${agent.identity} ${agent.known === true} ${session}`;
    let thread = this.threads.get(key);
    if (thread === undefined) {
      thread = Thread.start(this.system[agent.party].process, this.environment(agent), sessionScope(session));
      this.threads.set(key, thread);
    }
    return thread;
  }

  /** Reads a recipe that may use the first `handles` handles and the known identity's `id` names. */
  readRecipe(text: string, handles: number): ReturnType<typeof readRecipe> {
    const constants = [...this.knownNames.values()].map(({ symbol }) => symbol);
    return readRecipe(this.system.model, this.algebra, text, handles, constants);
  }
}

function sessionScope(session: number): string {
  return `session ${session}`;
}
