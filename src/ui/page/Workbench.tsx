import { lazy, Suspense, useEffect, useState, type CSSProperties, type ReactElement, type ReactNode } from "react";
import { Segmented } from "../controls/Segmented.tsx";
import { ModelPane } from "../editor/ModelPane.tsx";
import { DropZone } from "../files/DropZone.tsx";
import { showPane, useWorkspace, type Workspace } from "../workspace/workspace.ts";
import { ErrorBoundary } from "./ErrorBoundary.tsx";
import { Header } from "./Header.tsx";
import { Notices } from "./Notices.tsx";
import { Splitter } from "./Splitter.tsx";
import { VerdictBar } from "./VerdictBar.tsx";
import { ViewTabs } from "./ViewTabs.tsx";

const OpenAssignment = lazy(async () => ({ default: (await import("./Assignments.tsx")).OpenAssignment }));

const PANES = [
  ["model", "Model"],
  ["results", "Results"],
] as const;

function progressOf({ stale, report }: Workspace): "stale" | "running" | "finished" {
  if (stale) return "stale";
  return report?.finished ? "finished" : "running";
}

/** Two fifths of the window, or up to half of a small one, so that the examples' lines fit. */
function initialShare(): number {
  const wantedPixels = 470;
  return Math.min(50, Math.max(40, (100 * wantedPixels) / innerWidth));
}

export function Workbench(): ReactElement {
  const name = useWorkspace((workspace) => workspace.name);
  useEffect(() => {
    document.title = `${name} · Sosie`;
  }, [name]);
  return (
    <div className="workbench">
      <Header />
      <Notices />
      <Panes
        left={
          <>
            <AssignmentSlot />
            <ModelPane />
          </>
        }
        right={
          <>
            <VerdictBar />
            <ViewTabs />
          </>
        }
      />
      <DropZone />
    </div>
  );
}

/** Its columns are given to it, so that they are not drawn again each time its attributes change. */
function Panes({ left, right }: { readonly left: ReactNode; readonly right: ReactNode }): ReactElement {
  const progress = useWorkspace(progressOf);
  const pane = useWorkspace((workspace) => workspace.pane);
  const [share, setShare] = useState(initialShare);
  return (
    <main className="panes" data-state={progress} data-pane={pane} style={{ "--share": `${share}%` } as CSSProperties}>
      <div className="pane-column">{left}</div>
      <Splitter share={share} onChange={setShare} />
      <div className="pane-column">{right}</div>
      <div className="pane-switch">
        <Segmented label="Show" choices={PANES} value={pane} onChange={showPane} />
      </div>
    </main>
  );
}

function AssignmentSlot(): ReactElement | null {
  const assignment = useWorkspace((workspace) => workspace.assignment);
  if (!assignment) return null;
  return (
    <div className="assignment-slot">
      <ErrorBoundary retryOn={assignment}>
        <Suspense>
          <OpenAssignment assignment={assignment} />
        </Suspense>
      </ErrorBoundary>
    </div>
  );
}
