import { printTerm, subterms, variablesOf, type FunctionSymbol, type Term } from "../../../terms/index.ts";
import type { Protocol } from "../meaning/protocol.ts";

/** Something secret that the attacker has from the start, for any agents in the place of `parameters`. */
export interface Asset {
  /** The public destructor that gives it. No rule may compute a power or a sum, so a process hands those out. */
  readonly symbol?: FunctionSymbol;
  readonly parameters: readonly Term[];
  readonly term: Term;
}

/** Declares what the attacker holds: all that a role would, under his own name and with any partners. */
export function declareAssets(protocol: Protocol): Asset[] {
  const { primitives, messages, agents, sharedNames } = protocol;
  const intruder = messages.make(primitives.intruder);
  const terms = agents.flatMap(({ variable, knowledge, isCorruptible }) =>
    variable === undefined || !isCorruptible
      ? []
      : knowledge
          .flatMap(secretParts)
          .map((term) => messages.adopt(messages.adopt(term, sharedNames), new Map([[variable, intruder]]))),
  );
  const publicKey = primitives.find("PublicKey");
  if (publicKey !== undefined) {
    const own = messages.make(primitives.internal("ownKey", 1), primitives.variables("x"));
    terms.push(messages.make(primitives.inverse(), [messages.make(publicKey, [own])]));
  }
  const seen = new Set<string>();
  return terms.flatMap((term): Asset[] => {
    const variables = variablesOf([term]);
    const writtenWith = (texts: readonly string[]): string =>
      printTerm(term, (part) => (parameters.includes(part) ? texts[parameters.indexOf(part)] : undefined));
    const parameters = variables.map(
      (variable): Term => agents.find((agent) => agent.variable === variable)?.term ?? variable,
    );
    const shape = writtenWith(variables.map((_, i) => `#${i}`));
    if (seen.has(shape) || !isSecret(term)) return [];
    seen.add(shape);
    const laws = [primitives.power, primitives.xor?.plus];
    if ([...subterms(term)].some((part) => part.kind === "application" && laws.includes(part.symbol)))
      return [{ parameters, term }];
    const symbol = primitives.declare(primitives.unused(`stolen${seen.size}`), variables.length, {
      kind: "destructor",
      written: writtenWith,
    });
    symbol.rules.push([{ args: parameters, result: term }]);
    return [{ symbol, parameters, term }];
  });

  function isSecret(term: Term): boolean {
    return [...subterms(term)].some((part) =>
      part.kind === "variable" ? sharedNames.has(part) : part.symbol.isPrivate,
    );
  }

  function secretParts(term: Term): Term[] {
    if (!isSecret(term)) return [];
    return term.kind === "application" && term.symbol.isData ? term.args.flatMap(secretParts) : [term];
  }
}
