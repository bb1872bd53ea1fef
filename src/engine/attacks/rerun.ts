import { Execution, type Agent, type Move } from "../privacy/index.ts";
import type { Knowledge, Recipe } from "../runtime/index.ts";
import { substitute, variablesOf, type Substitution } from "../terms/index.ts";

/**
 * Makes some of an execution's moves again, in the order given, if they can be made. Sessions, identities and
 * handles are numbered afresh.
 */
export function rerun(original: Execution, moves: readonly Move[]): Execution | undefined {
  const { stage } = original;
  const { vocabulary } = stage.algebra;
  const outputs = original.moves.filter(({ recipe }) => recipe === undefined);
  const sessions = [...new Set(moves.map(({ session }) => session))];
  const handles: Substitution = new Map();
  let kept = stage.emptyKnowledge;
  let execution: Execution | undefined = agentsOf(original, sessions).reduce(
    (started, agent) => started.start(agent),
    Execution.empty(stage),
  );
  for (const move of moves) {
    const session = sessions.indexOf(move.session);
    if (move.recipe === undefined) {
      handles.set(vocabulary.handle(outputs.indexOf(move)), vocabulary.handle(kept.frame.length));
      kept = kept.extend(move.message);
      execution = execution.send(session);
    } else execution = execution.receive(session, rewrite(move.recipe, move.message, handles, kept));
    if (execution === undefined) return undefined;
  }
  return execution;
}

function agentsOf({ sessions, stage }: Execution, chosen: readonly number[]): Agent[] {
  const agents = chosen.map((index) => sessions[index]);
  const isNamed = ({ party }: Agent): boolean => stage.system[party].identityNames.length > 0;
  const identities = [...new Set(agents.filter(isNamed).map(({ identity }) => identity))];
  return agents.map((agent) => {
    const { party, identity, known } = agent;
    return isNamed(agent) ? { party, identity: identities.indexOf(identity), known } : { party, identity: 0 };
  });
}

/** If the recipe uses an output that is left out, the attacker finds another, or puts a constant in its place. */
function rewrite(recipe: Recipe, message: Move["message"], handles: Substitution, kept: Knowledge): Recipe {
  const lost = variablesOf([recipe]).filter((handle) => !handles.has(handle));
  const constants = lost.map((handle) => [handle, kept.algebra.ownConstant(0)] as const);
  const other = lost.length > 0 ? kept.recipeFor(message) : undefined;
  return other ?? substitute(recipe, new Map([...handles, ...constants]));
}
