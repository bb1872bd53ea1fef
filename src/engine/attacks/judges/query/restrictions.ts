import { mentionsChoice } from "../../../language/index.ts";
import type { Machine } from "../../../runtime/index.ts";
import type { Deducer } from "../../trace/deducer.ts";
import { CorrespondenceCheck } from "./correspondence.ts";

/** Whether the run is sure to be one of those that the model's restrictions allow. */
export function respectsRestrictions(run: Machine, deducer: Deducer): boolean {
  return (run.model.assertions ?? []).every((assertion) => {
    if (assertion.kind !== "restriction") return true;
    if (mentionsChoice(assertion)) return false;
    const check = new CorrespondenceCheck(run, deducer);
    return (
      check.counterexample(assertion.premises, assertion.conclusion, assertion.subterms) === undefined &&
      check.isCertain
    );
  });
}
