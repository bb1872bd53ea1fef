import { Field, InvalidField, isOfTwoParties, readScript } from "../engine/report/index.ts";
import type { VerifyOptions } from "../engine/report/index.ts";
import { GOALS, type Assignment } from "./task.ts";
import { LONGEST_TIME_LIMIT, VIEWS, type Scene } from "./scene.ts";

/** The latest version of links and drafts. This release reads every version up to it. */
export const FORMAT = 2;

const MOST_LIBRARIES = 32;
const MOST_HINTS = 100;
const LARGEST_INDEX = 1_000_000;

export type Restored =
  | { readonly kind: "scene"; readonly scene: Scene }
  | { readonly kind: "newer" }
  | { readonly kind: "invalid"; readonly field: string };

/**
 * The oldest format that holds all of the scene. An older release drops the fields that it does not know, so it must
 * refuse a scene that would then mean something else, and it can still open any other.
 */
export function formatOf({ options, script, assignment, view }: Scene): number {
  const goal = assignment?.kind === "task" ? assignment.task.goal : undefined;
  if (options.libraries?.length) return 2;
  if (view === "roles" || goal === "break" || goal === "tell apart") return 2;
  return options.attacker === "sessions" || (script !== undefined && !isOfTwoParties(script)) ? 2 : 1;
}

/** The fields are listed one by one, so that nothing else can ever be stored or shared by accident. */
export function storeScene(scene: Scene): string {
  const { name, text, options, view, property, step, script, assignment } = scene;
  const { timeout, idealisation, as, attacker } = options;
  const libraries = options.libraries?.map((library) => ({ name: library.name, text: library.text }));
  return JSON.stringify({
    format: formatOf(scene),
    name,
    text,
    options: { timeout, idealisation, as, attacker, libraries },
    view,
    property,
    step,
    script,
    assignment,
  });
}

/** The one way in for links and drafts. Every field is checked and copied; fields it does not know are dropped. */
export function restoreScene(json: string): Restored {
  try {
    const stored = new Field(JSON.parse(json), "the content");
    if (stored.get("format").integer(1, Infinity) > FORMAT) return { kind: "newer" };
    return { kind: "scene", scene: readScene(stored) };
  } catch (error) {
    if (error instanceof InvalidField) return { kind: "invalid", field: error.message };
    if (error instanceof SyntaxError || error instanceof RangeError) return { kind: "invalid", field: "the content" };
    throw error;
  }
}

function readScene(stored: Field): Scene {
  return {
    name: stored.get("name").string(),
    text: stored.get("text").string(),
    options: readOptions(stored.get("options")),
    view: stored.get("view").oneOf(VIEWS),
    property: stored.get("property").optional((property) => property.integer(0, LARGEST_INDEX)),
    step: stored.get("step").optional((step) => step.integer(0, LARGEST_INDEX)),
    script: stored.get("script").optional(readScript),
    assignment: stored.get("assignment").optional(readAssignment),
  };
}

/** Only options that the page shows: a link must not be able to change a verdict unseen. */
function readOptions(options: Field): VerifyOptions {
  const kinds = ["automatic", "given", "semantic", "quasi-syntactic", "syntactic", "observable"] as const;
  return {
    timeout: options.get("timeout").optional((seconds) => seconds.integer(1, LONGEST_TIME_LIMIT)),
    idealisation: options.get("idealisation").optional((kind) => kind.oneOf(kinds)),
    as: options.get("as").optional((reading) => reading.oneOf(["privacy", "queries"])),
    attacker: options.get("attacker").optional((attacker) => attacker.oneOf(["channels", "sessions"])),
    libraries: options.get("libraries").optional((libraries) =>
      libraries.list(MOST_LIBRARIES, (library) => ({
        name: library.get("name").string(),
        text: library.get("text").string(),
      })),
    ),
  };
}

function readAssignment(assignment: Field): Assignment {
  const kind = assignment.get("kind").oneOf(["lesson", "task"]);
  if (kind === "lesson") return { kind, id: assignment.get("id").string() };
  const task = assignment.get("task");
  return {
    kind,
    task: {
      goal: task.get("goal").oneOf(GOALS),
      title: task.get("title").string(),
      statement: task.get("statement").string(),
      hints: task.get("hints").list(MOST_HINTS, (hint) => hint.string()),
      model: task.get("model").string(),
    },
  };
}
