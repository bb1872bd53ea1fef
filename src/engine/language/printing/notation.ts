import type { FunctionSymbol, Variable } from "../../terms/index.ts";

/** How the names and types of a model are written. */
export interface Notation {
  variable(variable: Variable): string;
  /** The name at the place that binds the variable. Where it is another, a `let` copies the value. */
  binder(variable: Variable): string;
  symbol(symbol: FunctionSymbol): string;
  type(type: string): string;
  /** Whether a symbol that the source writes in a way of its own is written so. */
  readonly keepsWriting?: boolean;
  /** A term or pattern of one type, written so that it may stand where another is needed. */
  convert(text: string, from: string, to: string): string;
}

/** Everything by the name that it has in the source, for people to read. */
export const AS_WRITTEN: Notation = {
  variable: ({ name, written }) => written ?? name,
  binder: ({ name, written }) => written ?? name,
  keepsWriting: true,
  symbol: ({ name }) => name,
  type: (type) => type,
  convert: (text) => text,
};
