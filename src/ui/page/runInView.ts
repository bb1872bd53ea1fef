import { useCallback } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Run } from "../../engine/report/index.ts";
import { useHonestRun } from "../results/honestRun.ts";
import { counterexampleRun } from "../results/summary.ts";
import { useAnswer } from "../controls/useAnswer.ts";
import { engine } from "../workspace/engine.ts";
import { useWorkspace } from "../workspace/workspace.ts";

/** The chart that the open view is about. A view without a chart stands for the attack, or else the honest run. */
export function useRunInView(): { readonly run?: Run; readonly waiting: boolean } {
  const { view, property, report, stale } = useWorkspace(
    useShallow(({ view, property, report, stale }) => ({ view, property, report, stale })),
  );
  const playing = useWorkspace(
    useShallow(({ view, verified, script }) => (view === "play" && script ? { ...verified, script } : undefined)),
  );
  const played = useAnswer(
    useCallback(async () => playing && engine.play(playing.text, playing.options, playing.script), [playing]),
  );
  const honest = useHonestRun(report, view === "honest");

  if (playing) return { run: played.current ? played.value?.run : undefined, waiting: !played.current };
  if (!report || stale) return { waiting: true };
  const waiting = !report.finished;
  if (view === "honest") return { run: honest.current ? honest.run : undefined, waiting: waiting || !honest.current };
  return {
    run: counterexampleRun(report, property) ?? (waiting || view === "attack" ? undefined : honest.run),
    waiting,
  };
}
