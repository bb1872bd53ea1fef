import { printExpression, printPattern } from "../../language/index.ts";
import type { Prover, Unfinished } from "../../prover/index.ts";
import {
  PARTIES,
  type FrameOpacity,
  type Property,
  type Reason,
  type Route,
  type Status,
  type UniquenessFault,
  type WellAuthentication,
} from "../../report/index.ts";
import { printTerm, type Range } from "../../terms/index.ts";
import { receivesOf, sendsOf } from "../class/roles.ts";
import { idealOf } from "../idealisation/outline.ts";
import type { Conditional, Idealisation, Protocol } from "../protocol.ts";

export interface PrivacyProof {
  /** Both conditions hold, or the direct proof does. */
  readonly proved: boolean;
  readonly frameOpacity: FrameOpacity;
  readonly wellAuthentication: WellAuthentication;
  /** Only the direct proof is at work, so the outline of the conditions will not change. */
  readonly isOutlined?: boolean;
  readonly route?: Route;
  readonly directProof?: Property["directProof"];
  readonly reasons: readonly Reason[];
  /** The step whose clauses are being worked on at the moment of asking. */
  readonly busyAt?: Range;
}

/** What is known so far of the two conditions. Whatever is not recorded here is unknown. */
export class Findings {
  readonly conditionals = new Map<Conditional, "authenticated" | "agreement" | "order">();
  readonly attempts = new Map<Idealisation, Status>();
  /** By Lemma 1. */
  uniqueness: "holds" | UniquenessFault | undefined = undefined;
  /** No idealisation is left to try. */
  exhausted = false;
  unfinished: Unfinished | undefined = undefined;
  prover: Prover | undefined = undefined;

  constructor(
    private readonly protocol: Protocol,
    private readonly only: "frame opacity" | "well-authentication" | undefined,
  ) {}

  get opaque(): Idealisation | undefined {
    return [...this.attempts].find(([, status]) => status === "holds")?.[0];
  }

  summary(): PrivacyProof {
    const frameOpacity = this.frameOpacity();
    const wellAuthentication = this.wellAuthentication();
    const bothHold = frameOpacity.status === "holds" && wellAuthentication.status === "holds";
    const proved = this.only === undefined && bothHold;
    const reasons: Reason[] = wellAuthentication.conditionals.flatMap(({ range, failure }) =>
      failure ? [{ kind: "conditional", range, failure }] : [],
    );
    const fault = wellAuthentication.uniqueness?.fault;
    if (fault !== undefined) reasons.push({ kind: "uniqueness", fault });
    if (frameOpacity.status === "fails") reasons.unshift({ kind: "frame opacity" });
    if (this.unfinished !== undefined)
      reasons.push({ kind: "unfinished", cause: this.unfinished.cause, range: this.unfinished.range });
    if (this.only !== undefined) reasons.push({ kind: "one condition", checked: this.only });
    const busyAt = (): Range | undefined => this.prover?.busyAt;
    return {
      proved,
      frameOpacity,
      wellAuthentication,
      reasons: proved ? [] : reasons,
      get busyAt(): Range | undefined {
        return busyAt();
      },
    };
  }

  private frameOpacity(): FrameOpacity {
    const { opaque } = this;
    const tried = [...this.attempts].sort(([a], [b]) => Number(a === opaque) - Number(b === opaque));
    const allFail = this.exhausted && tried.every(([, status]) => status === "fails");
    return {
      status: opaque !== undefined ? "holds" : allFail ? "fails" : "unknown",
      attempts: tried.map(([idealisation, status]) => ({
        kind: idealisation.kind,
        status,
        outputs: PARTIES.flatMap((party) =>
          sendsOf(this.protocol[party]).map((send) => ({
            party,
            real: printExpression(send.message),
            ideal: printTerm(idealOf(send, idealisation)),
            range: send.range,
          })),
        ),
      })),
    };
  }

  private wellAuthentication(): WellAuthentication {
    const isAsked = this.only !== "frame opacity";
    const conditionals = PARTIES.flatMap((party) =>
      receivesOf(this.protocol[party])
        .flatMap((receive) => receive.conditionals)
        .map((conditional): WellAuthentication["conditionals"][number] => {
          const found = isAsked ? this.conditionals.get(conditional) : undefined;
          const shown = { party, text: textOf(conditional), range: conditional.range };
          if (found === "agreement" || found === "order") return { ...shown, status: "failing", failure: found };
          return { ...shown, status: conditional.safe ? "safe" : (found ?? "unknown") };
        }),
    );
    const found = isAsked ? this.uniqueness : undefined;
    const uniqueness: WellAuthentication["uniqueness"] =
      this.protocol.system.sharing !== "shared"
        ? undefined
        : typeof found === "object"
          ? { status: "fails", fault: found }
          : { status: found ?? "unknown" };
    const statuses = [...conditionals.map(({ status }) => status), uniqueness?.status, isAsked ? undefined : "unknown"];
    const fails = statuses.includes("failing") || statuses.includes("fails");
    return { status: fails ? "fails" : statuses.includes("unknown") ? "unknown" : "holds", conditionals, uniqueness };
  }
}

function textOf({ tests }: Conditional): string {
  return tests
    .map(({ pattern, value, wording }) => {
      if (wording !== undefined) return wording;
      const [left, right] = [printPattern(pattern), printExpression(value)];
      return left === "=true" ? right : `${left} = ${right}`;
    })
    .join("; ");
}
