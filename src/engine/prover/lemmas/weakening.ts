import type { Conclusion } from "../../language/index.ts";
import type { Unknown } from "../goals/queries.ts";

const TRUE: Conclusion = { kind: "and", parts: [] };

/** What follows from a conclusion and can be put into a clause: no injectivity, and of order only who is the same. */
export function weakened(conclusion: Conclusion, unknowns: readonly Unknown[]): Conclusion {
  switch (conclusion.kind) {
    case "and":
    case "or":
      return { ...conclusion, parts: conclusion.parts.map((part) => weakened(part, unknowns)) };
    case "nested":
      return weakened({ kind: "and", parts: [{ kind: "fact", fact: conclusion.fact }, conclusion.before] }, unknowns);
    case "fact":
      return { kind: "fact", fact: { ...conclusion.fact, at: undefined } };
    case "order": {
      const { relation, left, right } = conclusion;
      if (relation === "<=" || !unknowns.includes(left) || !unknowns.includes(right)) return TRUE;
      return { ...conclusion, relation: relation === "=" ? "=" : "<>" };
    }
    default:
      return conclusion;
  }
}
