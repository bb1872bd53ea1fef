import type { Run, Script } from "../../report/index.ts";
import type { Machine } from "../../runtime/index.ts";
import { printTerm, type FunctionSymbol } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { Presenter } from "../trace/presenter.ts";
import { replay } from "../trace/script.ts";
import { Prompter, type Extension, type SessionState, type Start } from "./prompter.ts";

/** Where a run that someone plays by hand stands. */
export interface Play {
  /** Up to the first move that is refused. */
  readonly run: Run;
  /** One for each session of the run. */
  readonly sessions: readonly SessionState[];
  /** The threads that could join. */
  readonly starts: readonly Start[];
  /** The moves that follow with no choice to make: the set-up, outputs, events, and look-ups with one outcome. */
  readonly automatic: Extension;
  readonly refused?: { readonly move: number; readonly message: string };
  /** The words that the next recipe may use. */
  readonly symbols: readonly { readonly name: string; readonly arity: number }[];
  /** What the attacker can take out of the messages that he holds. */
  readonly deducible: readonly { readonly recipe: string; readonly message: string }[];
}

export type RecipePreview = { readonly message: string } | { readonly error: string };

const OFFERED_CONSTANTS = 2;

export function playScript(arena: Arena, script: Script): Play {
  const { run, cast, refused } = replay(arena, script);
  const presenter = new Presenter(arena, cast);
  const shown = presenter.run(run);
  const prompter = new Prompter(arena, run, cast, presenter);
  return {
    run: shown,
    sessions: cast.threads.map((thread) => prompter.stateOf(thread)),
    starts: prompter.starts(),
    automatic: prompter.automatic(),
    ...(refused && { refused }),
    symbols: recipeWords(arena, run),
    deducible: run.knowledge.facts
      .filter(({ size }) => size > 1)
      .map(({ recipe, value }) => ({ recipe: printTerm(recipe), message: presenter.message(value) })),
  };
}

/** The message that the recipe would give after the script, spelt as in the run. */
export function previewRecipe(arena: Arena, script: Script, recipe: string): RecipePreview {
  const { run, cast } = replay(arena, script);
  const read = arena.readRecipe(recipe, run.knowledge.frame.length);
  if (read.kind === "refused") return { error: read.message };
  const message = run.knowledge.evaluate(read.recipe);
  if (message === undefined) return { error: "This fails to compute: some function does not apply to its arguments." };
  const presenter = new Presenter(arena, cast);
  presenter.run(run);
  return { message: presenter.message(message) };
}

function recipeWords({ algebra, knownNames }: Arena, { knowledge }: Machine): Play["symbols"] {
  const { vocabulary } = algebra;
  const declared = algebra.signature.symbols.filter(
    ({ isPrivate, kind }) => !isPrivate && kind !== "event" && kind !== "table",
  );
  const projections = (symbol: FunctionSymbol): FunctionSymbol[] =>
    symbol.isData ? symbol.argumentTypes.map((_, i) => vocabulary.projection(symbol, i)) : [];
  const symbols = new Set([
    ...declared.filter(({ kind }) => kind !== "tuple"),
    ...declared.flatMap(projections),
    ...[...knownNames.values()].map(({ symbol }) => symbol),
    ...Array.from({ length: OFFERED_CONSTANTS }, (_, i) => algebra.ownConstant(i).symbol),
  ]);
  const handles = knowledge.frame.map((_, i) => ({ name: vocabulary.handle(i).name, arity: 0 }));
  return [...handles, ...[...symbols].map(({ name, arity }) => ({ name, arity }))];
}
