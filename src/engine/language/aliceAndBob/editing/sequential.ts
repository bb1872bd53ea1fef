import { compile } from "../compilation.ts";
import { recogniseForm } from "../syntax/recognition.ts";

/** The text with or without the statement that a role is sequential. Throws an error in plain words for AnB. */
export function markSequential(text: string, role: string, on: boolean): string {
  const form = recogniseForm(text);
  const { syntax, tokens = [] } = form === undefined ? {} : compile(text, form);
  if (syntax?.form !== "short")
    throw new Error(
      "AnB has no sequential sessions. Use the short form, or open the pi-calculus model from the Roles tab.",
    );
  const lineStart = (offset: number): number => text.lastIndexOf("\n", offset - 1) + 1;
  if (on) {
    const at = lineStart(syntax.steps[0].range.start + 1);
    return `${text.slice(0, at)}${role} is sequential\n${text.slice(at)}`;
  }
  const lines = new Set(syntax.sequential.filter((name) => name.text === role).map(({ range }) => range.line));
  return [...lines].reverse().reduce((edited, line) => {
    const others = syntax.sequential
      .filter((name) => name.range.line === line && name.text !== role)
      .map((name) => name.text);
    const words = tokens.filter(({ kind, range }) => kind !== "end" && range.line === line);
    const [before, after] = [edited.slice(0, words[0].range.start), edited.slice(words[words.length - 1].range.end)];
    if (others.length === 0) return before + after.replace(/^[ \t]*\r?\n/, "");
    return `${before}${others.join(", ")} ${others.length === 1 ? "is" : "are"} sequential${after}`;
  }, text);
}
