import { variablesOf, type FunctionSymbol, type Term, type Variable } from "../../../terms/index.ts";
import { replaceWith, type Problems } from "../../problems.ts";
import { closestSpelling } from "../../text/spelling.ts";
import { messagesOf, type AnBSyntax, type MessageSyntax, type Name } from "../syntax/tree.ts";
import { Elaboration } from "./elaboration.ts";
import type { Primitives } from "./primitives.ts";
import type { Agent, Protocol } from "./protocol.ts";

export const TYPES = ["Agent", "Number", "Symmetric_key", "PublicKey", "Function", "Format", "Untyped"];
const OTHER_SPELLINGS = new Map(
  Object.entries({ SymmetricKey: "Symmetric_key", Public_key: "PublicKey", SeqNumber: "Number" }),
);

/** AnB, with OFMC's typed meaning. A name that starts in upper case is a variable, and any other a constant. */
export class AnBElaboration extends Elaboration {
  private readonly types = new Map<string, string>();
  private readonly untyped = new Set<Variable>();
  private readonly atoms = new Map<string, Term>();
  private readonly symbols = new Map<string, FunctionSymbol>();
  /** What is listed by itself in the knowledge of a role that the attacker can take. */
  private readonly published = new Set<string>();

  constructor(
    private readonly syntax: AnBSyntax,
    primitives: Primitives,
    problems: Problems,
  ) {
    super(primitives, problems, [...syntax.knowledge.flatMap(({ items }) => items), ...messagesOf(syntax)]);
  }

  elaborate(): Protocol {
    const { syntax } = this;
    for (const { type, names } of syntax.types) for (const name of names) this.declare(name, type);
    // As in OFMC, a type may be left out.
    for (const { role } of syntax.knowledge)
      if (!this.types.has(role.text)) this.declare(role, { ...role, text: "Agent" });
    for (const { role, items } of syntax.knowledge.filter(({ role }) => isVariable(role.text))) {
      if (this.agents.has(role.text))
        for (const item of flattened(items)) if ("text" in item) this.published.add(item.text);
    }
    for (const { role, items } of syntax.knowledge) {
      const agent = this.agent(role);
      if (agent !== undefined) for (const item of flattened(items)) this.grant(agent, item);
    }
    const inequalities = syntax.inequalities.flatMap((names) => {
      const [left, right] = names.map((name) => (name.text === "i" ? this.intruder(name) : this.agent(name)));
      if (left !== undefined && left === right)
        this.problems.error(names[1].range, `${left.name} cannot differ from itself.`);
      return left === undefined || right === undefined ? [] : [[left, right] as const];
    });
    const protocol = this.protocol(syntax, (agent) => ({ agent, isSequential: false }));
    const intruder = protocol.roles.find(({ agent }) => agent.name === "i");
    if (intruder !== undefined)
      this.problems.error(intruder.agent.range, "i is the attacker's name. Give this role another.");
    this.chooseOutsiders(protocol);
    const fixed = protocol.agents.filter(({ variable }) => variable === undefined);
    const formats = [...this.symbols.values()].filter(({ isData }) => isData);
    for (const agent of protocol.agents) {
      agent.knowledge.push(...fixed.map(({ term }) => term));
      for (const format of formats) agent.symbols.add(format);
    }
    return { ...protocol, inequalities, sharedNames: new Map(), untyped: this.untyped };
  }

  protected atom(name: Name): Term {
    const { text, range } = name;
    const agent = text === "i" ? this.intruder(name) : this.agents.get(text);
    if (agent !== undefined) return agent.term;
    if (this.isApplied(text))
      this.problems.abandon(
        range,
        `${text} is a function. To send one as a message is not supported: give it arguments.`,
      );
    const known = this.atoms.get(text);
    if (known !== undefined) return known;
    const type = this.types.get(text) ?? "Untyped";
    const variable =
      isVariable(text) && type !== "Function"
        ? this.primitives.signature.variable(text, "bitstring", range)
        : undefined;
    if (variable !== undefined) this.fresh.add(variable);
    if (variable !== undefined && !this.types.has(text)) this.noteUndeclared(name);
    const bare = variable ?? this.messages.make(this.function(name, 0));
    const isTyped = ["Number", "Symmetric_key", "PublicKey"].includes(type);
    if (variable !== undefined && !isTyped) {
      this.untyped.add(variable);
      this.primitives.type("Number", text);
    }
    const term = isTyped ? this.messages.make(this.primitives.type(type, text), [bare]) : bare;
    this.atoms.set(text, term);
    return term;
  }

