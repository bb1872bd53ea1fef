import { variablesOf, type FunctionSymbol, type Range, type Term, type Variable } from "../../../terms/index.ts";
import { figure } from "../../limits.ts";
import { LIMITS } from "../limits.ts";
import { plural, replaceWith, type Problems } from "../../problems.ts";
import { span } from "../../text/lines.ts";
import { closestSpelling } from "../../text/spelling.ts";
import { partsOf } from "../syntax/tree.ts";
import type { EndSyntax, GoalSyntax, MessageSyntax, Name, ProtocolSyntax, StepSyntax } from "../syntax/tree.ts";
import { Messages } from "./messages.ts";
import type { Primitives } from "./primitives.ts";
import type { Agent, Claim, Exchange, Goal, Party, Protocol, Role, Written } from "./protocol.ts";

type Call = Extract<MessageSyntax, { kind: "call" }>;

/** Gives the syntax of a protocol its meaning. The two forms differ in what a word means, and in what is known at the start. */
export abstract class Elaboration {
  protected readonly messages: Messages;
  protected readonly agents = new Map<string, Agent>();
  /** The variables that the first role to send them creates. */
  protected readonly fresh = new Set<Variable>();
  private readonly arities = new Map<string, number>();
  private readonly sums = new Set<Term>();
  private size = 0;

  constructor(
    protected readonly primitives: Primitives,
    protected readonly problems: Problems,
    all: readonly MessageSyntax[],
  ) {
    this.messages = new Messages(primitives);
    for (const part of all.flatMap((message) => partsOf(message))) {
      if (part.kind !== "call") continue;
      const length = this.listed(part.args).length;
      const known = this.arities.get(part.name.text) ?? length;
      // Lists of different lengths have a common start only as pairs.
      this.arities.set(
        part.name.text,
        primitives.form === "AnB" ? Math.min(known, length) : known === length ? known : 1,
      );
    }
  }

  protected abstract atom(name: Name): Term;
  protected abstract literal(name: Name): Term;
  protected abstract function(name: Name, arity: number): FunctionSymbol;
  protected abstract isAsymmetric(key: Term): boolean;
  /** What `anonymous` may be said of. */
  protected abstract identityName(name: Name): Variable | undefined;

  protected isApplied(name: string): boolean {
    return this.arities.has(name);
  }

  protected symbolFor(name: Name): FunctionSymbol {
    return this.function(name, this.arities.get(name.text) ?? 0);
  }

  protected written(syntax: MessageSyntax): Written {
    const places = new Map<Term, Range>();
    const term = this.term(syntax, places);
    this.size += this.messages.extent(term).size;
    if (this.size > LIMITS.protocolSize)
      this.problems.abandon(
        syntax.range,
        `The messages are too large: the limit is ${figure(LIMITS.protocolSize)} symbols in all.`,
      );
    return { term, range: syntax.range, places };
  }

  /** One of the notation's own functions, applied. Nothing for any other. */
  protected builtIn({ name, args, range }: Call, parts: readonly Term[]): Term | undefined {
    const { messages, primitives } = this;
    if (!["inv", "exp", "xor"].includes(name.text)) return undefined;
    if (name.text === "inv" ? args.length !== 1 : args.length < 2) {
      const arity = plural(name.text === "inv" ? 1 : 2, "argument");
      this.problems.abandon(range, `${name.text} takes ${arity}, but is given ${args.length}.`);
    }
    if (name.text === "inv") return this.inverse(parts[0]);
    if (name.text === "exp")
      return messages.make(primitives.exponentiation(name.range), [parts[0], this.list(parts.slice(1), range)]);
    const sum = messages.make(primitives.sum(name.range), parts);
    if (this.sums.add(sum).size > LIMITS.sums)
      this.problems.abandon(range, `There are too many different sums: the limit is ${LIMITS.sums}.`);
    return sum;
  }

  protected inverse(key: Term): Term {
    const symbol = this.primitives.inverse();
    return key.kind === "application" && key.symbol === symbol ? key.args[0] : this.messages.make(symbol, [key]);
  }

  protected addAgent({ text, range }: Name, isFixed: boolean, isCorruptible = !isFixed): Agent {
    const { primitives, messages } = this;
    if (this.agents.size >= LIMITS.agents)
      this.problems.abandon(range, `There are too many agents: the limit is ${LIMITS.agents}.`);
    const variable = isFixed ? undefined : primitives.signature.variable(text, "bitstring", range);
    const isIntruder = text === "i" && primitives.form === "AnB";
    const atom = variable ?? messages.make(isIntruder ? primitives.intruder : primitives.declare(text, 0, { range }));
    const term = messages.make(primitives.type("Agent", text), [atom]);
    const agent = {
      name: text,
      term,
      variable,
      knowledge: [term],
      symbols: new Set<FunctionSymbol>(),
      isCorruptible,
      range,
    };
    this.agents.set(text, agent);
    return agent;
  }

