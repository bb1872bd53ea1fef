import type { VerifyOptions } from "../report/index.ts";
import { planSubject, type Plan } from "./plan.ts";
import { readSubject, type Subject } from "./subject.ts";

/** Plans verifications, and spares the first task of the latest one a second reading of the text. */
export class Planner {
  private unused: { readonly text: string; readonly options: string; readonly subject: Subject } | undefined;

  plan(text: string, options: VerifyOptions): Plan {
    this.unused = undefined;
    const subject = readSubject(text, options);
    const plan = planSubject(subject, options);
    // The plan for a protocol makes runs, whose names would stay in its signature.
    if (subject.privacy === undefined) this.unused = { text, options: JSON.stringify(options), subject };
    return plan;
  }

  /** A reading that no other task has. */
  subjectFor(text: string, options: VerifyOptions): Subject {
    const { unused } = this;
    this.unused = undefined;
    return unused?.text === text && unused.options === JSON.stringify(options)
      ? unused.subject
      : readSubject(text, options);
  }
}
