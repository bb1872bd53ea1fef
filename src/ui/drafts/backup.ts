import type { Progress } from "../lessons/progress.ts";
import { restoreScene } from "../../scenes/restore.ts";
import type { Draft, Shelf } from "./shelf.ts";

const BACKUP_FORMAT = 1;

/** All that a browser holds for its reader. */
export interface Backup {
  readonly drafts: readonly Draft[];
  readonly lessons: Progress;
}

/** A draft that this release cannot read is saved as it is, and marked, so that it does not pass for damage. */
export function writeBackup({ drafts, lessons }: Backup): string {
  const entries = drafts.map(({ id, savedAt, json, scene }) =>
    scene ? { id, savedAt, scene: JSON.parse(json) as unknown } : { id, savedAt, unreadable: json },
  );
  return JSON.stringify({ sosie: "backup", format: BACKUP_FORMAT, drafts: entries, lessons }, undefined, 1);
}

export function looksLikeBackup(opening: string): boolean {
  return /^\s*\{\s*"sosie"\s*:\s*"backup"/.test(opening);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isCount(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value < 1e15;
}

/** Checks the whole file, and throws an error in plain words at its first fault. */
export function readBackup(text: string): Backup {
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    if (looksLikeBackup(text)) throw new Error("It is cut short or damaged.");
  }
  if (!isRecord(stored) || stored.sosie !== "backup") throw new Error("It is not a file of saved drafts.");
  const { format, drafts, lessons } = stored;
  if (isCount(format) && format > BACKUP_FORMAT) throw new Error("It was saved by a newer version of Sosie.");
  if (format !== BACKUP_FORMAT || !Array.isArray(drafts)) throw new Error("Its list of drafts is damaged.");
  if (!isRecord(lessons) || !Object.values(lessons).every(isCount)) throw new Error("Its lesson progress is damaged.");
  return { drafts: drafts.map(readDraft), lessons: lessons as Progress };
}

function readDraft(entry: unknown, index: number): Draft {
  const damage = (what: string): Error => new Error(`Draft ${index + 1} is damaged: ${what} is not valid.`);
  const { id, savedAt, scene, unreadable } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
  if (typeof id !== "string" || id === "") throw damage("its identifier");
  if (!isCount(savedAt)) throw damage("its date");
  if (typeof unreadable === "string") return { id, savedAt, json: unreadable };
  const json = JSON.stringify(scene ?? null);
  const restored = restoreScene(json);
  if (restored.kind === "invalid") throw damage(restored.field);
  return { id, savedAt, json, scene: restored.kind === "scene" ? restored.scene : undefined };
}

/** How many drafts of a backup met each fate. `unstored` counts those, among the restored, that storage refused. */
export type Restoration = Record<"restored" | "present" | "newerHere" | "unstored", number>;

/**
 * Never overwrites a draft. Where the file has a later version of one, the work may have gone on in two places, so
 * that version is put beside it.
 */
export function restoreDrafts(shelf: Shelf, drafts: readonly Draft[]): Restoration {
  const tally = { restored: 0, present: 0, newerHere: 0, unstored: 0 };
  const restore = (draft: Draft): void => {
    const { id, savedAt, scene } = draft;
    const here = shelf.read(id);
    if (here === undefined) {
      const name = scene && shelf.unusedName(scene.name);
      const stored =
        scene && name && name !== scene.name ? shelf.write(id, { ...scene, name }, savedAt) : shelf.put(draft);
      tally.restored++;
      if (!stored) tally.unstored++;
    } else if (here.savedAt < savedAt) restore({ ...draft, id: `${id}-${savedAt.toString(36)}` });
    else tally[here.savedAt === savedAt ? "present" : "newerHere"]++;
  };
  drafts.forEach(restore);
  return tally;
}

export function describeRestoration({ restored, present, newerHere, unstored }: Restoration): string {
  return [
    `Restored ${restored === 1 ? "1 draft" : `${restored} drafts`} and the lesson progress.`,
    present > 0 && `Already here: ${present}.`,
    newerHere > 0 && `Left alone, since this browser has a newer version: ${newerHere}.`,
    unstored > 0 && `This browser’s storage refused ${unstored}, which will last only until the tab closes.`,
  ]
    .filter(Boolean)
    .join(" ");
}
