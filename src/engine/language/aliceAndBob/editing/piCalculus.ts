import { subterms, variablesOf, type Equation, type Variable } from "../../../terms/index.ts";
import type { Model, Process } from "../../model.ts";
import { printModel } from "../../printing/model.ts";
import { Naming } from "../../printing/naming.ts";
import { processLines } from "../../printing/processes.ts";
import { expressionsAt, stepsOf } from "../../traversal.ts";
import type { Protocol } from "../meaning/protocol.ts";
import { nil } from "../models/processes.ts";
import { variablesIn } from "../roles/guards.ts";

/** One of the two processes of a protocol, as a text that Sosie reads back. */
export interface PiModel {
  readonly purpose: "queries" | "privacy";
  readonly text: string;
  /** The same, as near as ProVerif 2.05 can read it. Absent if it has xor. */
  readonly forProVerif?: string;
}

const PREAMBLES = {
  queries: `Secrecy and authentication. The attacker starts each
   session by naming its agents, and may take any role
   that is not trusted. The "stolen" rules give him the
   keys of those roles under his own name.`,
  privacy: `Privacy. Each copy under the outer "!" is one
   identity, and each copy under an inner "!" is one of
   its sessions.`,
};

export function piModelsOf(protocol: Protocol, model: Model): PiModel[] {
  const hasQueries = model.queries.length > 0;
  const privacy = hasQueries ? (model.privacyRequests?.length ? model.aliceAndBob?.privacyModel : undefined) : model;
  return [
    ...(hasQueries ? [piModel(protocol, model, "queries")] : []),
    ...(privacy ? [piModel(protocol, privacy, "privacy")] : []),
  ];
}

function piModel(protocol: Protocol, whole: Model, purpose: PiModel["purpose"]): PiModel {
  // With no query, a process that has identities is checked for privacy without asking.
  const model = { ...whole, privacyRequests: [] };
  const text = withMacros(model, [PREAMBLES[purpose]]);
  if (model.signature.xor !== undefined) return { purpose, text };
  const notes = [PREAMBLES[purpose]];
  if (protocol.primitives.power !== undefined)
    notes.push("Exponents commute on the protocol's own bases only:\n   ProVerif cannot read the whole law.");
  if (protocol.roles.some(({ isSequential }) => isSequential)) notes.push("Sequential sessions are made concurrent.");
  const forProVerif = withMacros({ ...model, equations: onFixedBases(protocol) }, notes).replace(/\brepeat /g, "! ");
  return { purpose, text, forProVerif };
}

function onFixedBases({ primitives, messages, exchanges, agents }: Protocol): Equation[] {
  const { power } = primitives;
  const equations = primitives.equations.filter(({ left }) => left.kind === "variable" || left.symbol !== power);
  if (power === undefined) return equations;
  const terms = [...exchanges.map(({ message }) => message.term), ...agents.flatMap(({ knowledge }) => knowledge)];
  const towers = terms.flatMap((term) => [...subterms(term)]).map((term) => messages.tower(term));
  const bases = new Set(towers.filter(({ exponents }) => exponents.length > 0).map(({ base }) => base));
  for (const base of bases)
    if (base.kind === "application" && variablesOf([base]).length === 0) primitives.commute(power, base, equations);
  return equations;
}

/** As `printModel` writes it, but with a macro for each role and the goals as comments. */
function withMacros(model: Model, notes: readonly string[]): string {
  const printed = printModel(model);
  const goals = model.queries.map(({ text, partOf }) =>
    partOf === undefined ? `(* ${text.replace(/\(\*/g, "( *").replace(/\*\)/g, "* )").replaceAll('"', "'")} *)\n` : "",
  );
  const declarations = printed
    .slice(0, printed.lastIndexOf("\nprocess\n"))
    .replace(/^(?=query |weaksecret )/gm, () => goals.shift() ?? "");
  const naming = new Naming(model);
  const macros: string[] = [];
  const outline = (step: Process, scope: readonly Variable[], indent: string): string[] => {
    if (step.kind === "call") {
      const used = variablesIn(stepsOf(step).flatMap(expressionsAt));
      const parameters = scope.filter((variable) => used.has(variable)).map((variable) => naming.variable(variable));
      const name = naming.unused(naming.binderTypes.has(step.name) ? `role${step.name}` : step.name);
      const list = (items: readonly string[]): string => (items.length === 0 ? "" : `(${items.join(", ")})`);
      const body = processLines(step.next, naming, "  ").join("\n");
      macros.push(`let ${name}${list(parameters.map((parameter) => `${parameter}: bitstring`))} =\n${body}.\n`);
      return [indent + name + list(parameters)];
    }
    if (step.kind === "replicate") {
      const [first, ...rest] = outline(step.next, scope, `${indent}  `);
      const bang = step.sequential ? "repeat" : "!";
      return rest.length === 0
        ? [`${indent}(${bang} ${first.trim()})`]
        : [`${indent}(${bang} (`, first, ...rest, `${indent}))`];
    }
    if (step.kind === "parallel") {
      const branches = step.branches.map((branch) => outline(branch, scope, indent));
      return branches.flatMap((lines, i) =>
        i === branches.length - 1 ? lines : [...lines.slice(0, -1), `${lines.at(-1)} |`],
      );
    }
    if (!("next" in step)) return processLines(step, naming, indent);
    const [head] = processLines({ ...step, next: nil(step.range) }, naming, indent);
    return [`${head};`, ...outline(step.next, step.kind === "new" ? [...scope, step.variable] : scope, indent)];
  };
  const main = outline(model.process, [], "  ");
  return [...notes.map((note) => `(* ${note} *)\n`), declarations, ...macros, `process\n${main.join("\n")}\n`].join(
    "\n",
  );
}
