import { knownMessages } from "../../engine/narration/index.ts";
import type { Play } from "./script.ts";

export interface Suggestion {
  /** What is listed: "w1", "senc(_, _)". */
  readonly label: string;
  /** The message that it stands for, if any. */
  readonly message?: string;
  /** The whole recipe once the suggestion is taken, and where the caret then is. */
  readonly text: string;
  readonly caret: number;
}

/** What could replace the word that ends at the caret: stored messages, what they give, then public symbols. */
export function suggest(play: Pick<Play, "run" | "symbols" | "deducible">, text: string, caret: number): Suggestion[] {
  const word = /[\p{L}\p{N}_']*$/u.exec(text.slice(0, caret))?.[0] ?? "";
  const before = text.slice(0, caret - word.length);
  const after = text.slice(caret).replace(/^[\p{L}\p{N}_']+/u, "");
  if (word === "" && before.trimEnd().endsWith(")")) return [];

  const whole = (recipe: string, message?: string): Suggestion => ({
    label: recipe,
    message,
    text: before + recipe + after,
    caret: before.length + recipe.length,
  });
  const call = (name: string, arity: number): Suggestion => ({
    label: `${name}(${Array<string>(arity).fill("_").join(", ")})`,
    text: before + name + (after.startsWith("(") ? "" : "()") + after,
    caret: before.length + name.length + 1,
  });
  const all = [
    ...knownMessages(play.run).map(({ handle, message }) => whole(handle, message)),
    ...play.deducible.map(({ recipe, message }) => whole(recipe, message)),
    ...play.symbols.map(({ name, arity }) => (arity === 0 ? whole(name) : call(name, arity))),
  ];
  return all.filter(
    ({ label }, index) =>
      label !== word &&
      label.toLowerCase().startsWith(word.toLowerCase()) &&
      all.findIndex((other) => other.label === label) === index,
  );
}
