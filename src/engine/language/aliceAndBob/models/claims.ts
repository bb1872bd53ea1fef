import { printTerm, subterms, variablesOf, type FunctionSymbol, type Term, type Writer } from "../../../terms/index.ts";
import type { Conclusion, EventFact, Query, QueryFact, QueryTerm } from "../../model.ts";
import type { Problems } from "../../problems.ts";
import type { Agent, Claim, Goal, Party, Protocol, Written } from "../meaning/protocol.ts";
import { variablesIn } from "../roles/guards.ts";
import type { Rehearsals } from "../roles/rehearsal.ts";
import { placeIn, type Signal } from "../roles/strand.ts";
import { Passwords } from "./passwords.ts";

/** A signal whose arguments are messages, the names of agents that the role never learns, or its session. */
export interface Declaration extends Omit<Signal, "args"> {
  readonly args: readonly (Term | { readonly assumed: Term } | "session")[];
}

type QueryGoal = Extract<Goal, { kind: "query" }>;
type Question<Whole = Query> = Whole extends Query ? Omit<Whole, "text" | "range"> : never;

/** Turns goals into the events of the roles and the queries about them. */
export class Claims {
  readonly queries: Query[] = [];
  readonly signals = new Map<Agent, Declaration[]>();
  readonly passwords: Passwords;
  /** Whether some query needs the prover to remember that an input takes one message. */
  needsPrecision: boolean;
  private count = 0;

  constructor(
    private readonly protocol: Protocol,
    private readonly rehearsals: Rehearsals,
    private readonly problems: Problems,
  ) {
    this.passwords = new Passwords(protocol, problems);
    // Without types, a role may be fed its own answers again and again, unless the prover knows that it answers once.
    this.needsPrecision = protocol.form === "short";
    for (const goal of protocol.goals) {
      if (goal.kind !== "query") continue;
      this.count++;
      const [first, ...others] = goal.claims.flatMap((claim) => this.questions(claim, goal));
      if (first === undefined) continue;
      const query: Query = { ...first, text: goal.text, range: goal.range };
      this.queries.push(
        query,
        ...others.map((other): Query => ({ ...other, text: goal.text, range: goal.range, partOf: query })),
      );
    }
  }

  private questions(claim: Claim, goal: QueryGoal): Question[] {
    switch (claim.kind) {
      case "agreement":
        return this.agreement(claim, goal);
      case "guessing": {
        const secret = this.passwords.declare(claim.message);
        return secret === undefined ? [] : [{ kind: "weaksecret", secret }];
      }
      case "confidentiality":
        return [this.secrecy(claim.message, [claim.sender], [claim.receiver], "first", goal)];
      case "secrecy": {
        const knows = ({ agent }: { agent: Agent }): boolean => this.knows(agent, claim.message.term);
        const between =
          claim.between ??
          this.protocol.roles.filter(knows).map(({ agent }) => ({ agent, isPseudonymous: false, range: goal.range }));
        if (between.length === 0)
          this.problems.error(
            claim.message.range,
            `No role ever knows ${printTerm(claim.message.term)}. ${this.hint(claim.message.term)}`.trim(),
          );
        return [this.secrecy(claim.message, between, between, "last", goal)];
      }
    }
  }

  /** No holder takes the message for a secret among honest agents while the attacker knows it. */
  private secrecy(
    message: Written,
    holders: readonly Party[],
    among: readonly Party[],
    when: Signal["when"],
    goal: QueryGoal,
  ): Question {
    const isShort = this.protocol.form === "short";
    const open = among.filter(({ agent }) => isShort || agent.variable !== undefined);
    const written: Writer = ([holder, secret, ...agents]) => {
      const others = agents.filter((agent) => agent !== holder);
      return `${holder} takes ${secret} for a secret${others.length === 0 ? "" : `, shared with ${others.join(" and ")}`}`;
    };
    const event = this.event("keeps", 2 + open.length, written);
    for (const holder of holders) {
      if (!this.require(holder, message)) continue;
      const args = [holder.agent.term, message.term, ...open.map((party) => this.nameFor(holder.agent, party))];
      this.signal(holder.agent, { event, when, args, range: goal.range });
    }
    const [holder, secret] = this.variables("holder", "m");
    const agents = open.map((party) => this.quantified(party));
    // Without types, an agent that talks to itself soon takes its own name for a nonce, which hides the real attacks.
    const coincidences = agents.flatMap(({ atom: left }, i) =>
      agents.slice(0, i).map(({ atom: right }): Conclusion => ({ kind: "equal", left, right })),
    );
    return {
      kind: "correspondence",
      premises: [
        fact(event, [holder, secret, ...agents.map(({ name }) => name)]),
        { kind: "attacker", message: secret },
      ],
      conclusion: either([...agents.map(({ atom }) => this.isIntruder(atom)), ...(isShort ? coincidences : [])]),
    };
  }

