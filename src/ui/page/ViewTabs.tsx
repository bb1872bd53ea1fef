import { lazy, memo, Suspense, useDeferredValue, type KeyboardEvent, type ReactElement } from "react";
import type { Report } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { IdealisationView } from "../results/IdealisationView.tsx";
import { InternalsView } from "../results/InternalsView.tsx";
import { Placeholder } from "../results/Placeholder.tsx";
import { Obstacles, ResultsView } from "../results/ResultsView.tsx";
import { RolesView } from "../results/RolesView.tsx";
import { AttackView, HonestRunView } from "../results/RunViews.tsx";
import type { View } from "../../scenes/scene.ts";
import { showView, useWorkspace, viewInUse } from "../workspace/workspace.ts";
import { ErrorBoundary } from "./ErrorBoundary.tsx";

const PlayTab = lazy(async () => ({ default: (await import("../results/PlayTab.tsx")).PlayTab }));

const TITLES: Readonly<Record<View, string>> = {
  results: "Results",
  roles: "Roles",
  honest: "Honest run",
  idealisation: "Idealisation",
  attack: "Attack",
  play: "Play",
  internals: "Internals",
};

export function ViewTabs(): ReactElement {
  const view = useWorkspace(viewInUse);
  const views = useWorkspace((workspace) => workspace.views);
  const opened = useWorkspace((workspace) => workspace.opened);
  const attacked = useWorkspace(({ report }) => report?.properties.some(({ attack }) => attack) ?? false);
  return (
    <section className="views" aria-label="Views">
      <div className="tabs" role="tablist" aria-label="Views" onKeyDown={(event) => moveAlongTabs(event, views, view)}>
        {views.map((tab) => (
          <button
            key={tab}
            id={`tab-${tab}`}
            role="tab"
            aria-selected={tab === view}
            aria-controls="view"
            tabIndex={tab === view ? 0 : -1}
            onClick={() => showView(tab)}
          >
            {TITLES[tab]}
            {tab === "attack" && attacked && <Icon name="warning" />}
          </button>
        ))}
      </div>
      <Panel key={`${opened} ${view}`} view={view} />
    </section>
  );
}

function moveAlongTabs(event: KeyboardEvent, views: readonly View[], from: View): void {
  const here = views.indexOf(from);
  const targets: Partial<Record<string, number>> = { ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: -1 };
  const target = targets[event.key];
  if (target === undefined) return;
  event.preventDefault();
  const view = views[(target + views.length) % views.length];
  showView(view);
  document.getElementById(`tab-${view}`)?.focus();
}

function Panel({ view }: { readonly view: View }): ReactElement {
  const latest = useWorkspace((workspace) => workspace.report);
  // Drawn in slices that a keystroke can interrupt.
  const report = useDeferredValue(latest);
  const stale = useWorkspace((workspace) => workspace.stale) || (report?.finished === true && report !== latest);
  return (
    <div
      id="view"
      className={stale ? "view stale" : "view"}
      role="tabpanel"
      aria-labelledby={`tab-${view}`}
      tabIndex={0}
    >
      <ErrorBoundary retryOn={report}>
        <Suspense fallback={<Placeholder icon="spinner" title="Loading" />}>
          <OpenView view={view} report={report} />
        </Suspense>
      </ErrorBoundary>
    </div>
  );
}

const OpenView = memo(function OpenView({ view, report }: { view: View; report?: Report }): ReactElement {
  if (!report || (report.properties.length === 0 && !report.finished)) {
    return <Placeholder icon="spinner" title="Reading the model" />;
  }
  // What the roles do explains why a goal cannot be checked, so it is shown despite such an error.
  if (view === "roles") return <RolesView />;
  const stuckRun = view === "honest" && report.protocol?.honestRun;
  if (report.properties.length === 0 && !stuckRun) {
    return (
      <div className="sheet">
        <Obstacles report={report} />
      </div>
    );
  }
  switch (view) {
    case "results":
      return <ResultsView report={report} />;
    case "honest":
      return <HonestRunView report={report} />;
    case "idealisation":
      return <IdealisationView report={report} />;
    case "attack":
      return <AttackView report={report} />;
    case "play":
      return <PlayTab />;
    case "internals":
      return <InternalsView report={report} />;
  }
});
