import { messageOf } from "../controls/useAnswer.ts";
import { download } from "../files/download.ts";
import { currentProgress, recordProgress } from "../lessons/progress.ts";
import { askForPersistence } from "../workspace/storage.ts";
import { saveNow, shelf } from "./autosave.ts";
import { describeRestoration, readBackup, restoreDrafts, writeBackup, type Backup } from "./backup.ts";

/** Several times what any browser's storage holds. */
const LARGEST_BACKUP_BYTES = 64 * 2 ** 20;

export function saveEverything(): void {
  saveNow();
  const day = new Date().toISOString().slice(0, 10);
  download(`sosie-drafts-${day}.json`, writeBackup({ drafts: shelf.list(), lessons: currentProgress() }));
}

/** Says what was restored. If the file is broken it throws, before anything is changed. */
export async function restoreEverything(file: File): Promise<string> {
  let backup: Backup;
  try {
    if (file.size > LARGEST_BACKUP_BYTES) throw new Error("It is too large to be a file of saved drafts.");
    backup = readBackup(await file.text());
  } catch (error) {
    throw new Error(`${messageOf(error)} Nothing was changed.`, { cause: error });
  }
  saveNow();
  void askForPersistence();
  for (const [lesson, solved = 0] of Object.entries(backup.lessons)) recordProgress(lesson, solved);
  return describeRestoration(restoreDrafts(shelf, backup.drafts));
}
