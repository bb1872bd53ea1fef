import { printTerm, variablesOf, type FunctionSymbol, type Range, type Term } from "../../../terms/index.ts";
import type { Expression } from "../../model.ts";
import type { Problems } from "../../problems.ts";
import type { Protocol, Written } from "../meaning/protocol.ts";
import { applied, compared, valueOf } from "./processes.ts";

/**
 * A guessable secret such as `pw(A, B)` is one of many. Honest agents are all alike, so the question is asked of that
 * of some who are named and distinct: the roles use a weak name wherever they would use that one.
 */
export class Passwords {
  private readonly chosen = new Map<Term, FunctionSymbol>();
  private readonly named: Term[] = [];

  constructor(
    private readonly protocol: Protocol,
    private readonly problems: Problems,
  ) {}

  /** The weak name that stands for the secret. */
  declare({ term, range }: Written): FunctionSymbol | undefined {
    const { messages, primitives, sharedNames, agents } = this.protocol;
    let secret = messages.adopt(term, sharedNames);
    while (secret.kind === "application" && secret.symbol.isData && secret.args.length === 1) [secret] = secret.args;
    const variables = variablesOf([secret]);
    const isLongTerm = variables.every((variable) => agents.some((agent) => agent.variable === variable));
    if (secret.kind === "variable" || !isLongTerm || !secret.symbol.isPrivate) {
      const example =
        primitives.form === "AnB"
          ? "such as pw(A, B), whose function the attacker does not have"
          : 'one that stands after "share"';
      this.problems.error(range, `Only a long-term secret can be guessable: ${example}.`);
      return undefined;
    }
    const instance = messages.adopt(secret, new Map(variables.map((variable, i) => [variable, this.agent(i)])));
    const text = printTerm(instance);
    const name = primitives.unused(`weak_${secret.symbol.name}`);
    const weak =
      this.chosen.get(instance) ??
      primitives.declare(name, 0, { kind: "name", isPrivate: true, range, written: () => text });
    this.chosen.set(instance, weak);
    return weak;
  }

  readonly apply = (symbol: FunctionSymbol, args: readonly Expression[], range: Range): Expression => {
    const plain = applied(symbol, args, range);
    return [...this.chosen].reduce<Expression>((otherwise, [instance, weak]) => {
      if (instance.kind === "variable" || instance.symbol !== symbol) return otherwise;
      const next = applied(weak, [], range);
      const same = instance.args.map((arg, i) => compared("=", [args[i], valueOf(arg, new Map(), range)], range));
      if (same.length === 0) return next;
      return {
        kind: "if",
        condition: same.reduce((left, right) => compared("&&", [left, right], range)),
        next,
        otherwise,
        range,
      };
    }, plain);
  };

  private agent(index: number): Term {
    const { primitives, messages } = this.protocol;
    if (index === this.named.length) {
      const name = primitives.honestNames.shift() ?? primitives.unused(`agent${index + 1}`);
      primitives.type("Agent", name);
      this.named.push(messages.make(primitives.declare(name, 0)));
    }
    return this.named[index];
  }
}
