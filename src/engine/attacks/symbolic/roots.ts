import type { FunctionSymbol, Theory } from "../../terms/index.ts";

/** Whether applying the symbol can give a message with another symbol at its root. */
export function changesRoot(symbol: FunctionSymbol, theory: Theory): boolean {
  if (symbol.kind === "destructor" || symbol === theory.signature.xor?.plus) return true;
  return theory.variantRules(symbol).some(({ result }) => result.kind === "variable" || result.symbol !== symbol);
}
