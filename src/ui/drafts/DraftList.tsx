import { useEffect, useState, type ReactElement } from "react";
import { Dialog } from "../controls/Dialog.tsx";
import { Icon } from "../controls/Icon.tsx";
import { download, downloadModel } from "../files/download.ts";
import { chooseFiles } from "../files/open.ts";
import { openDocument } from "../sharing/navigation.ts";
import { newScene } from "../../scenes/scene.ts";
import { deleteDraft, renameDraft, shelf, useSaving } from "./autosave.ts";
import { BackupControls } from "./BackupControls.tsx";
import { BLANK_MODEL } from "./blank.ts";
import type { Draft } from "./shelf.ts";
import "./drafts.css";

export function DraftList({ onClose }: { readonly onClose: () => void }): ReactElement {
  const [drafts, setDrafts] = useState(() => shelf.list());
  const [deleted, setDeleted] = useState<Draft>();
  useEffect(() => {
    const followOtherTabs = (): void => setDrafts(shelf.list());
    addEventListener("storage", followOtherTabs);
    return () => removeEventListener("storage", followOtherTabs);
  }, []);

  const change = (action: () => void, justDeleted?: Draft): void => {
    action();
    setDeleted(justDeleted);
    setDrafts(shelf.list());
  };
  const leave = (action: () => void): void => {
    action();
    onClose();
  };
  return (
    <Dialog title="Drafts" onClose={onClose}>
      <div className="stack">
        <div className="row">
          <button
            className="button"
            onClick={() => leave(() => openDocument(newScene("Untitled", BLANK_MODEL), "unsaved"))}
          >
            New model
          </button>
          <button className="button" onClick={() => leave(chooseFiles)}>
            Open a file…
          </button>
        </div>
        {deleted && (
          <p className="callout" role="status">
            Deleted “{deleted.scene?.name ?? "Unreadable draft"}”.{" "}
            <button className="link" autoFocus onClick={() => change(() => shelf.put(deleted))}>
              Undo
            </button>
          </p>
        )}
        {drafts.length > 0 && (
          <ul className="plain-list drafts">
            {drafts.map((draft) => (
              <DraftRow
                key={draft.id}
                draft={draft}
                onOpened={onClose}
                onRename={(name) => change(() => renameDraft(draft, name))}
                onDelete={() => change(() => deleteDraft(draft), draft)}
              />
            ))}
          </ul>
        )}
        <p className="muted">
          {drafts.length === 0 && "No drafts yet. "}
          Whatever you edit is saved here as you type, in this browser only. Opening a link or an example never
          overwrites a draft.
        </p>
        <BackupControls onRestored={() => setDrafts(shelf.list())} />
      </div>
    </Dialog>
  );
}

interface DraftRowProps {
  readonly draft: Draft;
  readonly onOpened: () => void;
  readonly onRename: (name: string) => void;
  readonly onDelete: () => void;
}

function DraftRow({ draft, onOpened, onRename, onDelete }: DraftRowProps): ReactElement {
  const { id, scene, savedAt, json } = draft;
  const isOpen = useSaving((saving) => saving.draft === id);
  const [renaming, setRenaming] = useState<"not yet" | "now" | "done">("not yet");
  const name = scene?.name ?? "Unreadable draft";
  const when = new Date(savedAt).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

  if (renaming === "now") {
    const rename = (form: FormData): void => {
      onRename(String(form.get("name")).trim() || name);
      setRenaming("done");
    };
    return (
      <li>
        <form action={rename}>
          <input className="field" name="name" aria-label="Name" defaultValue={name} maxLength={120} autoFocus />
          <button className="button primary">Rename</button>
        </form>
      </li>
    );
  }
  const open = (): void => {
    if (scene && !isOpen) openDocument(scene, { draft: id });
    onOpened();
  };
  return (
    <li>
      <button className="draft" disabled={!scene} onClick={open} autoFocus={renaming === "done"}>
        <strong>{name}</strong>
        <span className="muted">
          {scene ? when : "Damaged, or saved by a newer version of Sosie"}
          {isOpen && " · open now"}
        </span>
      </button>
      {scene && <RowButton icon="pencil" label={`Rename ${name}`} onClick={() => setRenaming("now")} />}
      <RowButton
        icon="download"
        label={`Download ${name}`}
        onClick={() => (scene ? downloadModel(scene) : download("draft.json", json))}
      />
      <RowButton icon="bin" label={`Delete ${name}`} onClick={onDelete} />
    </li>
  );
}

interface RowButtonProps {
  readonly icon: "pencil" | "download" | "bin";
  readonly label: string;
  readonly onClick: () => void;
}

function RowButton({ icon, label, onClick }: RowButtonProps): ReactElement {
  return (
    <button className="button quiet icon-only" aria-label={label} title={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}
