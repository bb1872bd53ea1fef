import { Arena, honestRun } from "../attacks/index.ts";
import { diagnostic, hasChoice, type Diagnostic, type Model } from "../language/index.ts";
import { anonymousNames, classify, stateOf, type PrivacySystem, type TwoPartySystem } from "../privacy/index.ts";
import { obstacleToLaws } from "../prover/index.ts";
import type { Property, ProtocolSummary, Reason, Run, VerifyOptions } from "../report/index.ts";
import { finish, type Range, type Theory } from "../terms/index.ts";
import { modelsFor, modelsKey } from "./claims.ts";
import { goalsOf } from "./goals.ts";
import { asksForPrivacy, isProtocol as readsAsProtocol, readSubject, type Subject } from "./subject.ts";
import type { PrivacyProperty, Task } from "./task.ts";

/** A property to decide. */
export interface Question extends Pick<Property, "kind" | "text" | "range"> {
  /** Its position among the goals, unless it is a privacy property. */
  readonly goal?: number;
  /** What rules a proof out from the start. */
  readonly obstacles: readonly Reason[];
  /** What rules the two conditions out, and so is a reason once the other routes have failed. */
  readonly outsideClass?: Reason;
}

/** All that is known of a model before any long computation, and the tasks that remain. Plain data. */
export interface Plan {
  readonly diagnostics: readonly Diagnostic[];
  readonly protocol?: ProtocolSummary;
  readonly questions: readonly Question[];
  readonly tasks: readonly Task[];
}

const NOTHING: Plan = { diagnostics: [], questions: [], tasks: [] };

export function planSubject(subject: Subject, options: VerifyOptions): Plan {
  const { model, diagnostics } = subject;
  if (model === undefined) return { ...NOTHING, diagnostics };
  const privacy =
    subject.privacy === undefined
      ? planWithoutPrivacy(subject, model, options)
      : planPrivacy(subject, subject.privacy, options);
  const goals = planGoals(subject, model);
  const all = [...diagnostics, ...privacy.diagnostics, ...goals.diagnostics];
  // A model with an error gets no verdict: a protocol that cannot run, say, would be "proved" private.
  if (all.some(isError)) return { ...NOTHING, diagnostics: all, protocol: privacy.protocol };
  const questions = [...privacy.questions, ...goals.questions];
  return {
    diagnostics: all,
    protocol: privacy.protocol,
    questions:
      model.aliceAndBob && goals.questions.length + privacy.questions.length > 1
        ? questions.sort((a, b) => a.range.start - b.range.start)
        : questions,
    tasks: [...privacy.tasks, ...goals.tasks],
  };
}

export function planVerification(text: string, options: VerifyOptions): Plan {
  return planSubject(readSubject(text, options), options);
}

function isError({ severity }: Diagnostic): boolean {
  return severity === "error";
}

function planWithoutPrivacy(subject: Subject, model: Model, options: VerifyOptions): Plan {
  const { mismatch, system } = subject;
  const range = mismatch?.range ?? model.process.range;
  const refuse = (message: string): Plan => ({
    ...NOTHING,
    diagnostics: [diagnostic("error", range, `${message} ${mismatch?.message ?? ""}`.trim())],
  });
  if (asksForPrivacy(model, options) || system !== undefined) return refuse("Privacy cannot be checked.");
  if (goalsOf(model, false).length === 0) {
    return refuse(
      options.as === "queries"
        ? "There is nothing to check: the model has no query and no choice."
        : "There is nothing to check: the model has no query, and privacy cannot be checked.",
    );
  }
  if (options.sequential === undefined && options.only === undefined && options.attacker !== "sessions") return NOTHING;
  const message =
    'The options for privacy have no effect, since it is not checked. To ask for it, add "query unlinkability."';
  return { ...NOTHING, diagnostics: [diagnostic("warning", model.process.range, message)] };
}

function planPrivacy(subject: Subject, privacy: PrivacySystem, options: VerifyOptions): Plan {
  const { theory, unsupported, system } = subject;
  const { model, identities, twoParty } = privacy;
  const [anonymous] = anonymousNames(privacy);
  const { range } = identities[0].block;
  const request = model.privacyRequests?.find(({ property }) => property === "anonymity");
  if (request !== undefined && anonymous === undefined) {
    const message =
      'Anonymity is about the identity names that begin with "id", and there is none. Write "! new id: t; …".';
    return { ...NOTHING, diagnostics: [diagnostic("error", request.range, message)] };
  }
  const properties: PrivacyProperty[] = anonymous === undefined ? ["unlinkability"] : ["unlinkability", "anonymity"];
  // In Alice-and-Bob notation, each property has a goal of its own.
  const goals = model.aliceAndBob && options.as === undefined ? (model.privacyRequests ?? []) : [];
  if (goals.length > 0 && goals.every(({ property }) => property === "anonymity")) properties.shift();
  const ask = (obstacles: readonly Reason[]): Question[] =>
    properties.map((kind) =>
      kind === "unlinkability"
        ? { kind, text: "Unlinkability", range, obstacles }
        : {
            kind,
            text: "Anonymity",
            range: (model.aliceAndBob && request?.range) ?? anonymous.range ?? range,
            obstacles,
          },
    );
  const outline = { ...NOTHING, protocol: system && summarise(system) };
  if (theory === undefined) return { ...outline, questions: ask(unsupported ? [unsupported] : []) };
  if (model.settings.attacker === "passive") {
    const message =
      'Unlinkability and anonymity are defined against an active attacker: remove "set attacker = passive".';
    const questions = ask([{ kind: "outside class", range, message }]);
    return { ...outline, questions, diagnostics: [diagnostic("warning", range, message)] };
  }
  const honest = twoParty && finish(honestRun(new Arena(privacy, theory)));
  const protocol = system && summarise(system, honest?.run);
  if (honest?.stuck !== undefined) return { ...NOTHING, protocol, diagnostics: [honest.stuck] };

  const { obstacles, diagnostics, outsideClass }: ClassCheck = twoParty
    ? checkClass(twoParty, theory, options)
    : {
        obstacles: [...(options.only ? [noConditions(range)] : []), ...lawObstacles(model, theory)],
        diagnostics: checkState(privacy, theory),
      };
  const tasks: Task[] = [];
  if (obstacles.length === 0) tasks.push(...properties.map((property): Task => ({ kind: "proof", property })));
  if (obstacles.length > 0 || options.only === undefined) {
    tasks.push(...properties.map((property): Task => ({ kind: "search", property })));
  }
  if (twoParty === undefined) tasks.push({ kind: "reach" });
  return {
    diagnostics: [...diagnostics, ...checkSequentialOption(subject, model, options)],
    protocol,
    questions: ask(obstacles).map((question) => ({ ...question, outsideClass })),
    tasks,
  };
}

