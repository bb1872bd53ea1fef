import { placeOf } from "../language/index.ts";
import type { Attack, FrameTest, Imitation, Run, RunSession, SuspectRun } from "../report/index.ts";
import { identityLetter, listInWords, sessionName } from "./sessions.ts";
import { onlySetsUp } from "./steps.ts";

/** How a run ends, in words. */
export interface Ending {
  readonly headline: string;
  readonly sentences: readonly string[];
}

export function explainAttack(attack: Attack): Ending {
  const { observation } = attack;
  switch (observation.kind) {
    case "linked":
      return {
        headline: "The attacker can tell that the same agent took part twice",
        sentences: [
          ...repeatedAgents(attack.sessions),
          `No run by strangers looks like this one${refutations(observation.refuted)}.`,
        ],
      };
    case "recognised": {
      const identity = attack.sessions.find((session) => session.known)?.identity;
      const agent = identity === undefined ? "an agent" : `agent ${identityLetter(identity)}`;
      return {
        headline: "The attacker can tell that an agent he knows is there",
        sentences: [
          `He knows the identity of ${agent}.`,
          `No run without that agent looks like this one${refutations(observation.refuted)}.`,
        ],
      };
    }
    case "distinguished": {
      const [here, there] = observation.side === "right" ? ["right", "left"] : ["left", "right"];
      return {
        headline: "The attacker can tell the two sides apart",
        sentences: [
          `This is a run of the ${here} side.`,
          `No run of the ${there} side looks like it${refutations(observation.refuted)}.`,
        ],
      };
    }
    case "learnt":
      return {
        headline: "The attacker learns the secret",
        sentences: [`He computes ${observation.secret} as ${observation.recipe}.`],
      };
    case "violated":
      if (observation.account !== undefined) {
        return {
          headline: observation.replayed ? "A replay is accepted" : "Authentication fails",
          sentences: [observation.account],
        };
      }
      return observation.replayed
        ? {
            headline: "A replay is accepted",
            sentences: [
              `The run has ${listInWords(observation.premises)}.`,
              "The query asks for a separate earlier event each time, and there are too few to go round.",
            ],
          }
        : {
            headline: "The query is broken",
            sentences: [
              `The run has ${listInWords(observation.premises)}.`,
              "What the query says must then hold, to the right of its arrow, does not.",
              ...(observation.awaited ?? []).map(({ event, recorded }) => describeAwaited(event, recorded)),
            ],
          };
    case "reached":
      return {
        headline: "What should never happen has happened",
        sentences: [`The run has ${listInWords(observation.premises)}.`],
      };
    case "guessed":
      return {
        headline: "The attacker can check a guess offline",
        sentences: [
          `He guesses ${observation.secret}, and tests whether ${frameTestClaim(observation.test)}.`,
          "The answer differs between a right guess and a wrong one, so he can try a whole dictionary unnoticed.",
        ],
      };
  }
}

const MOST_EVENTS_NAMED = 3;

function describeAwaited(event: string, recorded: readonly string[]): string {
  if (recorded.length === 0) return `There is no event ${event} at all.`;
  if (recorded.length === 1) return `The only event ${event} is ${recorded[0]}.`;
  const others = recorded.length - MOST_EVENTS_NAMED;
  const named = [...recorded.slice(0, MOST_EVENTS_NAMED), ...(others > 0 ? [`${others} more`] : [])];
  return `The events ${event} are ${listInWords(named)}.`;
}

function refutations(count: number): string {
  if (count === 0) return "";
  return count === 1 ? ": the only one that could have is ruled out" : `: all ${count} that could have are ruled out`;
}

function repeatedAgents(sessions: readonly RunSession[]): string[] {
  const runs = new Map<string, number>();
  sessions.forEach((session) => {
    if (session.identity === undefined) return;
    const agent = sessionName([session], 0);
    runs.set(agent, (runs.get(agent) ?? 0) + 1);
  });
  const repeated = [...runs].filter(([, count]) => count > 1);
  const phrases = repeated.map(([agent, count]) => `${agent} runs ${count === 2 ? "twice" : `${count} times`}`);
  return phrases.length === 0 ? [] : [`${listInWords(phrases)}.`];
}

