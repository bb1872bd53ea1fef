import type { Process } from "../../language/index.ts";
import type { Derivation, Inference } from "../../prover/index.ts";
import type { DerivationGraph } from "../../report/index.ts";

const STEPS: Partial<Record<Process["kind"], string>> = {
  output: "a process sends it",
  input: "a process waits for a message",
  event: "a process records the event",
  insert: "a process inserts the row",
};

/** The derivation as plain data, its conclusion last. A subderivation that is used twice appears once. */
export function derivationGraph(goal: Derivation): DerivationGraph {
  const nodes: DerivationGraph["nodes"][number][] = [];
  const indices = new Map<Derivation | string, number>();
  const add = (derivation: Derivation): number => {
    const { inference } = derivation;
    const key = inference.kind === "own value" ? derivation.text : derivation;
    let index = indices.get(key);
    if (index === undefined) {
      const text =
        inference.kind === "goal" ? derivation.premises.map((one) => one.text).join(" && ") : derivation.text;
      const premises = [...new Set(derivation.premises.map(add))];
      const range = inference.kind === "process" ? inference.path.at(-1)?.node.range : undefined;
      index = nodes.push({ fact: text, rule: ruleName(inference), ...(range && { range }), premises }) - 1;
      indices.set(key, index);
    }
    return index;
  };
  add(goal.inference.kind === "goal" && goal.premises.length === 1 ? goal.premises[0] : goal);
  return { nodes };
}

function ruleName(inference: Inference): string {
  switch (inference.kind) {
    case "process":
      return STEPS[inference.path.at(-1)?.node.kind ?? "nil"] ?? "a process gets this far";
    case "apply":
      if (inference.symbol.kind === "tuple") return "the attacker builds a tuple";
      return `the attacker ${inference.symbol.arity === 0 ? "knows" : "applies"} ${inference.symbol.name}`;
    case "project":
      return `the attacker takes part ${inference.index + 1} of ${inference.symbol.name || "a tuple"}`;
    case "own value":
      return "the attacker makes up a value";
    case "listen":
      return "the attacker listens on a channel that he knows";
    case "send":
      return "the attacker sends on a channel that he knows";
    case "next phase":
      return "it carries over to the next phase";
    case "guess":
      return "the attacker guesses the secret";
    case "compare":
      return "the attacker compares two messages";
    case "test":
      return `the attacker tries ${inference.symbol.name || "to take a tuple apart"}`;
    case "goal":
      return "together, these are what the query asks about";
  }
}
