import { apply, subterms, variablesOf, type FunctionSymbol, type Term, type Variable } from "../../../terms/index.ts";
import { LIMITS } from "../limits.ts";
import { replaceWith, type Problems } from "../../problems.ts";
import { closestSpelling } from "../../text/spelling.ts";
import { messagesOf, partsOf } from "../syntax/tree.ts";
import type { HoldingSyntax, MessageSyntax, Name, ShortSyntax } from "../syntax/tree.ts";
import { Elaboration } from "./elaboration.ts";
import type { Primitives } from "./primitives.ts";
import type { Agent, Protocol } from "./protocol.ts";

const BUILT_IN = ["pk", "sk", "inv", "exp", "xor"];

/** Functions that people take to be reversible. */
const NOT_HASHES = new Map([
  ...["enc", "senc", "encrypt", "E", "Enc"].map((name) => [name, "To encrypt, write {m}k."] as const),
  ["aenc", "To encrypt for B, write {m}pk(B)."],
  ...["sign", "sig", "Sign"].map((name) => [name, "To sign as A, write {m}sk(A)."] as const),
]);

/** The short form. Only the names of agents have a type. */
export class ShortElaboration extends Elaboration {
  private readonly atoms = new Map<string, Term>();
  private readonly symbols = new Map<string, FunctionSymbol>();
  private readonly abbreviations = new Map<string, MessageSyntax>();
  private readonly expanding = new Set<string>();
  /** The functions of which a role holds single values, as after `share k(A, S)`. */
  private readonly secretFunctions = new Set<string>();
  /** The names that stand as the base of a power. */
  private readonly bases = new Set<string>();
  private readonly sharedNames = new Map<Variable, Term>();

  constructor(
    private readonly syntax: ShortSyntax,
    primitives: Primitives,
    problems: Problems,
  ) {
    super(primitives, problems, everyMessage(syntax));
  }

  elaborate(): Protocol {
    const { syntax } = this;
    this.findAgents();
    for (const part of everyMessage(syntax).flatMap((message) => partsOf(message))) {
      if (part.kind === "call" && part.name.text === "exp" && part.args[0].kind === "name")
        this.bases.add(part.args[0].text);
    }
    for (const { name, message } of syntax.abbreviations) {
      if (this.abbreviations.has(name.text) || this.agents.has(name.text))
        this.problems.error(name.range, `${name.text} has a meaning already.`);
      else this.abbreviations.set(name.text, message);
    }
    for (const item of syntax.holdings.flatMap(({ items }) => items)) {
      const isOfAgents =
        item.kind === "call" && item.args.every((arg) => arg.kind === "name" && this.agents.has(arg.text));
      if (isOfAgents && !this.isBuiltIn(item.name.text, item.args.length)) this.secretFunctions.add(item.name.text);
    }
    this.declareSharedNames();
    for (const holding of syntax.holdings) this.grant(holding);

    const sequential = new Set(syntax.sequential.map((name) => this.agent(name)));
    const protocol = this.protocol(syntax, (agent) => ({
      agent,
      isSequential: sequential.has(agent),
      database: syntax.holdings.find(
        ({ manner, roles }) => manner === "database" && roles.some(({ text }) => text === agent.name),
      )?.range,
    }));
    const publicKey = this.primitives.find("pk");
    const trusted = protocol.agents.filter(({ variable }) => variable === undefined).map(({ term }) => term);
    for (const agent of protocol.agents) {
      agent.knowledge.push(...trusted);
      if (publicKey !== undefined) agent.knowledge.push(this.inverse(this.messages.make(publicKey, [agent.term])));
      for (const symbol of this.primitives.signature.symbols) if (!symbol.isPrivate) agent.symbols.add(symbol);
    }
    return { ...protocol, inequalities: [], sharedNames: this.sharedNames };
  }

  protected atom(name: Name): Term {
    const { text, range } = name;
    const known = this.agents.get(text)?.term ?? this.atoms.get(text);
    if (known !== undefined) return known;
    const abbreviated = this.abbreviations.get(text);
    let term: Term;
    if (abbreviated !== undefined) {
      if (this.expanding.has(text)) this.problems.abandon(range, `${text} is defined in terms of itself.`);
      if (this.expanding.size >= LIMITS.abbreviations)
        this.problems.abandon(
          range,
          `Abbreviations are nested too deeply: the limit is ${LIMITS.abbreviations} levels.`,
        );
      this.expanding.add(text);
      term = this.written(abbreviated).term;
      this.expanding.delete(text);
    } else if (text === "g" && this.bases.has(text)) {
      term = this.messages.make(this.primitives.declare(text, 0, { range }));
    } else {
      term = this.primitives.signature.variable(text, "bitstring", range);
      this.fresh.add(term);
    }
    this.atoms.set(text, term);
    return term;
  }