  /** As in OFMC, nothing is claimed of a partner who is the attacker, or who is the verifier itself. */
  private agreement(
    { verifier, partner, message, isInjective }: Extract<Claim, { kind: "agreement" }>,
    goal: QueryGoal,
  ): Question[] {
    if (![verifier, partner].map((party) => this.require(party, message)).every(Boolean)) return [];
    const data = message === undefined ? [] : [message.term];
    const forbidsRepeats = isInjective && this.protocol.form === "AnB" && !this.isFreshFor([verifier, partner], data);
    const arity = 2 + data.length;
    const intends = this.event("intends", arity, ([from, to, value]) =>
      data.length === 0 ? `${from} talks to ${to}` : `${from} means ${value} for ${to}`,
    );
    const accepts = this.event(
      "accepts",
      arity + Number(forbidsRepeats),
      ([to, from, value]) => `${to} accepts ${data.length === 0 ? from : `${value} as from ${from}`}`,
    );
    const names = (holder: Party, other: Party): Declaration["args"] =>
      [holder, other].map((party) => this.nameFor(holder.agent, party));
    this.signal(partner.agent, {
      event: intends,
      when: "first",
      args: [...names(partner, verifier), ...data],
      range: goal.range,
    });
    this.signal(verifier.agent, {
      event: accepts,
      when: "last",
      args: [...names(verifier, partner), ...data, ...(forbidsRepeats ? ["session" as const] : [])],
      range: goal.range,
    });

    const [to, from] = [this.quantified(verifier), this.quantified(partner)];
    const values = this.variables(...data.map(() => "m"));
    const excuses: Conclusion[] = [this.isIntruder(from.atom), { kind: "equal", left: from.atom, right: to.atom }];
    const accepted = (session: readonly QueryTerm[], injective = false): EventFact =>
      fact(accepts, [to.name, from.name, ...values, ...session], injective);
    const intended = (injective = false): Conclusion => ({
      kind: "fact",
      fact: fact(intends, [from.name, to.name, ...values], injective),
    });
    const account: Query["account"] = ([to, from, value], isReplay) => {
      const what = data.length === 0 ? from : `${value} as from ${from}`;
      if (isReplay) return `${to} accepts ${what} in two sessions, and one of them is a replay.`;
      const meant =
        data.length === 0
          ? `run ${partner.agent.name}'s part with ${to}`
          : `meant that for ${to}, in the role of ${partner.agent.name}`;
      return `${to} accepts ${what}, but ${from} has never ${meant}.`;
    };
    const implies = (premises: QueryFact[], conclusion: Conclusion): Question => ({
      kind: "correspondence",
      premises,
      account,
      conclusion: either([conclusion, ...excuses]),
    });
    if (!forbidsRepeats) return [implies([accepted([], isInjective)], intended(isInjective))];
    this.needsPrecision = true;
    const [one, other] = this.variables("session", "session'");
    return [
      implies([accepted([one])], intended()),
      implies([accepted([one]), accepted([other])], { kind: "equal", left: one, right: other }),
    ];
  }

