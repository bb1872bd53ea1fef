import { PARTIES, type Party } from "../../report/index.ts";
import type { Value } from "../../runtime/index.ts";
import { apply, type FunctionSymbol, type Term, type Theory, type Variable } from "../../terms/index.ts";
import { Rehearsal, type RehearsedRun } from "../idealisation/rehearsal.ts";
import type { Protocol } from "../protocol.ts";

export function senderOf(message: number): Party {
  return PARTIES[message % 2];
}

export function receiverOf(message: number): Party {
  return PARTIES[(message + 1) % 2];
}

/** Stands for one session of a role. The identity is a constant if the role has none. */
export interface Participant {
  readonly session: Variable;
  readonly identity: Term;
}

export interface NameOrigin {
  readonly binder: Variable;
  readonly scope: "constant" | "identity" | Party;
}

/**
 * The honest run of any initiator session with any responder session that is dual to it. A name is a private
 * function of its owner: `k(identity)`, or `n(session, identity)`. Roles are deterministic, so two sessions that
 * agree on their messages have exchanged exactly these.
 */
export class Transcript {
  readonly participants: Readonly<Record<Party, Participant>>;
  /** For each role, what its constants, identity names and session names stand for. */
  readonly names: Readonly<Record<Party, Map<Variable, Term>>> = { initiator: new Map(), responder: new Map() };
  readonly origins = new Map<FunctionSymbol, NameOrigin>();
  /** In normal form. */
  readonly messages: readonly Term[];
  private readonly run: RehearsedRun;
  private readonly terms = new Map<Value, Term>();

  constructor(
    readonly protocol: Protocol,
    readonly theory: Theory,
  ) {
    const { system } = protocol;
    const { signature } = theory;
    const common = signature.variable("identity");
    const participant = (party: Party): Participant => {
      const own =
        system[party].identityNames.length > 0 ? signature.variable(`${party}_identity`) : apply(signature.true);
      return { session: signature.variable(party), identity: system.sharing === "shared" ? common : own };
    };
    this.participants = { initiator: participant("initiator"), responder: participant("responder") };
    this.run = new Rehearsal(protocol, theory).runs[0];
    for (const party of PARTIES) {
      const { session, identity } = this.participants[party];
      for (const binder of system.constants) this.name(party, { binder, scope: "constant" }, []);
      for (const binder of system[party].identityNames) this.name(party, { binder, scope: "identity" }, [identity]);
      for (const binder of protocol[party].sessionNames)
        this.name(party, { binder, scope: party }, [session, identity]);
    }
    this.messages = this.run.exchanges.map(({ message }) => this.termOf(message));
  }

  /** What a variable of the role holds in the honest run. */
  valueOf(party: Party, variable: Variable): Term {
    return this.termOf(this.honestValue(party, variable));
  }

  /** The functions that stand for the role's session names. */
  sessionNames(party: Party): FunctionSymbol[] {
    return [...this.origins].flatMap(([symbol, { scope }]) => (scope === party ? [symbol] : []));
  }

  private name(party: Party, origin: NameOrigin, owner: readonly Term[]): void {
    const { binder } = origin;
    const value = this.honestValue(party, binder);
    let term = this.terms.get(value);
    if (term === undefined) {
      const symbol = this.privateFunction(binder.name, binder.type, owner.length);
      this.origins.set(symbol, origin);
      this.terms.set(value, (term = apply(symbol, owner)));
    }
    this.names[party].set(binder, term);
  }

  privateFunction(name: string, resultType: string, arity: number): FunctionSymbol {
    const argumentTypes = new Array<string>(arity).fill("bitstring");
    return this.theory.signature.fresh({ name, kind: "constructor", argumentTypes, resultType, isPrivate: true });
  }

  private honestValue(party: Party, variable: Variable): Value {
    const value = this.run.environments[party].valueOf(variable);
    if (value === undefined) throw new Error(`The honest run gives ${variable.name} no value.`);
    return value;
  }

  private termOf(value: Value): Term {
    const term =
      this.terms.get(value) ??
      apply(
        value.symbol,
        value.args.map((arg) => this.termOf(arg)),
      );
    this.terms.set(value, term);
    return term;
  }
}