  protected agent({ text, range }: Name): Agent | undefined {
    const agent = this.agents.get(text);
    if (agent !== undefined) return agent;
    const names = [...this.agents.keys()];
    const meant = names.find((name) => name.toLowerCase() === text.toLowerCase()) ?? closestSpelling(text, names);
    const advice = meant === undefined ? `The roles are ${names.join(", ")}.` : `Did you mean ${meant}?`;
    this.problems.error(
      range,
      `${text} is not a role of this protocol. ${advice}`,
      meant === undefined ? undefined : replaceWith(meant),
    );
    return undefined;
  }

  /** The steps and goals, once the agents have their knowledge. */
  protected protocol(
    syntax: ProtocolSyntax,
    describe: (agent: Agent) => Role,
  ): Omit<Protocol, "inequalities" | "sharedNames"> {
    const { steps } = syntax;
    const exchanges = steps.flatMap((step) => this.exchange(step) ?? []);
    const goals = syntax.goals.flatMap((goal) => this.goal(goal) ?? []);
    const acting = new Set(exchanges.flatMap(({ sender, receiver }) => [sender, receiver]));
    const { primitives, messages } = this;
    const range = span(steps[0].range, steps[steps.length - 1].range);
    return {
      form: syntax.form,
      primitives,
      messages,
      agents: [...this.agents.values()],
      roles: [...acting].map(describe),
      exchanges,
      goals,
      range,
    };
  }

  private term(syntax: MessageSyntax, places: Map<Term, Range>): Term {
    const term = this.bare(
      syntax,
      "args" in syntax ? this.listed(syntax.args, syntax).map((arg) => this.term(arg, places)) : [],
    );
    this.checkExtent(term, syntax.range);
    if (!places.has(term)) places.set(term, syntax.range);
    return term;
  }

  private bare(syntax: MessageSyntax, parts: readonly Term[]): Term {
    const { messages, primitives } = this;
    switch (syntax.kind) {
      case "name":
        return this.atom(syntax);
      case "literal":
        return this.literal(syntax);
      case "tuple":
        return this.list(parts, syntax.range);
      case "sealed":
        return messages.make(
          !syntax.hasBars && this.isAsymmetric(parts[1]) ? primitives.asymmetric() : primitives.symmetric(),
          parts,
        );
      case "call": {
        const own = this.builtIn(syntax, parts);
        if (own !== undefined) return own;
        const symbol = this.symbolFor(syntax.name);
        return messages.make(symbol, [
          ...parts.slice(0, symbol.arity - 1),
          this.list(parts.slice(symbol.arity - 1), syntax.range),
        ]);
      }
    }
  }

  /** In AnB, `f(a, (b, c))` is `f(a, b, c)`. */
  private listed(args: readonly MessageSyntax[], whole?: MessageSyntax): readonly MessageSyntax[] {
    const last = args[args.length - 1];
    const isFixed =
      whole?.kind === "sealed" || (whole?.kind === "call" && ["inv", "exp", "xor"].includes(whole.name.text));
    if (this.primitives.form === "short" || last.kind !== "tuple" || isFixed) return args;
    return [...args.slice(0, -1), ...this.listed(last.args)];
  }

  private list(parts: readonly Term[], range: Range): Term {
    const { messages, primitives } = this;
    if (parts.length === 1) return parts[0];
    if (primitives.form === "short") return messages.make(primitives.tuple(parts.length), parts);
    return parts.reduceRight((rest, first) =>
      this.checkExtent(messages.make(primitives.tuple(2), [first, rest]), range),
    );
  }

  private checkExtent(term: Term, range: Range): Term {
    const { size, depth } = this.messages.extent(term);
    if (this.messages.tower(term).exponents.length > LIMITS.exponents)
      this.problems.abandon(range, `This power has too many exponents: the limit is ${LIMITS.exponents}.`);
    if (size > LIMITS.messageSize)
      this.problems.abandon(range, `This message is too large: the limit is ${figure(LIMITS.messageSize)} symbols.`);
    if (depth > LIMITS.termDepth)
      this.problems.abandon(
        range,
        `This message is too long or nested too deeply: the limit is ${LIMITS.termDepth} levels.`,
      );
    return term;
  }