function noConditions(range: Range): Reason {
  return { kind: "outside class", range, message: "The two conditions are about two roles that take turns." };
}

interface ClassCheck extends Pick<Question, "obstacles" | "outsideClass"> {
  readonly diagnostics: readonly Diagnostic[];
}

function checkClass(
  system: TwoPartySystem,
  theory: Theory,
  { idealisation = "given", keepGiven, only }: VerifyOptions,
): ClassCheck {
  const classified = classify(system, theory);
  const obstacles = lawObstacles(system.model, theory);
  if (classified.kind === "protocol") {
    // Its errors are about the idealisations in the file, which the other choices ignore.
    return {
      obstacles,
      diagnostics: classified.diagnostics.filter((one) => idealisation === "given" || keepGiven || !isError(one)),
    };
  }
  const { range, message } = classified;
  const note = diagnostic("note", range, `${message} The two conditions do not apply, so a direct proof is tried.`);
  const outsideClass = { kind: "outside class", range, message } as const;
  if (only === undefined) return { obstacles, outsideClass, diagnostics: [note] };
  const warning = `${message} The protocol is searched for attacks, but has no conditions to check.`;
  return {
    obstacles: [outsideClass, ...obstacles],
    diagnostics: [diagnostic("warning", range, warning)],
  };
}

function checkSequentialOption({ system }: Subject, model: Model, { sequential }: VerifyOptions): Diagnostic[] {
  if (system === undefined && sequential !== undefined && sequential !== "both") {
    const message = `The model has no ${sequential}: it is not a two-party protocol. To make a role sequential, use "repeat".`;
    return [diagnostic("warning", model.process.range, message)];
  }
  if (sequential === undefined || model.queries.length === 0) return [];
  const message = 'Queries are answered for the process as written. To make a role sequential for them, use "repeat".';
  return [diagnostic("note", model.queries[0].range, message)];
}

function checkState(privacy: PrivacySystem, theory: Theory): Diagnostic[] {
  const state = stateOf(privacy, theory);
  if (state === undefined || "cells" in state) return [];
  return [diagnostic("note", state.range, `${state.message} The proof for state does not apply.`)];
}

function lawObstacles(model: Model, theory: Theory | undefined): Reason[] {
  const obstacle = theory && obstacleToLaws(model, theory);
  return obstacle === undefined ? [] : [obstacle];
}

function summarise(system: TwoPartySystem, run?: Run): ProtocolSummary {
  const roles = [system.initiator, system.responder].map(({ party, name, sequential, identityNames, range }) => ({
    party,
    name,
    sequential,
    identityNames: identityNames.map((variable) => variable.written ?? variable.name),
    range,
  }));
  return { sharing: system.sharing, roles, honestRun: run };
}

function planGoals(subject: Subject, model: Model): Plan {
  const { unsupported } = subject;
  const isProtocol = readsAsProtocol(subject);
  const goals = goalsOf(model, isProtocol);
  const obstacles = unsupported === undefined ? lawObstacles(model, subject.theory) : [unsupported];
  const questions = goals.map((goal, position): Question => {
    if (goal.kind === "equivalence") {
      return {
        kind: goal.kind,
        text: "Observational equivalence",
        range: model.process.range,
        goal: position,
        obstacles,
      };
    }
    const kind = goal.kind === "weaksecret" ? goal.kind : "lemma" in goal ? "lemma" : "query";
    return { kind, text: goal.text, range: goal.range, goal: position, obstacles };
  });
  // Each kind has clauses of its own, so one whose saturation does not end holds up no other.
  const kinds = goals.map((goal) => (goal.kind === "weaksecret" ? goal.kind : modelsKey(goal)));
  const tasks = [...new Set(kinds)]
    .map((kind) => kinds.flatMap((other, position) => (other === kind ? [position] : [])))
    .filter((positions) => positions.length > 0 && unsupported === undefined)
    .map((positions): Task => ({ kind: "goals", goals: positions }));
  return { diagnostics: checkQueriesOnBiprocess(model, isProtocol), questions, tasks };
}

function checkQueriesOnBiprocess(model: Model, isProtocol: boolean): Diagnostic[] {
  const query = model.queries.find((one) => modelsKey(one) === "own" && !("lemma" in one));
  if (query === undefined) return [];
  const sides = modelsFor(query, model, isProtocol);
  if (sides.some(({ process }) => hasChoice(process))) {
    const message = "Queries are not supported in a model that has a pattern of the form choice[x, y].";
    return [diagnostic("error", query.range, message)];
  }
  if (sides.length === 1) return [];
  return [diagnostic("note", query.range, "The process has two sides. A query is proved only if it holds of both.")];
}