  /**
   * OFMC's strong authentication forbids accepting one message twice. If one of the two roles created a name that the
   * message holds for certain, no two of its sessions have the same message, and this is injective agreement.
   */
  private isFreshFor(parties: readonly Party[], data: readonly Term[]): boolean {
    const { primitives } = this.protocol;
    if (
      data.some((term) =>
        [...subterms(term)].some((part) => part.kind === "application" && part.symbol === primitives.xor?.plus),
      )
    )
      return false;
    return parties.some(({ agent }) => {
      const value = data.map((term) => this.rehearsals.get(agent)?.participant.compose(term));
      const created =
        this.rehearsals.get(agent)?.steps.flatMap((step) => (step.kind === "new" ? [step.variable] : [])) ?? [];
      return [...variablesIn(value.filter((one) => one !== undefined))].some((variable) => created.includes(variable));
    });
  }

  private knows(agent: Agent, term: Term): boolean {
    return this.rehearsals.get(agent)?.participant.compose(term) !== undefined;
  }

  private require({ agent, range }: Party, message: Written | undefined): boolean {
    const participant = this.rehearsals.get(agent)?.participant;
    if (participant === undefined) {
      this.problems.error(range, `${agent.name} neither sends nor receives, so no goal can be about what it knows.`);
      return false;
    }
    if (message === undefined || participant.compose(message.term) !== undefined) return true;
    const missing = participant.missing(message.term);
    this.problems.error(
      placeIn(message, missing),
      `${agent.name} never learns ${printTerm(missing)}, so this goal cannot be checked. ${this.hint(missing)}`.trim(),
    );
    return false;
  }

  private hint(missing: Term): string {
    const used = new Set(variablesOf(this.protocol.exchanges.map(({ message }) => message.term)));
    return variablesOf([missing]).every((variable) => used.has(variable)) ? "" : "No message holds it.";
  }

  /** How the holder knows the party. A name that it never learns is one that it has in mind from the start. */
  private nameFor(holder: Agent, { agent, isPseudonymous, range }: Party): Declaration["args"][number] {
    const { primitives, messages, form } = this.protocol;
    const name = isPseudonymous
      ? messages.make(primitives.find("pseudonym") as FunctionSymbol, [agent.term])
      : agent.term;
    if (this.knows(holder, name)) return name;
    if (isPseudonymous) {
      this.problems.error(
        range,
        `${holder.name} never learns the pseudonym of ${agent.name}. Send it a message first, as in [${agent.name}] *-> ${holder.name}.`,
      );
    } else if (form === "AnB" && !variablesOf(holder.knowledge).some((variable) => variable === agent.variable)) {
      this.problems.warning(
        range,
        `${holder.name} never learns who ${agent.name} is, so it may take any agent for ${agent.name}.`,
      );
    }
    return { assumed: name };
  }

  /** Any agent in the party's place: as the roles name it, and the atom inside that. */
  private quantified({ agent, isPseudonymous }: Party): { name: QueryTerm; atom: QueryTerm } {
    const { primitives } = this.protocol;
    const [atom] = this.variables(agent.variable === undefined ? `${agent.name}'` : agent.name);
    const name: QueryTerm = { kind: "apply", symbol: primitives.type("Agent"), args: [atom] };
    const pseudonym = isPseudonymous ? primitives.find("pseudonym") : undefined;
    return { atom, name: pseudonym === undefined ? name : { kind: "apply", symbol: pseudonym, args: [name] } };
  }

  private isIntruder(atom: QueryTerm): Conclusion {
    return { kind: "equal", left: atom, right: { kind: "apply", symbol: this.protocol.primitives.intruder, args: [] } };
  }

  private variables(...names: readonly string[]): QueryTerm[] {
    return this.protocol.primitives.variables(...names).map((variable) => ({ kind: "variable", variable }));
  }

  private event(verb: string, arity: number, written: Writer): FunctionSymbol {
    const { primitives } = this.protocol;
    return primitives.declare(primitives.unused(`${verb}${this.count}`), arity, { kind: "event", written });
  }

  private signal(agent: Agent, declaration: Declaration): void {
    this.signals.set(agent, [...(this.signals.get(agent) ?? []), declaration]);
  }
}

function fact(event: FunctionSymbol, args: readonly QueryTerm[], injective = false): EventFact {
  return { kind: "event", event, args, injective };
}

function either(parts: readonly Conclusion[]): Conclusion {
  return parts.length === 0 ? { kind: "false" } : parts.length === 1 ? parts[0] : { kind: "or", parts };
}
