import { useMemo } from "react";
import type { Report, Run, Script } from "../../engine/report/index.ts";
import type { Range } from "../../engine/terms/index.ts";
import { useAnswer } from "../controls/useAnswer.ts";
import { engine } from "../workspace/engine.ts";
import { useVerified } from "../workspace/workspace.ts";

interface HonestRunAnswer {
  /** While the next is computed, that of the text before. */
  readonly run?: Run & { readonly script?: Script };
  readonly error?: string;
  readonly current: boolean;
}

/** A two-party protocol's is in the report, since its proof rests on it. Any other is looked for when it is `wanted`. */
export function useHonestRun(report: Report | undefined, wanted: boolean): HonestRunAnswer {
  const { text, options } = useVerified();
  const reported = report?.protocol?.honestRun;
  const asks = wanted && report !== undefined && reported === undefined;
  const { value, error, current } = useAnswer(
    useMemo(() => (asks ? () => engine.honestRun(text, options) : undefined), [asks, text, options]),
  );
  const run = useMemo(() => value && { ...value.run, script: value.script }, [value]);
  return asks ? { run, error, current } : { run: reported, current: true };
}

/** The steps that no run was found to reach. That takes longer, and so is asked once there is a run to look at. */
export function useUnreached(wanted: boolean): readonly Range[] {
  const { text, options } = useVerified();
  const { value, current } = useAnswer(
    useMemo(() => (wanted ? () => engine.unreachedSteps(text, options) : undefined), [wanted, text, options]),
  );
  return (current && value) || [];
}