  private exchange(step: StepSyntax): Exchange | undefined {
    const [sender, receiver] = [this.party(step.sender), this.party(step.receiver)];
    if (sender === undefined || receiver === undefined) return undefined;
    if (sender.agent === receiver.agent) {
      this.problems.error(
        step.receiver.name.range,
        `${sender.agent.name} cannot send a message to itself. Name the other role.`,
      );
      return undefined;
    }
    const content = this.written(step.message);
    const fresh = variablesOf([content.term]).filter((variable) => this.fresh.delete(variable));
    const optional = (syntax: MessageSyntax | undefined): Written | undefined => syntax && this.written(syntax);
    return {
      sender: sender.agent,
      receiver: receiver.agent,
      message: { ...content, term: this.onChannel(content.term, step, sender, receiver) },
      fresh,
      checks: step.checks.flatMap((check) =>
        check.kind === "ignores"
          ? []
          : [
              {
                kind: check.kind,
                parts: check.parts.map((part) => this.written(part)),
                reply: optional(check.reply),
                range: check.range,
              },
            ],
      ),
      reply: optional(step.reply),
      ignored: step.checks.flatMap(({ kind, parts }) =>
        kind === "ignores" ? parts.map((part) => this.written(part)) : [],
      ),
      text: step.text,
      range: step.range,
    };
  }

  /** As OFMC does it: a star at the sender is a signature, and one at the receiver an encryption, under keys kept for this. */
  private onChannel(content: Term, step: StepSyntax, sender: Party, receiver: Party): Term {
    const { messages, primitives } = this;
    const keyOf = (owner: Party, user: Party, purpose: string): Term => {
      if (owner.isPseudonymous) return this.pseudonym(owner.agent);
      const symbol = primitives.internal(purpose, 1);
      const key = messages.make(symbol, [owner.agent.term]);
      for (const { agent } of [owner, user]) agent.symbols.add(symbol);
      user.agent.knowledge.push(owner.agent.term);
      owner.agent.knowledge.push(this.inverse(key));
      return key;
    };
    let message = content;
    if (step.sender.isProtected)
      message = messages.make(primitives.asymmetric(), [message, this.inverse(keyOf(sender, receiver, "authentic"))]);
    if (step.receiver.isProtected)
      message = messages.make(primitives.asymmetric(), [message, keyOf(receiver, sender, "confidential")]);
    const isIntroduced = sender.isPseudonymous && step.sender.isProtected;
    return isIntroduced ? messages.make(primitives.tuple(2), [this.pseudonym(sender.agent), message]) : message;
  }

  /** A public key that is not known to be the agent's. */
  private pseudonym(agent: Agent): Term {
    const key = this.messages.make(this.primitives.internal("pseudonym", 1, { isPrivate: true }), [agent.term]);
    agent.knowledge.push(key, this.inverse(key));
    return key;
  }

  private party({ name, isPseudonymous }: Pick<EndSyntax, "name" | "isPseudonymous">): Party | undefined {
    const agent = this.agent(name);
    if (agent !== undefined && isPseudonymous) this.pseudonym(agent);
    return agent && { agent, isPseudonymous, range: name.range };
  }

  private goal(goal: GoalSyntax): Goal | undefined {
    const { text, range } = goal;
    if (goal.kind === "unlinkability") {
      for (const name of goal.names) this.agent(name);
      return { kind: goal.kind, text, range };
    }
    if (goal.kind === "anonymity")
      return { kind: goal.kind, names: goal.names.flatMap((name) => this.identityName(name) ?? []), text, range };
    const claims = this.claims(goal);
    return claims && { kind: "query", claims, text, range };
  }

  private claims(goal: Exclude<GoalSyntax, { names: unknown }>): Claim[] | undefined {
    const named = (name: Name): Party | undefined => this.party({ name, isPseudonymous: false });
    if (goal.kind === "secrecy") {
      const message = this.written(goal.message);
      const between = goal.between?.flatMap((name) => named(name) ?? []);
      const secrecy: Claim = { kind: "secrecy", message, between };
      return goal.isGuessable ? [secrecy, { ...secrecy, kind: "guessing" }] : [secrecy];
    }
    const [from, to] =
      goal.kind === "channel"
        ? [this.party(goal.transfer.sender), this.party(goal.transfer.receiver)]
        : [named(goal.partner), named(goal.verifier)];
    if (from === undefined || to === undefined) return undefined;
    if (from.agent === to.agent) {
      this.problems.error(goal.range, `This goal needs two roles, and names ${to.agent.name} twice.`);
      return undefined;
    }
    if (goal.kind === "authentication") {
      const message = goal.message && this.written(goal.message);
      return [{ kind: "agreement", verifier: to, partner: from, message, isInjective: !goal.isWeak }];
    }
    const { sender, receiver } = goal.transfer;
    const message = this.written(goal.transfer.message);
    const claims: Claim[] = [];
    if (receiver.isProtected) claims.push({ kind: "confidentiality", message, sender: from, receiver: to });
    if (sender.isProtected) claims.push({ kind: "agreement", verifier: to, partner: from, message, isInjective: true });
    return claims;
  }
}
