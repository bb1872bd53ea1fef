import { printTerm, type Range, type Term } from "../../../terms/index.ts";
import { unbracketed } from "../meaning/primitives.ts";
import type { Exchange, Protocol, Role } from "../meaning/protocol.ts";
import type { Guard } from "../roles/guards.ts";
import type { Handling } from "../roles/participant.ts";
import type { Rehearsals } from "../roles/rehearsal.ts";
import type { Step } from "../roles/strand.ts";

/** What one role does, message by message. Plain data, with terms as the text writes them. */
export interface RoleSheet {
  readonly name: string;
  readonly range: Range;
  /** What it holds at the start, public constants and functions aside. */
  readonly knowledge: readonly string[];
  readonly hasDatabase: boolean;
  readonly steps: readonly SheetStep[];
}

export interface SheetStep {
  readonly kind: "sends" | "receives";
  readonly partner: string;
  readonly message: string;
  readonly range: Range;
  readonly deeds: readonly Deed[];
}

export interface Deed {
  readonly verb: "creates" | "opens" | "checks" | "learns" | "keeps" | "ignores" | "answers";
  readonly term: string;
  /** Words that follow the term. */
  readonly remark?: string;
}

export function sheetsOf(protocol: Protocol, rehearsals: Rehearsals): RoleSheet[] {
  return protocol.roles.map((role) => sheetOf(role, protocol, rehearsals));
}

export function wordDeed({ verb, term, remark }: Deed): string {
  return `${verb} ${term}${remark ?? ""}`;
}

function sheetOf({ agent, database }: Role, { agents }: Protocol, rehearsals: Rehearsals): RoleSheet {
  const isName = (term: Term): boolean => agents.some((other) => other.term === term);
  const { knowledge = [], steps = [] } = rehearsals.get(agent) ?? {};
  return {
    name: agent.name,
    range: agent.range,
    knowledge: knowledge.toSorted((a, b) => Number(isName(b)) - Number(isName(a))).map((term) => printTerm(term)),
    hasDatabase: database !== undefined,
    steps: steps.flatMap((step) =>
      step.kind === "send" ? sending(step.exchange) : step.kind === "receive" ? receiving(step) : [],
    ),
  };
}

function sending({ receiver, message, fresh, range }: Exchange): SheetStep {
  const deeds = fresh.map(({ name }): Deed => ({ verb: "creates", term: name }));
  return { kind: "sends", partner: receiver.name, message: listed(message.term), range, deeds };
}

function receiving({ exchange, handling, guards }: Extract<Step, { kind: "receive" }>): SheetStep {
  const { sender, message, range, checks } = exchange;
  const replies = guards.flatMap(({ tests, difference, reply }, i): Deed[] => {
    const comparison: Deed[] = difference === undefined ? [] : [{ verb: "checks", term: `that ${difference.wording}` }];
    if (reply === undefined || (tests.length === 0 && difference === undefined)) return comparison;
    const named = checks.at(i)?.parts.map(({ term }) => printTerm(term));
    const remark =
      named === undefined
        ? ` if ${checks.length > 0 ? "any other" : "a"} check fails`
        : ` if the check of ${named.join(", ")} fails`;
    return [...comparison, { verb: "answers", term: listed(reply.written.term), remark }];
  });
  return {
    kind: "receives",
    partner: sender.name,
    message: listed(message.term),
    range,
    deeds: [...inOrder(handling, guards).map(deedOf), ...replies],
  };
}

/** In the order of the tests, which `checks` lines may have changed. What is no test goes with the one before it. */
function inOrder(handling: readonly Handling[], guards: readonly Guard[]): Handling[] {
  const tested = guards.flatMap(({ tests }) => tests.map(({ about }) => about));
  let rank = -1;
  return handling
    .map((one) => {
      if (one.kind === "keeps") rank = tested.length;
      else if (one.kind !== "learns" && tested.includes(one.term)) rank = tested.indexOf(one.term);
      return { one, rank };
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ one }) => one);
}

function deedOf({ kind, term, key, isLate }: Handling): Deed {
  const remarks = [
    key === undefined ? "" : ` with ${printTerm(key)}`,
    kind === "keeps" ? " as it came: it can neither open nor check it" : "",
    isLate && kind !== "learns" ? ", from an earlier message" : "",
  ];
  return { verb: kind, term: printTerm(term), remark: remarks.join("") };
}

function listed(message: Term): string {
  return unbracketed(printTerm(message));
}
