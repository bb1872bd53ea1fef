import {
  expressionsAt,
  patternsOf,
  stepsOf,
  subexpressions,
  variablesBoundBy,
  type Model,
} from "../../language/index.ts";

/** The wanted identifier, or the first of `wanted_2`, `wanted_3` and so on that is free. It is then taken. */
export function unusedName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let n = 2; taken.has(name); n++) name = `${wanted}_${n}`;
  taken.add(name);
  return name;
}

/** The names of the model's symbols, and of the macros and variables of its process. */
export function identifiersOf({ signature, process }: Model): Set<string> {
  const identifiers = new Set(signature.symbols.map(({ name }) => name));
  for (const step of stepsOf(process)) {
    if (step.kind === "new") identifiers.add(step.variable.name);
    if (step.kind === "call") identifiers.add(step.name);
    const inner = subexpressions(expressionsAt(step)).flatMap((part) => (part.kind === "let" ? part.pattern : []));
    for (const { name } of [...patternsOf(step), ...inner].flatMap(variablesBoundBy)) identifiers.add(name);
  }
  return identifiers;
}
