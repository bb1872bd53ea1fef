import { useState, type ReactElement } from "react";
import { Icon } from "../controls/Icon.tsx";
import { Popover } from "../controls/Popover.tsx";
import { messageOf } from "../controls/useAnswer.ts";
import { chooseFiles } from "../files/open.ts";
import { usePersistence } from "../workspace/storage.ts";
import { restoreEverything, saveEverything } from "./safekeeping.ts";

const NO_PROMISE =
  "This browser has not promised to keep your drafts and lesson progress. It may erase them when space is short, and " +
  "Safari does so after seven days without a visit. Save them to a file, which Drafts can restore.";

function SaveButton(): ReactElement {
  return (
    <button className="button" onClick={saveEverything}>
      <Icon name="download" /> Save all to a file
    </button>
  );
}

/** Beside work that is saved, if the browser may erase it. */
export function ErasureWarning(): ReactElement | null {
  if (usePersistence() !== "refused") return null;
  return (
    <Popover className="link erasure-warning" label="Keep a copy">
      {() => (
        <div className="definition stack">
          <p>{NO_PROMISE}</p>
          <SaveButton />
        </div>
      )}
    </Popover>
  );
}

/** Saves all drafts and lesson progress to one file, and restores them. */
export function BackupControls({ onRestored }: { readonly onRestored?: () => void }): ReactElement {
  const persistence = usePersistence();
  const [outcome, setOutcome] = useState<{ message: string; failed?: boolean }>();
  const restore = async (files: readonly File[]): Promise<void> => {
    for (const file of files) {
      try {
        setOutcome({ message: await restoreEverything(file) });
        onRestored?.();
      } catch (error) {
        return setOutcome({ message: `“${file.name}” was not restored. ${messageOf(error)}`, failed: true });
      }
    }
  };
  return (
    <>
      {persistence === "refused" && <p className="callout inconclusive">{NO_PROMISE}</p>}
      <div className="row">
        <SaveButton />
        <button className="button" onClick={() => chooseFiles(restore)}>
          Restore from a file…
        </button>
      </div>
      {outcome && (
        <p className={outcome.failed ? "callout attack" : "callout"} role={outcome.failed ? "alert" : "status"}>
          {outcome.message}
        </p>
      )}
    </>
  );
}
