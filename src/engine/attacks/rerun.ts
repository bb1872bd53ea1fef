import { Execution, type Move } from "../privacy/index.ts";
import { substitute, variablesOf, type Substitution } from "../terms/index.ts";

/**
 * Makes some of an execution's moves again, in the order given, if they can be made. Sessions, identities and
 * handles are numbered afresh. A handle whose output is left out gives way to a constant.
 */
export function rerun(original: Execution, moves: readonly Move[]): Execution | undefined {
  const { stage } = original;
  const { algebra } = stage;
  const outputs = original.moves.filter(({ recipe }) => recipe === undefined);
  const handles: Substitution = new Map();
  const sessions: number[] = [];
  const identities: number[] = [];
  let execution: Execution | undefined = Execution.empty(stage);
  for (const move of moves) {
    if (!sessions.includes(move.session)) {
      const { party, identity, known } = original.sessions[move.session];
      const named = stage.system[party].identityNames.length > 0;
      if (named && !identities.includes(identity)) identities.push(identity);
      execution = execution.start(
        named ? { party, identity: identities.indexOf(identity), known } : { party, identity: 0 },
      );
      sessions.push(move.session);
    }
    const session = sessions.indexOf(move.session);
    if (move.recipe === undefined) {
      const { vocabulary } = algebra;
      handles.set(vocabulary.handle(outputs.indexOf(move)), vocabulary.handle(execution.knowledge.frame.length));
      execution = execution.send(session);
    } else {
      const renaming = variablesOf([move.recipe]).map(
        (old) => [old, handles.get(old) ?? algebra.ownConstant(0)] as const,
      );
      execution = execution.receive(session, substitute(move.recipe, new Map(renaming)));
    }
    if (execution === undefined) return undefined;
  }
  return execution;
}
