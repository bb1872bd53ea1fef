import type { Process } from "../../../language/index.ts";
import { isValue, type Algebra, type Thread, type Value } from "../../../runtime/index.ts";
import { Unifier, type FunctionSymbol, type Pair, type Term } from "../../../terms/index.ts";
import { define, SymbolicEvaluator, UNCONSTRAINED, type Case } from "../../symbolic/evaluator.ts";

/** An action that some thread should get to. With `messages`, it is of use only if it gives an instance of one. */
export type Want = { readonly messages?: readonly Term[] } & (
  | { readonly kind: "input" | "output"; readonly channel: Value }
  | { readonly kind: "insert"; readonly table: FunctionSymbol }
);

/** What a thread's next step must be like, if the thread is to get to a wanted action without being seen. */
export interface Prospect {
  /** It is of use only with an instance of one of these as its message or row. Without the list, with any. */
  readonly messages?: readonly Term[];
  /** At a `get`: its `else` is of use. */
  readonly misses: boolean;
}

const ANYTHING: Prospect = { misses: true };
const MAX_VISITS = 600;

/**
 * Runs threads ahead on unknown messages. It rules a step out only if no way on from it gets to the wanted action,
 * whatever the partners send, so no imitation is lost.
 */
export class Outlook {
  /** A measure of the work done. */
  visits = 0;
  private readonly known = new WeakMap<Thread, Map<string, Prospect | undefined>>();

  constructor(
    private readonly algebra: Algebra,
    /** Whether two threads may use the channel without the attacker. */
    private readonly isSilent: (channel: Value) => boolean,
  ) {}

  /** Nothing, if the thread cannot get there. */
  of(thread: Thread, want: Want): Prospect | undefined {
    const key = keyOf(want);
    if (key === undefined) return this.survey(thread, want);
    let answers = this.known.get(thread);
    if (answers === undefined) this.known.set(thread, (answers = new Map()));
    if (!answers.has(key)) answers.set(key, this.survey(thread, want));
    return answers.get(key);
  }

  private survey({ action, environment }: Thread, want: Want): Prospect | undefined {
    const evaluator = new SymbolicEvaluator(this.algebra, environment.side, environment);
    const unifier = new Unifier(this.algebra.theory);
    const messages: Term[] = [];
    let [arrives, misses] = [false, false];
    /** `taken` is what the first step received. */
    const queue = this.past(action, UNCONSTRAINED, evaluator);
    for (const { node, now, taken } of queue) {
      if (queue.length > MAX_VISITS) return ANYTHING;
      this.visits++;
      for (const pairs of this.meetings(node, now, want, evaluator)) {
        for (const bindings of unifier.unify(pairs, new Map())) {
          arrives = true;
          if (taken === undefined) misses = true;
          else messages.push(unifier.resolve(taken, bindings));
        }
      }
      for (const next of this.past(node, now, evaluator)) queue.push({ ...next, taken });
    }
    this.visits += unifier.steps / 4;
    if (!evaluator.complete || !unifier.exhaustive) return ANYTHING;
    if (!arrives) return undefined;
    return messages.some(({ kind }) => kind === "variable") ? { misses } : { messages, misses };
  }

  /** The equations under which the step is the wanted action. */
  private meetings(node: Process, now: Case, want: Want, evaluator: SymbolicEvaluator): Pair[][] {
    const giving = (
      pairs: readonly Pair[],
      messages: readonly Term[],
      of: (wanted: Term) => readonly Term[],
    ): Pair[][] =>
      want.messages?.map((wanted) => [...pairs, ...of(wanted).map((term, i): Pair => [term, messages[i]])]) ?? [
        [...pairs],
      ];
    if (node.kind === "insert" && want.kind === "insert" && node.table === want.table) {
      const rows = evaluator.evaluateAll(node.args, now);
      return rows.flatMap(([args, { equal }]) =>
        giving(equal, args, (row) => (row.kind === "variable" ? [] : row.args)),
      );
    }
    if (want.kind === "insert" || node.kind !== want.kind) return [];
    const terms = evaluator.evaluateAll(node.kind === "output" ? [node.channel, node.message] : [node.channel], now);
    return terms.flatMap(([[channel, ...sent], { equal }]) =>
      giving([[channel, want.channel], ...equal], sent, (message) => (sent.length === 0 ? [] : [message])),
    );
  }

  /** Where the step leads, if it is made in silence. */
  private past(node: Process, now: Case, evaluator: SymbolicEvaluator): { node: Process; now: Case; taken?: Term }[] {
    const leading = (next: Process, cases: readonly Case[], taken?: Term): ReturnType<Outlook["past"]> =>
      cases.map((after) => ({ node: next, now: after, taken }));
    switch (node.kind) {
      case "nil":
        return [];
      case "parallel":
        return node.branches.flatMap((branch) => leading(branch, [now]));
      case "replicate":
        return leading(node.next, [node.index === undefined ? now : define(now, node.index, evaluator.unknown())]);
      case "new":
        // No run has a name of this scope, so like the real one it differs from all that exist so far.
        return leading(node.next, [define(now, node.variable, this.algebra.name(node.variable, "to come"))]);
      case "if":
      case "let": {
        const [passing, failing] = evaluator.branch(node, now);
        return [...leading(node.next, passing), ...leading(node.otherwise, failing)];
      }
      case "get":
        return [
          ...evaluator.select(node, now).flatMap(([row, after]) => leading(node.next, [after], row)),
          ...leading(node.otherwise, [now]),
        ];
      case "input":
      case "output": {
        const channels = evaluator.evaluate(node.channel, now);
        const silent = channels
          .filter(([channel]) => !isValue(channel) || this.isSilent(channel))
          .map(([, after]) => after);
        if (node.kind === "output") return leading(node.next, silent);
        const message = evaluator.unknown();
        return silent.flatMap((after) => leading(node.next, evaluator.match(node.pattern, message, after), message));
      }
      default:
        return leading(node.next, [now]);
    }
  }
}

function keyOf(want: Want): string | undefined {
  const { messages } = want;
  if (messages !== undefined && !messages.every(isValue)) return undefined;
  return `${want.kind} ${want.kind === "insert" ? want.table.id : want.channel.id} ${messages?.map(({ id }) => id).join()}`;
}
