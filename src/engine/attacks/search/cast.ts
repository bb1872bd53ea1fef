import type { TwoPartySystem } from "../../privacy/index.ts";
import type { Party } from "../../report/index.ts";
import { apply, substitute, variablesOf } from "../../terms/index.ts";
import type { FunctionSymbol, Substitution, Term, Theory, Variable } from "../../terms/index.ts";
import { unfoldRole, type Action, type Guard, type RoleTree } from "./roleTree.ts";
import type { Pair } from "./unification.ts";

/** A session that the search may use. It has its own names and unknowns, the same in every shape. */
export interface Actor {
  readonly party: Party;
  readonly identity: number;
  /** The action as this session performs it, in normal form. */
  perform(action: Action): Guard & { readonly message: Term };
  name(binder: Variable): Term;
}

/** Where a name of the search comes from. A session name has an actor; a constant has neither field. */
export interface Origin {
  readonly binder: Variable;
  readonly identity?: number;
  readonly actor?: Actor;
}

/** The roles of a system and the sessions that play them, made on demand. */
export class Cast {
  readonly roles: Readonly<Record<Party, RoleTree>>;
  private readonly actors = new Map<string, Actor>();
  private readonly names = new Map<string, Term>();
  private readonly origins = new Map<FunctionSymbol, Origin>();

  constructor(
    readonly system: TwoPartySystem,
    readonly theory: Theory,
    /** The attacker knows the `id` names of identity 0. */
    readonly anonymous: boolean,
  ) {
    this.roles = {
      initiator: unfoldRole(system.initiator.process, theory.signature),
      responder: unfoldRole(system.responder.process, theory.signature),
    };
  }

  actor(party: Party, identity: number, index: number): Actor {
    const key = `${party} ${identity} ${index}`;
    let actor = this.actors.get(key);
    if (actor === undefined) this.actors.set(key, (actor = this.recruit(party, identity, key)));
    return actor;
  }

  originOf(symbol: FunctionSymbol): Origin | undefined {
    return this.origins.get(symbol);
  }

  private recruit(party: Party, identity: number, key: string): Actor {
    const renaming: Substitution = new Map();
    const performed = new Map<Action, ReturnType<Actor["perform"]>>();
    const name = (binder: Variable): Term => {
      if (this.system.constants.includes(binder)) return this.name("", { binder });
      if (this.system.identityNames.includes(binder)) return this.name(`${identity}`, { binder, identity });
      if (this.roles[party].sessionNames.has(binder)) return this.name(key, { binder, identity, actor });
      return this.theory.signature.variable(binder.name, binder.type);
    };
    const rename = (term: Term): Term => {
      for (const variable of variablesOf([term])) if (!renaming.has(variable)) renaming.set(variable, name(variable));
      return this.theory.normalise(substitute(term, renaming));
    };
    const renamePair = ([left, right]: Pair): Pair => [rename(left), rename(right)];
    const perform: Actor["perform"] = (action) => {
      let result = performed.get(action);
      if (result === undefined) {
        const { message, equal, different } = action;
        result = { message: rename(message), equal: equal.map(renamePair), different: different.map(renamePair) };
        performed.set(action, result);
      }
      return result;
    };
    const actor: Actor = { party, identity, perform, name };
    return actor;
  }

  private name(scope: string, origin: Origin): Term {
    const { binder, identity } = origin;
    const key = `${binder.id} ${scope}`;
    let name = this.names.get(key);
    if (name === undefined) {
      const isKnown = this.anonymous && identity === 0 && this.system.anonymousNames.includes(binder);
      const symbol = this.theory.signature.fresh({ name: binder.name, kind: "name", isPrivate: !isKnown });
      this.origins.set(symbol, origin);
      this.names.set(key, (name = apply(symbol)));
    }
    return name;
  }
}
