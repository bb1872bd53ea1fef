import type { Ruling, SessionState, Start, Way } from "../attacks/index.ts";
import type { PlayQuestion, Run } from "../report/index.ts";
import { answersTo, isSeen } from "./alignment.ts";
import { describeCast } from "./observations.ts";
import { partnersOf, sessionName } from "./sessions.ts";

export const QUESTIONS: Readonly<Record<PlayQuestion, string>> = {
  unlinkability: "Have I linked them?",
  anonymity: "Have I recognised one?",
  equivalence: "Have I told the sides apart?",
  query: "Have I broken a query?",
};

/** Where the imitation does not give each session of the run one counterpart of its own. */
function describeSwap(run: Run, imitation: Run): string {
  const pairs = answersTo(run, imitation).flatMap((answers, index) => {
    const answer = answers.map((other) => imitation.steps[other]).find(isSeen);
    return answer === undefined ? [] : [{ index, own: run.steps[index].session, other: answer.session }];
  });
  const swap = pairs.find(({ own, other }, position) =>
    pairs.slice(0, position).some((earlier) => (earlier.own === own) !== (earlier.other === other)),
  );
  if (swap === undefined) return "";
  const name = sessionName(imitation.sessions, swap.other);
  return ` Sessions share channels, so you cannot tell which one takes a message: in their run, step ${swap.index + 1} is ${name}'s.`;
}

/** Why a run that was played is not, or not yet, an attack. */
export function explainNoAttack(question: PlayQuestion, run: Run, ruling: Exclude<Ruling, { kind: "attack" }>): string {
  switch (ruling.kind) {
    case "imitated": {
      const swap = describeSwap(run, ruling.run);
      if (question === "equivalence") return `You would have seen just the same on the other side.${swap}`;
      const others = question === "unlinkability" ? "strangers, who each run once" : "agents that you do not know";
      return `You would have seen just the same with ${others}: ${describeCast(ruling.run)}.${swap}`;
    }
    case "unbroken":
      return "Every query holds of this run: its events are in order, and you cannot compute any secret from what you hold.";
    case "refused":
      return `Move ${ruling.move + 1} cannot be played. ${ruling.message}`;
    case "undecided":
      return "There are too many ways to imitate this run to try them all. Try a shorter one.";
  }
}

/** Why a session offers no move, as a phrase that follows its name. */
export function describeStandstill(run: Run, session: number, state: SessionState): string | undefined {
  if (state.kind === "queued") return `cannot start until ${sessionName(run.sessions, state.behind)} has finished`;
  if (state.kind === "silent" && state.ways.length === 0) return "waits for another process";
  if (state.kind !== "finished") return undefined;
  const last = run.steps.findLast((step) => step.session === session && step.tests.length > 0);
  return last?.tests.some(({ passed }) => !passed) ? "has failed a test" : "has finished";
}

/** One way to make a step in which the attacker has no part, as an order to the session. */
export function describeWay({ step, sessions }: Way, session: number, spell = (term: string): string => term): string {
  switch (step.kind) {
    case "direct":
      return step.session === session
        ? `Pass ${spell(step.message)} to ${sessionName(sessions, step.receiver)}`
        : `Take ${spell(step.message)} from ${sessionName(sessions, step.session)}`;
    case "get":
      return `Find ${spell(step.message)}`;
    case "insert":
      return `Store ${spell(step.message)}`;
    case "event":
      return `Record ${spell(step.message)}`;
    default:
      return "Go on";
  }
}

export function describePhaseAhead(phase: number): string {
  return `That begins phase ${phase}, which ends every session of an earlier one.`;
}

/** What a thread that could join is called, unlike any of the others. */
export function startName(start: Start, all: readonly Start[]): string {
  const plain = ({ session }: Start): string =>
    [sessionName([session], 0), ...partnersOf(session), ...(session.known ? ["whose identity you know"] : [])].join(
      ", ",
    );
  const namesakes = all.filter((other) => plain(other) === plain(start));
  return namesakes.length === 1 ? plain(start) : `${plain(start)}, no. ${namesakes.indexOf(start) + 1}`;
}

export function describeUnreached(count: number): string {
  const steps = count === 1 ? "this step" : `these ${count} steps`;
  return `No run was found to reach ${steps}. Whatever is proved of a step that never runs says nothing.`;
}
