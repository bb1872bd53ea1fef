import type { FunctionSymbol, Range } from "../../terms/index.ts";
import { figure } from "../limits.ts";
import { continuations, type Diagnostic, type Model, type Process } from "../model.ts";
import { Problems } from "../problems.ts";
import { Lines } from "../text/lines.ts";
import { LIMITS } from "./limits.ts";
import { AnBElaboration } from "./meaning/anb.ts";
import { Primitives } from "./meaning/primitives.ts";
import type { Protocol, Role } from "./meaning/protocol.ts";
import { ShortElaboration } from "./meaning/short.ts";
import { Claims } from "./models/claims.ts";
import { declareAssets } from "./models/intruder.ts";
import { privacyProcess } from "./models/privacyProcess.ts";
import { queryProcess } from "./models/queryProcess.ts";
import { RecipeReader } from "./recipes.ts";
import { rehearse, type Rehearsals } from "./roles/rehearsal.ts";
import { parseAnB } from "./syntax/anb.ts";
import type { Form } from "./syntax/recognition.ts";
import { parseShort } from "./syntax/short.ts";
import { tokenise, type Token } from "./syntax/tokens.ts";
import type { ProtocolSyntax } from "./syntax/tree.ts";

/** What each stage made of a text, as far as reading got. */
export interface Compilation {
  readonly tokens: readonly Token[];
  readonly syntax?: ProtocolSyntax;
  readonly protocol?: Protocol;
  readonly rehearsals?: Rehearsals;
  /** Absent exactly when one of the diagnostics is an error. */
  readonly model?: Model;
  readonly diagnostics: Diagnostic[];
}

/** Reads a text in Alice-and-Bob notation to a model or to at least one error. It never throws on account of the text. */
export function compile(text: string, form: Form): Compilation {
  const problems = new Problems();
  const stage = <T>(run: () => T): T | undefined => (problems.hasErrors ? undefined : problems.attempt(run));
  if (text.length > LIMITS.characters)
    problems.error(
      new Lines("").range(0, 0),
      `The text is too large: the limit is ${figure(LIMITS.characters)} characters.`,
    );
  const tokens = stage(() => tokenise(text)) ?? [];
  if (tokens.length > LIMITS.tokens + 1)
    problems.error(
      tokens[LIMITS.tokens].range,
      `The protocol is too long: the limit is ${figure(LIMITS.tokens)} words and marks.`,
    );
  const syntax = stage(() => (form === "AnB" ? parseAnB : parseShort)(text, tokens, problems));
  const protocol = syntax && stage(() => elaborate(syntax, tokens, problems));
  const rehearsals = protocol && stage(() => rehearse(protocol, problems));
  const model = protocol && rehearsals && stage(() => buildModel(protocol, rehearsals, problems));
  return {
    tokens,
    syntax,
    protocol,
    rehearsals,
    model: problems.hasErrors ? undefined : model,
    diagnostics: problems.list(),
  };
}

function elaborate(syntax: ProtocolSyntax, tokens: readonly Token[], problems: Problems): Protocol {
  for (const [what, items] of [
    ["messages", syntax.steps],
    ["goals", syntax.goals],
  ] as const) {
    const excess = items.at(LIMITS[what]);
    if (excess !== undefined)
      problems.abandon(excess.range, `There are too many ${what}: the limit is ${LIMITS[what]}.`);
  }
  const words = new Set(tokens.flatMap(({ kind, text }) => (kind === "word" ? [text] : [])));
  const primitives = new Primitives(syntax.form, words, syntax.steps[0].range);
  return (
    syntax.form === "AnB"
      ? new AnBElaboration(syntax, primitives, problems)
      : new ShortElaboration(syntax, primitives, problems)
  ).elaborate();
}

/** Secrecy and authentication are about one process, and privacy about another. They have one signature. */
function buildModel(protocol: Protocol, rehearsals: Rehearsals, problems: Problems): Model | undefined {
  const { primitives, goals } = protocol;
  const privacyRequests = goals.flatMap(({ kind, range, text }) =>
    kind === "query" ? [] : [{ property: kind, range, text }],
  );
  const hasQueries = goals.length > privacyRequests.length;
  const claims = new Claims(protocol, rehearsals, problems);
  if (problems.hasErrors) return undefined;
  const assets = hasQueries || protocol.form === "AnB" ? declareAssets(protocol) : [];
  const channelOf = ({ agent }: Role): FunctionSymbol => primitives.channel(`c${agent.name}`);
  const common = {
    signature: primitives.signature,
    types: [],
    equations: primitives.equations,
    assumptions: [],
    settings: { ignoreTypes: true, attacker: "active" },
  } as const;
  const notation: NonNullable<Model["aliceAndBob"]> = {
    readRecipe: (text, resolve, found) => new RecipeReader(primitives, assets, resolve, found).read(text),
  };

  const wantsPrivacy = !hasQueries || privacyRequests.length > 0;
  const scratch = wantsPrivacy ? problems : new Problems();
  const identities = scratch.attempt(() => privacyProcess(protocol, rehearsals, assets, channelOf, scratch));
  if (identities === undefined && wantsPrivacy && !problems.hasErrors)
    problems.error(...withoutIdentity(protocol, privacyRequests.at(0)?.range));
  const privacyModel = identities && {
    ...common,
    process: identities,
    queries: [],
    privacyRequests,
    aliceAndBob: notation,
  };
  if (identities !== undefined) checkLength(identities, problems);
  if (!hasQueries) return privacyModel;
  const process = queryProcess(protocol, rehearsals, claims, assets, channelOf, problems);
  checkLength(process, problems);
  return { ...common, process, queries: claims.queries, privacyRequests, aliceAndBob: { ...notation, privacyModel } };
}

function withoutIdentity({ form, roles, range }: Protocol, asked: Range | undefined): [Range, string] {
  const [first, second] = roles.map(({ agent }) => agent.name);
  const holding =
    form === "short"
      ? `a line such as "${first}, ${second} share k", and use k in a message`
      : "a key such as sk(A, B) to the knowledge, and use it";
  if (asked !== undefined)
    return [asked, `No message depends on who runs the protocol, so there is nobody to trace. Add ${holding}.`];
  return [
    range,
    `There is nothing to check. Add a goal, such as "${second} authenticates ${first} on …". For unlinkability, add ${holding}.`,
  ];
}

function checkLength(process: Process, problems: Problems): void {
  for (const stack = [{ step: process, depth: 1 }]; stack.length > 0;) {
    const { step, depth } = stack.pop() as (typeof stack)[number];
    if (depth > LIMITS.processDepth)
      problems.abandon(
        step.range,
        `This role is too long: the limit is ${LIMITS.processDepth} messages, new names and checks.`,
      );
    stack.push(...continuations(step).map((next) => ({ step: next, depth: depth + 1 })));
  }
}
