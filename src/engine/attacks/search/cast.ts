import type { TwoPartySystem } from "../../privacy/index.ts";
import type { Party } from "../../report/index.ts";
import { apply, substitute, variablesOf } from "../../terms/index.ts";
import type { FunctionSymbol, Substitution, Term, Theory, Variable } from "../../terms/index.ts";
import { unfoldRole, type Action, type Guard, type RoleTree } from "./roleTree.ts";
import type { Pair } from "../../terms/index.ts";

/** A session that the search may use. It has its own names and unknowns, the same in every shape. */
export interface Actor {
  readonly party: Party;
  /** A term of the role as this session has it, in normal form. */
  instantiate(term: Term): Term;
  perform(action: Action): Guard & { readonly message: Term };
}

/** Where a name of the search comes from. Only a session name has an actor. */
export interface Origin {
  readonly binder: Variable;
  readonly actor?: Actor;
}

/** The roles of a system, and the sessions of one identity that play them, made on demand. */
export class Cast {
  readonly roles: Readonly<Record<Party, RoleTree>>;
  private readonly actors: Readonly<Record<Party, Actor[]>> = { initiator: [], responder: [] };
  private readonly longTermNames: Substitution = new Map();
  private readonly origins = new Map<FunctionSymbol, Origin>();

  /** With `anonymous`, the attacker knows the identity's `id` names. */
  constructor(
    readonly system: TwoPartySystem,
    readonly theory: Theory,
    anonymous: boolean,
  ) {
    this.roles = {
      initiator: unfoldRole(system.initiator.process, theory.signature),
      responder: unfoldRole(system.responder.process, theory.signature),
    };
    for (const binder of [...system.constants, ...system.identityNames]) {
      this.longTermNames.set(binder, this.name({ binder }, anonymous && system.anonymousNames.includes(binder)));
    }
  }

  actor(party: Party, index: number): Actor {
    return (this.actors[party][index] ??= this.recruit(party));
  }

  originOf(symbol: FunctionSymbol): Origin | undefined {
    return this.origins.get(symbol);
  }

  private recruit(party: Party): Actor {
    const renaming = new Map(this.longTermNames);
    const performed = new Map<Action, ReturnType<Actor["perform"]>>();
    const own = (variable: Variable): Term =>
      this.roles[party].sessionNames.has(variable)
        ? this.name({ binder: variable, actor }, false)
        : this.theory.signature.variable(variable.name, variable.type);
    const instantiate = (term: Term): Term => {
      for (const variable of variablesOf([term])) if (!renaming.has(variable)) renaming.set(variable, own(variable));
      return this.theory.normalise(substitute(term, renaming));
    };
    const pair = ([left, right]: Pair): Pair => [instantiate(left), instantiate(right)];
    const perform: Actor["perform"] = (action) => {
      let result = performed.get(action);
      if (result === undefined) {
        const { message, equal, different } = action;
        result = { message: instantiate(message), equal: equal.map(pair), different: different.map(pair) };
        performed.set(action, result);
      }
      return result;
    };
    const actor: Actor = { party, instantiate, perform };
    return actor;
  }

  private name(origin: Origin, isKnown: boolean): Term {
    const symbol = this.theory.signature.fresh({ name: origin.binder.name, kind: "name", isPrivate: !isKnown });
    this.origins.set(symbol, origin);
    return apply(symbol);
  }
}