  protected literal({ text, range }: Name): Term {
    const name = this.primitives.unused(text.replaceAll('"', "").replace(/[^\p{L}\p{N}]+/gu, "_") || "empty");
    const symbol = this.symbols.get(text) ?? this.primitives.declare(name, 0, { range, written: () => text });
    this.symbols.set(text, symbol);
    return this.messages.make(symbol);
  }

  protected function({ text, range }: Name, arity: number): FunctionSymbol {
    const known = this.symbols.get(text);
    if (known !== undefined) return known;
    if (this.agents.has(text)) this.problems.abandon(range, `${text} is a role, and takes no argument.`);
    const isPrivate = this.secretFunctions.has(text);
    const advice = isPrivate ? undefined : NOT_HASHES.get(text);
    if (advice !== undefined)
      this.problems.warning(range, `${text} is read as a hash, which nobody can undo. ${advice}`);
    const symbol = this.primitives.function(text, arity, { isPrivate, range });
    this.symbols.set(text, symbol);
    return symbol;
  }

  protected override builtIn(call: Extract<MessageSyntax, { kind: "call" }>, parts: readonly Term[]): Term | undefined {
    const { text } = call.name;
    if ((text !== "pk" && text !== "sk") || !this.isBuiltIn(text, parts.length)) return super.builtIn(call, parts);
    const [owner] = call.args;
    if (parts.length > 1 || ![...this.agents.values()].some(({ term }) => term === parts[0])) {
      if (parts.length === 1 && owner.kind === "name" && closestSpelling(owner.text, this.agents.keys()))
        this.agent(owner);
      else this.problems.error(call.range, `${text} takes the name of one role, or of an agent that "is trusted".`);
    }
    const key = this.messages.make(this.primitives.publicKey(), parts.slice(0, 1));
    return text === "pk" ? key : this.inverse(key);
  }

  protected isAsymmetric(key: Term): boolean {
    return key.kind === "application" && ["pk", "inv"].some((name) => this.primitives.find(name) === key.symbol);
  }

  protected identityName({ text, range }: Name): Variable | undefined {
    const term = this.agents.get(text)?.variable ?? this.atoms.get(text);
    if (term?.kind === "variable" && (this.agents.has(text) || this.sharedNames.has(term))) return term;
    this.problems.error(
      range,
      `${text} belongs to no identity. Only a role that is not trusted, or a name after "share" or "has", can be anonymous.`,
    );
    return undefined;
  }

  private isBuiltIn(name: string, arity: number): boolean {
    return BUILT_IN.includes(name) && (name !== "sk" || arity === 1);
  }

  /** The roles, and the trusted agents that only lend their keys. */
  private findAgents(): void {
    const { steps, trusted, holdings } = this.syntax;
    const ends = steps.flatMap(({ sender, receiver }) => [sender.name, receiver.name]);
    const isAmong = (names: readonly Name[], { text }: Name): boolean => names.some((name) => name.text === text);
    const members = holdings.flatMap(({ manner, roles }) => (manner === "group" ? roles : []));
    const declared = [...holdings.flatMap(({ roles }) => roles), ...trusted];
    for (const name of ends) {
      if (this.agents.has(name.text)) continue;
      this.addAgent(name, isAmong(trusted, name), !isAmong(trusted, name) && !isAmong(members, name));
      if (!isAmong(declared, name)) this.checkSpelling(name, ends, declared);
    }
    const named = new Set(
      everyMessage(this.syntax)
        .flatMap((message) => partsOf(message))
        .map((part) => ("text" in part ? part.text : "")),
    );
    for (const name of trusted) if (!this.agents.has(name.text) && named.has(name.text)) this.addAgent(name, true);
    for (const name of trusted) this.agent(name);
  }

