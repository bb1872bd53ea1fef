import type { Script, VerifyOptions } from "../engine/report/index.ts";
import type { Assignment } from "./task.ts";

export const VIEWS = ["results", "roles", "honest", "idealisation", "attack", "play", "internals"] as const;
export type View = (typeof VIEWS)[number];

/** All that a link or a draft holds. It has no verdict: results are recomputed and runs replayed. */
export interface Scene {
  readonly name: string;
  readonly text: string;
  readonly options: VerifyOptions;
  readonly view: View;
  /** An index into the report's properties. Without one, a view picks the first that it has something to show for. */
  readonly property?: number;
  /** The step shown in the open chart, from 1. */
  readonly step?: number;
  /** The run played so far in Play. */
  readonly script?: Script;
  readonly assignment?: Assignment;
}

export function newScene(name: string, text: string): Scene {
  return { name, text, options: {}, view: "results" };
}

/** Seconds. */
export const LONGEST_TIME_LIMIT = 3600;