/** What a test asks, as a clause: "w1 = w2", or "dec(w1, w2) can be computed". */
export function frameTestClaim(test: FrameTest): string {
  return test.right === undefined ? `${test.left} can be computed` : `${test.left} = ${test.right}`;
}

/** "Tag A, Reader A and Tag B". */
export function describeCast(run: Run): string {
  const cast = [...run.sessions.keys()].filter((session) => !onlySetsUp(run, session));
  return cast.length === 0
    ? "the set-up alone"
    : listInWords(cast.map((session) => sessionName(run.sessions, session)));
}

/** Why one attempt to imitate the attack fails. */
export function describeImitation(attack: Run, { run, failure }: Imitation): string {
  const cast = run.sessions.length === 0 ? "With any other agents" : `With ${describeCast(run)}`;
  if (failure.kind === "test") {
    const [here, there] = failure.test.holds ? ["true", "false"] : ["false", "true"];
    const claim = frameTestClaim(failure.test);
    return `${cast}, "${claim}" would be ${there} after step ${failure.step + 1}. In the real run it is ${here}.`;
  }
  return `${cast}, the run stops short. ${describeImpasse(attack, run, failure.step)}`;
}

/** Why `imitation` cannot perform the attack's step at that index. */
export function describeImpasse(attack: Run, imitation: Run, index: number): string {
  const action = attack.steps[index].kind === "input" ? "accepts" : "sends";
  return `Nobody ${action} a message at step ${index + 1}${lastFailure(imitation)}.`;
}

function lastFailure(run: Run): string {
  const step = run.steps.findLast(({ tests }) => tests.some(({ passed }) => !passed));
  const test = step?.tests.findLast(({ passed }) => !passed);
  if (step === undefined || test === undefined) return "";
  return `: ${sessionName(run.sessions, step.session)} fails the test at ${placeOf(test.range)}`;
}

export function explainSuspect({ finding }: SuspectRun): Ending {
  const headline = "The condition fails on this run, but it is not shown to be an attack";
  switch (finding.kind) {
    case "frame opacity": {
      const [real, ideal] = finding.test.holds ? ["true", "false"] : ["false", "true"];
      return {
        headline,
        sentences: [
          `"${frameTestClaim(finding.test)}" is ${real} of the real messages and ${ideal} of the ideal ones.`,
          "So frame opacity fails for this idealisation. Another one may still work.",
        ],
      };
    }
    case "undefined idealisation":
      return {
        headline,
        sentences: [
          `The ideal message ${finding.term}, at ${placeOf(finding.range)}, cannot be computed on this run.`,
          "Frame opacity needs an ideal message for every real one.",
        ],
      };
    case "well-authentication":
      return {
        headline,
        sentences: [
          `The test at ${placeOf(finding.range)} passes, though this is no honest exchange with a single partner.`,
          "So well-authentication fails.",
        ],
      };
    case "disguised":
      return {
        headline: "This run links the sessions only if the attacker can tell which session answers",
        sentences: [
          "Every run by strangers that keeps the same sessions is ruled out.",
          "But other sessions on the same channel could have answered in their place, so it is not shown to be an attack.",
          "An attacker with a connection of his own to each session does know who answers.",
        ],
      };
    case "diverges":
      return {
        headline: "The two sides part ways on this run, but it is not shown to be an attack",
        sentences: [
          finding.test !== undefined
            ? `"${frameTestClaim(finding.test)}" is true on one side of the choice and false on the other.`
            : `The two sides of the choice behave differently${finding.range ? ` at ${placeOf(finding.range)}` : ""}.`,
          finding.disguise === undefined
            ? "The other side might still look the same by taking other steps."
            : "But the other side looks just the same if it takes other steps.",
        ],
      };
  }
}
