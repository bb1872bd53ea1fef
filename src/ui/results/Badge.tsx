import type { ReactElement } from "react";
import type { Status, WellAuthentication } from "../../engine/report/index.ts";
import { Icon, type IconName } from "../controls/Icon.tsx";
import type { Standing } from "./summary.ts";

/** Anything that the page reports on: a property, a condition or a conditional. */
export type Outcome = Standing | Status | WellAuthentication["conditionals"][number]["status"];

/** Each outcome has a sign as well as a colour. */
const LOOKS: Readonly<Record<Outcome, readonly [tone: string, icon: IconName]>> = {
  proved: ["proved", "tick"],
  holds: ["proved", "tick"],
  authenticated: ["proved", "tick"],
  safe: ["neutral", "ring"],
  attack: ["attack", "cross"],
  fails: ["attack", "cross"],
  failing: ["attack", "cross"],
  inconclusive: ["inconclusive", "question"],
  unknown: ["neutral", "question"],
  checking: ["neutral", "spinner"],
};

export function Badge({ standing, subject }: { readonly standing: Outcome; readonly subject?: string }): ReactElement {
  const [tone, icon] = LOOKS[standing];
  return (
    <span className={`badge ${tone}`}>
      <Icon name={icon} />
      {subject && `${subject}: `}
      {standing === "unknown" ? "not decided" : standing}
    </span>
  );
}

/** What is undecided is still being checked for as long as its property is. */
export function soFar(status: Outcome, pending: boolean | undefined): Outcome {
  return pending && status === "unknown" ? "checking" : status;
}