  protected literal(name: Name): Term {
    return this.messages.make(this.function(name, 0));
  }

  protected function({ text, range }: Name, arity: number): FunctionSymbol {
    const known = this.symbols.get(text);
    if (known !== undefined) return known;
    const type = this.types.get(text) ?? "Function";
    if (arity > 0 && type === "Agent") this.problems.abandon(range, `${text} is an agent, and takes no argument.`);
    const isData = arity > 0 && type === "Format";
    const isPrivate = !isData && !this.published.has(text);
    const symbol = this.primitives.function(text, arity, { isData, isPrivate, range });
    this.symbols.set(text, symbol);
    return symbol;
  }

  protected isAsymmetric(): boolean {
    return true;
  }

  protected identityName(name: Name): Variable | undefined {
    const agent = this.agent(name);
    if (agent !== undefined && agent.variable === undefined)
      this.problems.error(
        name.range,
        `${name.text} is one fixed agent, whom everyone knows. Only a role in upper case can be anonymous.`,
      );
    return agent?.variable;
  }

  private intruder(name: Name): Agent {
    return this.agents.get("i") ?? this.addAgent(name, true);
  }

  private declare(name: Name, written: Name): void {
    const type = OTHER_SPELLINGS.get(written.text) ?? written.text;
    const before = this.types.get(name.text);
    if (!TYPES.includes(type)) {
      const meant = closestSpelling(type, TYPES);
      const advice = meant === undefined ? `The types are ${TYPES.join(", ")}.` : `Did you mean ${meant}?`;
      this.problems.abandon(written.range, `${type} is not a type. ${advice}`);
    }
    if (before !== undefined && before !== type)
      this.problems.error(name.range, `${name.text} has the type ${before} already.`);
    if (before !== undefined) return;
    this.types.set(name.text, type);
    if (type === "Agent") this.addAgent(name, !isVariable(name.text));
  }

  private noteUndeclared({ text, range }: Name): void {
    const meant = [...this.types.keys()].find((name) => name.toLowerCase() === text.toLowerCase());
    const message = `${text} has no type, so a role that receives it accepts any message in its place.`;
    if (meant === undefined) this.problems.note(range, message);
    else this.problems.warning(range, `${message} Did you mean ${meant}?`, replaceWith(meant));
  }

  private grant(agent: Agent, item: MessageSyntax): void {
    if (item.kind === "name" && this.isApplied(item.text)) {
      if (item.text === "inv")
        this.problems.error(item.range, "Nobody can compute inv. List the private keys one by one, as in inv(pk(A)).");
      else if (!["exp", "xor"].includes(item.text)) agent.symbols.add(this.symbolFor(item));
      return;
    }
    const { term, places } = this.written(item);
    const stray = variablesOf([term]).find((variable) => this.fresh.has(variable));
    if (stray === undefined) return void agent.knowledge.push(term);
    const message = `${stray.name} is a variable, and only agents can be variables in the knowledge. For a long-term value, write a constant in lower case, or a function such as sk(A, B).`;
    this.problems.error(places.get(stray) ?? stray.range ?? item.range, message);
  }

  /** An agent that has no role, and that nobody knows at the start, is chosen by the first to name it. */
  private chooseOutsiders({ agents, roles, exchanges }: Pick<Protocol, "agents" | "roles" | "exchanges">): void {
    const known = new Set(variablesOf(roles.flatMap(({ agent }) => agent.knowledge)));
    for (const { variable, term } of agents) {
      if (variable === undefined || known.has(variable)) continue;
      exchanges.find(({ message }) => variablesOf([message.term]).includes(variable))?.sender.knowledge.push(term);
    }
  }
}

function isVariable(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

function flattened(items: readonly MessageSyntax[]): MessageSyntax[] {
  return items.flatMap((item) => (item.kind === "tuple" ? flattened(item.args) : [item]));
}
