import type { Span } from "../../workspace/workspace.ts";
import { Range } from "./features.ts";

export function rangeOf({ line, column, endLine, endColumn }: Span): Range {
  return new Range(line, column, endLine, endColumn);
}

/** Monaco reads hovers as Markdown. What the model says must stay text. */
export function literally(text: string): { value: string } {
  return { value: text.replace(/[!-/:-@[-`{-~]/g, "\\$&") };
}
