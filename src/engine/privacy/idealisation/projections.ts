import type { Pattern } from "../../language/index.ts";
import { apply, type FunctionSymbol, type Signature, type Term, type Variable } from "../../terms/index.ts";

/** Writes each variable of the pattern as projections of the term that it is matched against. */
export function bindParts(pattern: Pattern, whole: Term, parts: Map<Variable, Term>, signature: Signature): void {
  if (pattern.kind === "bind") parts.set(pattern.variable, whole);
  if (pattern.kind !== "data") return;
  pattern.args.forEach((arg, i) => {
    if (arg.kind !== "equals")
      bindParts(arg, apply(projection(pattern.symbol, i, signature), [whole]), parts, signature);
  });
}

/** What the destructor takes out of which data constructor, if that is all that it does. */
export function projected(symbol: FunctionSymbol): { data: FunctionSymbol; index: number } | undefined {
  const rules = symbol.rules.flat();
  if (symbol.arity !== 1 || rules.length !== 1) return undefined;
  const [whole] = rules[0].args;
  if (whole.kind === "variable" || !whole.symbol.isData) return undefined;
  const isGeneral =
    whole.args.every((arg) => arg.kind === "variable") && new Set(whole.args).size === whole.args.length;
  const index = whole.args.indexOf(rules[0].result);
  return isGeneral && index >= 0 ? { data: whole.symbol, index } : undefined;
}

/** The model's own projection if it declares one, and otherwise a destructor that is not part of the model. */
export function projection(data: FunctionSymbol, index: number, signature: Signature): FunctionSymbol {
  const declared = signature.symbols.find((symbol) => {
    const found = projected(symbol);
    return found?.data === data && found.index === index;
  });
  if (declared !== undefined) return declared;
  const parts = data.argumentTypes.map((type, i) => signature.variable(`x${i + 1}`, type));
  const symbol = signature.fresh({
    name: `part${index + 1}of${data.kind === "tuple" ? data.arity : `_${data.name}`}`,
    kind: "destructor",
    argumentTypes: [data.resultType],
    resultType: data.argumentTypes[index],
  });
  symbol.rules.push([{ args: [apply(data, parts)], result: parts[index] }]);
  return symbol;
}
