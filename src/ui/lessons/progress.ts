import { useSyncExternalStore } from "react";
import { askForPersistence } from "../workspace/storage.ts";

/** How many exercises of each lesson are solved, by the lesson's id. */
export type Progress = Readonly<Partial<Record<string, number>>>;

const KEY = "sosie.lessons.1";

/** Whatever in the stored text is not a count is ignored. */
export function readProgress(stored: string | null): Progress {
  try {
    const entries = Object.entries(JSON.parse(stored ?? "{}") as Record<string, unknown>);
    return Object.fromEntries(
      entries.flatMap(([id, count]) =>
        typeof count === "number" && Number.isInteger(count) && count > 0 ? [[id, count]] : [],
      ),
    );
  } catch {
    return {};
  }
}

/** Stands in for storage that is full or disabled, until the page is closed. */
let unsaved: string | undefined;
const listeners = new Set<() => void>();

function stored(): string | null {
  try {
    return unsaved ?? localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  addEventListener("storage", listener);
  return () => {
    listeners.delete(listener);
    removeEventListener("storage", listener);
  };
}

export function currentProgress(): Progress {
  return readProgress(stored());
}

export function recordProgress(id: string, solved: number): void {
  void askForPersistence();
  const progress = currentProgress();
  const text = JSON.stringify({ ...progress, [id]: Math.max(solved, progress[id] ?? 0) });
  try {
    localStorage.setItem(KEY, text);
    unsaved = undefined;
  } catch {
    unsaved = text;
  }
  listeners.forEach((listener) => listener());
}

export function useProgress(): Progress {
  return readProgress(useSyncExternalStore(subscribe, stored));
}
