import { replay, type Execution, type SessionStatus, type TwoPartySystem } from "../privacy/index.ts";
import type { Run, Script } from "../report/index.ts";
import type { Notation } from "../runtime/index.ts";
import { printTerm, type FunctionSymbol, type Range, type Theory } from "../terms/index.ts";
import { newStage } from "./certify.ts";

export type SessionState =
  | { readonly kind: "input" | "output"; readonly channel: string; readonly range: Range }
  /** Its role is sequential, and the session with this index has begun and not finished. */
  | { readonly kind: "queued"; readonly behind: number }
  | { readonly kind: "finished" };

/** Where a run that someone plays by hand stands. */
export interface Play {
  /** Up to the first move that is refused. */
  readonly run: Run;
  /** One for each session of the run. */
  readonly sessions: readonly SessionState[];
  readonly refused?: { readonly move: number; readonly message: string };
  /** The words that the next recipe may use. */
  readonly symbols: readonly { readonly name: string; readonly arity: number }[];
  /** What the attacker can take out of the messages that he holds. */
  readonly deducible: readonly { readonly recipe: string; readonly message: string }[];
}

export type RecipePreview = { readonly message: string } | { readonly error: string };

const OFFERED_CONSTANTS = 2;

export function playScript(system: TwoPartySystem, theory: Theory, script: Script): Play {
  const { execution, refused } = replay(newStage(system, theory), script);
  const notation = execution.notation();
  return {
    run: execution.toRun(notation),
    sessions: execution.sessions.map((_, i) => sessionState(execution.status(i), notation)),
    ...(refused && { refused }),
    symbols: recipeWords(execution),
    deducible: [...execution.knowledge.facts]
      .filter(({ size }) => size > 1)
      .map(({ recipe, value }) => ({ recipe: printTerm(recipe), message: notation.show(value) })),
  };
}

/** The message that the recipe would give after the script, spelt as in the run. */
export function previewRecipe(system: TwoPartySystem, theory: Theory, script: Script, recipe: string): RecipePreview {
  const { execution } = replay(newStage(system, theory), script);
  const read = execution.stage.readRecipe(recipe, execution.knowledge.frame.length);
  if (read.kind === "refused") return { error: read.message };
  const message = execution.knowledge.evaluate(read.recipe);
  if (message === undefined) return { error: "This fails to compute: some function does not apply to its arguments." };
  const notation = execution.notation();
  execution.toRun(notation);
  return { message: notation.show(message) };
}

function sessionState(status: SessionStatus, notation: Notation): SessionState {
  if (status.kind === "queued" || status.kind === "finished") return status;
  return { kind: status.kind, channel: notation.show(status.channel), range: status.range };
}

function recipeWords({ stage, knowledge }: Execution): Play["symbols"] {
  const { algebra } = stage;
  const { vocabulary } = algebra;
  const declared = algebra.signature.symbols.filter(
    ({ isPrivate, kind }) => !isPrivate && kind !== "event" && kind !== "table",
  );
  const projections = (symbol: FunctionSymbol): FunctionSymbol[] =>
    symbol.isData ? symbol.argumentTypes.map((_, i) => vocabulary.projection(symbol, i)) : [];
  const symbols = new Set([
    ...declared.filter(({ kind }) => kind !== "tuple"),
    ...declared.flatMap(projections),
    ...[...stage.knownNames.values()].map(({ symbol }) => symbol),
    ...Array.from({ length: OFFERED_CONSTANTS }, (_, i) => algebra.ownConstant(i).symbol),
  ]);
  const handles = knowledge.frame.map((_, i) => ({ name: vocabulary.handle(i).name, arity: 0 }));
  return [...handles, ...[...symbols].map(({ name, arity }) => ({ name, arity }))];
}
