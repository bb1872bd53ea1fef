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

export function Workbench(): ReactElement {
  const name = useWorkspace((workspace) => workspace.name);
  useEffect(() => {
    document.title = `${name} · Sosie`;
  }, [name]);
  return (
    <div className="workbench">
      <Header />
      <Notices />
      <Panes>
        <AssignmentSlot />
        <ModelPane />
        <VerdictBar />
        <ViewTabs />
      </Panes>
      <DropZone />
    </div>
  );
}

/** The grid. Its children are given to it, so that they are not drawn again each time its attributes change. */
function Panes({ children }: { readonly children: ReactNode }): ReactElement {
  const progress = useWorkspace(progressOf);
  const pane = useWorkspace((workspace) => workspace.pane);
  const [share, setShare] = useState(40);
  return (
    <main className="panes" data-state={progress} data-pane={pane} style={{ "--share": `${share}%` } as CSSProperties}>
      {children}
      <Splitter share={share} onChange={setShare} />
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