  /** A role that is named once, nearly as another is, is a slip of the pen. */
  private checkSpelling(name: Name, ends: readonly Name[], declared: readonly Name[]): void {
    const uses = (text: string): number => [...ends, ...declared].filter((other) => other.text === text).length;
    if (uses(name.text) > 1) return;
    const stem = name.text.replace(/[\d'_]+$/, "");
    const others = [...new Set([...declared, ...ends].map(({ text }) => text))].filter(
      (text) => uses(text) > 1 && !(stem !== name.text && text.startsWith(stem)),
    );
    const meant =
      others.find((text) => text.toLowerCase() === name.text.toLowerCase()) ?? closestSpelling(name.text, others);
    if (meant === undefined) return;
    const message = `${name.text} is not a role of this protocol. Did you mean ${meant}?`;
    this.problems.error(name.range, message, replaceWith(meant));
  }

  /** In a query, a shared name is a secret function of the agents who hold it. */
  private declareSharedNames(): void {
    const { primitives } = this;
    const holdingsOf = new Map<string, { name: Name; holdings: HoldingSyntax[] }>();
    for (const holding of this.syntax.holdings) {
      for (const name of holding.items) {
        if (name.kind !== "name" || this.agents.has(name.text) || this.abbreviations.has(name.text)) continue;
        if (!holdingsOf.has(name.text)) holdingsOf.set(name.text, { name, holdings: [] });
        holdingsOf.get(name.text)?.holdings.push(holding);
      }
    }
    for (const { name, holdings } of holdingsOf.values()) {
      const { text, range } = name;
      const holders = [
        ...new Set(holdings.flatMap(({ roles }) => roles.flatMap((role) => this.agents.get(role.text) ?? []))),
      ];
      if (
        holdings.some(({ manner }) => manner === "group") ||
        (holders.every(({ variable }) => variable === undefined) &&
          holdings.every(({ manner }) => manner !== "database"))
      ) {
        this.atoms.set(text, this.messages.make(primitives.declare(text, 0, { isPrivate: true, range })));
        continue;
      }
      if (holdings.every(({ manner }) => manner === "database"))
        this.problems.error(
          range,
          `No role has ${text}, so there is nothing to look up. Add a line such as "Tag has ${text}".`,
        );
      const variable = primitives.signature.variable(text, "bitstring", range);
      const symbol = primitives.declare(`${text}_of`, holders.length, {
        isPrivate: true,
        range,
        written: (agents) => `${text}(${agents.join(", ")})`,
      });
      primitives.aliases.set(text, symbol);
      this.atoms.set(text, variable);
      this.sharedNames.set(
        variable,
        this.messages.make(
          symbol,
          holders.map(({ term }) => term),
        ),
      );
      const symmetric = holdings.find(({ manner }) => manner === "both ways");
      if (symmetric === undefined) continue;
      const [x, y] = primitives.variables("x", "y");
      if (holders.length === 2)
        primitives.equations.push({
          left: apply(symbol, [x, y]),
          right: apply(symbol, [y, x]),
          range: symmetric.range,
        });
      else this.problems.error(symmetric.range, '"both ways" is for a name that two roles share.');
    }
  }

  private grant({ roles, items, manner, range }: HoldingSyntax): void {
    const holders = roles.flatMap((role): Agent | [] => this.agent(role) ?? []);
    if (manner === "both ways" && items.some(({ kind }) => kind !== "name"))
      this.problems.error(range, '"both ways" is for plain names, such as k.');
    for (const item of items) {
      const { term, places } = this.written(item);
      const stray = variablesOf([term]).find((variable) => this.fresh.has(variable));
      if (stray !== undefined)
        this.problems.error(
          places.get(stray) ?? item.range,
          `${stray.name} is new in each session, so nothing that is held at the start can depend on it. Share it too.`,
        );
      // Whoever holds a secret knows whose it is.
      const mentioned = subterms(this.messages.adopt(term, this.sharedNames));
      const owners = [...this.agents.values()].map((agent) => agent.term).filter((name) => mentioned.has(name));
      for (const holder of holders) holder.knowledge.push(term, ...owners);
    }
  }
}

function everyMessage(syntax: ShortSyntax): MessageSyntax[] {
  return [
    ...syntax.holdings.flatMap(({ items }) => items),
    ...syntax.abbreviations.map(({ message }) => message),
    ...messagesOf(syntax),
  ];
}
