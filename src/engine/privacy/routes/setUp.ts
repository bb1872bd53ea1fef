import {
  define,
  replacing,
  stepsOf,
  withContinuations,
  Writer,
  type Expression,
  type Model,
  type Process,
} from "../../language/index.ts";
import type { ProverCounts } from "../../report/index.ts";
import { subterms, type Term, type Theory, type Variable, type Work } from "../../terms/index.ts";
import { classify } from "../class/classify.ts";
import { idealisations } from "../idealisation/idealisations.ts";
import { privacySystem, type PrivacySystem } from "../identities/system.ts";
import { provePrivacy } from "../proof/proof.ts";
import { termOf } from "../system/expressions.ts";
import { recogniseSystem } from "../system/recognise.ts";

export interface SetUpSettings {
  readonly property: "unlinkability" | "anonymity";
  readonly attacker?: "channels" | "sessions";
  readonly counts: ProverCounts;
  /** Whether the two roles complete a run when nobody interferes. */
  readonly runsHonestly: (system: PrivacySystem) => Work<boolean>;
}

/**
 * The paper's theorem for two roles that follow some public outputs. It holds for any signature, so each output becomes
 * a public function that gives the same message at any time, and the names above the roles become private constants.
 * The attacker only gains by that. It adds those symbols to the signature, where nothing else mentions them.
 */
export function* proveAfterSetUp(original: PrivacySystem, theory: Theory, settings: SetUpSettings): Work<boolean> {
  const { process, published } = withoutSetUp(original.model);
  if (published.length === 0) return false;
  const model = { ...original.model, process };
  const { system, diagnostics } = recogniseSystem(model);
  // A warning means that two roles are read otherwise than they are written. So are two threads of one session.
  if (system === undefined || system.unfaithful !== undefined || diagnostics.length > 0) return false;
  const forks = original.identities.some(({ roles }) => roles.flatMap(stepsOf).some(({ kind }) => kind === "parallel"));
  if (forks && settings.attacker === "sessions") return false;
  const [privacy, classified] = [privacySystem(model, system), classify(system, theory)];
  if ("message" in privacy || classified.kind !== "protocol") return false;
  for (const result of published) {
    const argumentTypes = ["bitstring"];
    const resultType = result.kind === "variable" ? result.type : result.symbol.resultType;
    const symbol = model.signature.declare({ name: "published", kind: "destructor", argumentTypes, resultType });
    symbol.rules.push([{ args: [model.signature.variable("any")], result }]);
  }
  if (!(yield* settings.runsHonestly(privacy))) return false;
  const { protocol } = classified;
  const anonymous = settings.property === "anonymity";
  const candidates = idealisations(protocol, theory, "automatic");
  return (yield* provePrivacy(protocol, theory, { anonymous, idealisations: candidates, counts: settings.counts }))
    .proved;
}

/** The process without the outputs that it makes above every replication, input and test, and their messages. */
function withoutSetUp({ process, signature }: Model): { process: Process; published: Term[] } {
  const published: Term[] = [];
  const values = new Map<Variable, Expression>();
  const inline = replacing(values);
  const constant = (expression: Expression): Term | undefined => {
    const term = termOf(inline(expression));
    const parts = term === undefined ? [] : [...subterms(term)];
    return parts.every((part) => part.kind === "application" && part.symbol.kind !== "destructor") ? term : undefined;
  };
  const rewrite = (step: Process): Process => {
    if (step.kind === "parallel" || step.kind === "call") return withContinuations(step, rewrite);
    if (step.kind === "new") {
      const { name, type: resultType } = step.variable;
      const value = new Writer(step.range).apply(signature.fresh({ name, kind: "name", resultType, isPrivate: true }));
      values.set(step.variable, value);
      return define(step.variable, value, rewrite(step.next));
    }
    if (step.kind === "let" && step.pattern.kind === "bind" && constant(step.value) !== undefined) {
      values.set(step.pattern.variable, inline(step.value));
      return { ...step, next: rewrite(step.next) };
    }
    if (step.kind !== "output") return step;
    const [channel, message] = [constant(step.channel), constant(step.message)];
    const isPublic = channel?.kind === "application" && channel.args.length === 0 && !channel.symbol.isPrivate;
    if (!isPublic || message === undefined) return step;
    published.push(message);
    return rewrite(step.next);
  };
  return { process: rewrite(process), published };
}
