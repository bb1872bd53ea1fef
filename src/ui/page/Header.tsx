import { lazy, Suspense, useState, type ReactElement } from "react";
import { Dialog } from "../controls/Dialog.tsx";
import { Icon } from "../controls/Icon.tsx";
import { DraftList } from "../drafts/DraftList.tsx";
import { Gallery } from "../gallery/Gallery.tsx";
import { Placeholder } from "../results/Placeholder.tsx";
import { shareLink } from "../sharing/share.ts";
import { ErrorBoundary } from "./ErrorBoundary.tsx";
import { Exports } from "./Exports.tsx";
import { Settings } from "./Settings.tsx";

const Lessons = lazy(async () => ({ default: (await import("./Assignments.tsx")).Lessons }));

const Marking = lazy(async () => ({ default: (await import("./Assignments.tsx")).Marking }));

const DIALOGS = ["Examples", "Lessons", "Drafts"] as const;

export function Header(): ReactElement {
  const [dialog, setDialog] = useState<(typeof DIALOGS)[number] | "Marking">();
  const close = (): void => setDialog(undefined);
  return (
    <header className="masthead">
      <h1>
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <circle cx="12" cy="16" r="10" />
          <circle cx="20" cy="16" r="9" />
        </svg>
        <span>Sosie</span>
      </h1>
      <nav aria-label="Open">
        {DIALOGS.map((name) => (
          <button key={name} className="button quiet" aria-haspopup="dialog" onClick={() => setDialog(name)}>
            {name}
          </button>
        ))}
      </nav>
      <div className="masthead-actions">
        <button className="button" onClick={() => void shareLink()}>
          <Icon name="link" /> <span>Share</span>
        </button>
        <Exports />
        <Settings />
      </div>
      {dialog === "Examples" && <Gallery onClose={close} />}
      {dialog === "Drafts" && <DraftList onClose={close} />}
      {dialog === "Lessons" && (
        <Dialog title="Lessons" onClose={close}>
          <ErrorBoundary>
            <Suspense fallback={<Placeholder icon="spinner" title="Loading the lessons" />}>
              <Lessons onOpened={close} onMark={() => setDialog("Marking")} />
            </Suspense>
          </ErrorBoundary>
        </Dialog>
      )}
      {dialog === "Marking" && (
        <Dialog title="Mark a class’s answers" wide onClose={close}>
          <ErrorBoundary>
            <Suspense fallback={<Placeholder icon="spinner" title="Loading" />}>
              <Marking />
            </Suspense>
          </ErrorBoundary>
        </Dialog>
      )}
    </header>
  );
}
