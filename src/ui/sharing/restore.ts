import type { Script, VerifyOptions } from "../../engine/report/index.ts";
import { GOALS, type Assignment } from "../lessons/task.ts";
import { LONGEST_TIME_LIMIT, VIEWS, type Scene } from "../workspace/scene.ts";

/** The latest version of links and drafts. This release reads every version up to it. */
export const FORMAT = 2;

const MOST_SESSIONS = 256;
const MOST_MOVES = 4096;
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
export function formatOf({ options }: Scene): number {
  return options.attacker === "sessions" ? 2 : 1;
}

/** The fields are listed one by one, so that nothing else can ever be stored or shared by accident. */
export function storeScene(scene: Scene): string {
  const { name, text, options, view, property, step, script, assignment } = scene;
  const { timeout, idealisation, as, attacker } = options;
  return JSON.stringify({
    format: formatOf(scene),
    name,
    text,
    options: { timeout, idealisation, as, attacker },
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
  };
}

function readScript(script: Field): Script {
  const sessions = script.get("sessions").list(MOST_SESSIONS, (session) => ({
    party: session.get("party").oneOf(["initiator", "responder"]),
    identity: session.get("identity").integer(0, LARGEST_INDEX),
    known: session.get("known").optional((known) => known.oneOf([true, false])),
  }));
  const moves = script.get("moves").list(MOST_MOVES, (move) => ({
    session: move.get("session").integer(0, sessions.length - 1),
    recipe: move.get("recipe").optional((recipe) => recipe.string()),
  }));
  return { sessions, moves };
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

class InvalidField extends Error {}

/** A value of unknown shape. Reading it as what it is not throws, with its name. */
class Field {
  constructor(
    private readonly value: unknown,
    private readonly name: string,
  ) {}

  get(key: string): Field {
    if (typeof this.value !== "object" || this.value === null || Array.isArray(this.value)) this.refuse();
    return new Field(Reflect.get(this.value, key), `the field “${key}”`);
  }

  optional<T>(read: (field: Field) => T): T | undefined {
    return this.value === undefined ? undefined : read(this);
  }

  string(): string {
    return typeof this.value === "string" ? this.value : this.refuse();
  }

  integer(least: number, most: number): number {
    const { value } = this;
    return typeof value === "number" && Number.isInteger(value) && value >= least && value <= most
      ? value
      : this.refuse();
  }

  oneOf<const T>(choices: readonly T[]): T {
    return choices.find((choice) => choice === this.value) ?? this.refuse();
  }

  list<T>(longest: number, read: (item: Field) => T): T[] {
    if (!Array.isArray(this.value) || this.value.length > longest) this.refuse();
    return this.value.map((item) => read(new Field(item, this.name)));
  }

  private refuse(): never {
    throw new InvalidField(this.name);
  }
}
