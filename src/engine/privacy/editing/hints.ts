import {
  printExpression,
  printModel,
  readModel,
  withContinuations,
  type Model,
  type Process,
} from "../../language/index.ts";
import { compileTheory } from "../../terms/index.ts";
import { classify } from "../class/classify.ts";
import { createNames } from "../export/roles.ts";
import { idealisations } from "../idealisation/idealisations.ts";
import { outline } from "../idealisation/outline.ts";
import type { Idealisation, Protocol } from "../protocol.ts";
import { realHalf } from "../system/expressions.ts";
import { recogniseSystem } from "../system/recognise.ts";
import { planHints, type PlannedHint } from "./hintPlan.ts";
import { MacroScopes } from "./macroScopes.ts";
import { insertion, Source, type Edit } from "./source.ts";

/**
 * The text from which the protocol was read, with the idealisation written into its outputs as `choice[real, ideal]`.
 * The result is read back to check that it gives that idealisation. If an edit in place does not, as when one macro
 * sends two messages that need different terms, the macros are expanded. Throws if that fails too.
 */
export function writeIdealisation(text: string, protocol: Protocol, idealisation: Idealisation): string {
  const { model } = protocol.system;
  if (model.aliceAndBob !== undefined)
    throw new Error("An idealisation can be written only into a model in the pi calculus.");
  const plans = planHints(protocol, idealisation);
  if (plans.length === 0) return text;
  const wanted = outline(idealisation, protocol);
  for (const write of [editInPlace, expandMacros]) {
    const result = write(text, model, plans);
    if (givenOutline(result) === wanted) return result;
  }
  throw new Error("This idealisation cannot be written into the model.");
}

function editInPlace(text: string, model: Model, plans: readonly PlannedHint[]): string {
  const source = new Source(text);
  const scopes = new MacroScopes(model, (step) => plans.find(({ output }) => output === step)?.creates ?? []);
  const edits = plans.flatMap(({ output, path, written, ideal, creates }): Edit[] => {
    const hint = printExpression(scopes.localise(ideal, [...path, output]));
    const message =
      written.kind === "choice"
        ? [{ ...written.right.range, text: hint }]
        : [insertion(written.range.start, "choice["), insertion(written.range.end, `, ${hint}]`)];
    if (creates.length === 0) return message;
    const { start, end } = output.range;
    const margin = /^[ \t]*$/.exec(text.slice(start - output.range.column + 1, start))?.[0];
    const names = creates
      .map(({ name, type }) => `new ${name}: ${type};${margin === undefined ? " " : `\n${margin}`}`)
      .join("");
    // A `new` would reach over a `|` that the output alone does not.
    if (source.after(output.range)?.text !== "|") return [insertion(start, names), ...message];
    return [insertion(start, `(${names}`), ...message, insertion(end, ")")];
  });
  // A macro that is called twice asks for the same edits twice.
  const distinct = new Map([...edits, ...scopes.edits(source)].map((edit) => [`${edit.start} ${edit.text}`, edit]));
  return source.edited([...distinct.values()]);
}

function expandMacros(text: string, model: Model, plans: readonly PlannedHint[]): string {
  const rewrite = (step: Process): Process => {
    const plan = plans.find(({ output }) => output === step);
    const rewritten = withContinuations(step, rewrite);
    if (plan === undefined || rewritten.kind !== "output") return rewritten;
    const { written, ideal, creates } = plan;
    const message = { kind: "choice", left: realHalf(written), right: ideal, range: written.range } as const;
    return createNames(creates, { ...rewritten, message });
  };
  const original = text.replaceAll("(*", "{*").replaceAll("*)", "*}");
  return (
    `${printModel({ ...model, process: rewrite(model.process) })}\n` +
    `(* The macros were expanded to make room for the idealisation. The model was:\n\n${original}\n*)\n`
  );
}

function givenOutline(text: string): string | undefined {
  const { model } = readModel(text);
  const system = model && recogniseSystem(model).system;
  const compiled = model && compileTheory(model.signature, model.equations);
  if (system === undefined || compiled?.kind !== "theory") return undefined;
  const classified = classify(system, compiled.theory);
  if (classified.kind !== "protocol") return undefined;
  const [first] = idealisations(classified.protocol, compiled.theory, "given");
  return first.kind === "given" ? outline(first, classified.protocol) : undefined;
}
