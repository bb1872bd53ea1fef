import { extended, scriptOf, type Run, type Script } from "../engine/report/index.ts";
import { settled, type Play } from "./playing.ts";

/** What any model is for, as far as running it shows. For two parties, `Behaviour` says more. */
export interface Conduct {
  /** The role that sends each public message of the honest run. */
  readonly senders: readonly string[];
  /** The roles that refuse a message of the right shape in which the attacker has made up every secret. */
  readonly wary: readonly string[];
  readonly events: readonly string[];
  /** Some message depends on an identity. */
  readonly identifies: boolean;
  readonly looksUp: boolean;
}

const WORD = /[\p{L}_][\p{L}\p{N}_']*/gu;
/** How a run spells a name of the first identity. */
const IDENTITY_NAME = /\w_A\b/;

export async function conductOf(
  honest: Run & { readonly script: Script },
  play: (script: Script) => Promise<Play>,
): Promise<Conduct> {
  const { sessions, steps } = honest;
  const wary = new Set<string>();
  for (const [index, step] of steps.entries()) {
    const before = scriptOf(honest, index + 1);
    if (step.kind !== "input" || before === undefined) continue;
    const known = new Set((await play(before)).symbols.map(({ name }) => name));
    const recipe = step.message.replace(WORD, (word) => (known.has(word) ? word : "a1"));
    const forgery = extended(
      { ...before, moves: before.moves.slice(0, -1) },
      { moves: before.moves.slice(-1).map((move) => ({ ...move, recipe })) },
    );
    const { run, refused } = await play(await settled(play, forgery));
    const failed = run.steps.slice(index).some(({ tests }) => tests.some(({ passed }) => !passed));
    if (failed || refused) wary.add(sessions[step.session].role);
  }
  const outputs = steps.flatMap((step) => (step.kind === "output" && !step.setUp ? [step] : []));
  return {
    senders: outputs.map(({ session }) => sessions[session].role),
    wary: [...wary],
    events: steps.flatMap((step) => (step.kind === "event" ? step.message.split("(", 1) : [])),
    identifies: outputs.some(({ message }) => IDENTITY_NAME.test(message)),
    looksUp: steps.some(({ kind, tests }) => kind === "get" && tests.every(({ passed }) => passed)),
  };
}

/** What a repair has given up, as a clause, if anything. */
export function lapseOf(before: Conduct, after: Conduct): string | undefined {
  const missing = [...before.senders];
  for (const sender of after.senders) if (missing.includes(sender)) missing.splice(missing.indexOf(sender), 1);
  if (missing.length > 0) {
    return `${missing[0]} has lost a message of the honest run. You may change or add messages, not drop them or rename a role`;
  }
  const lost = before.events.find((event) => !after.events.includes(event));
  if (lost !== undefined) return `the honest run no longer reaches the event ${lost}`;
  if (before.identifies && !after.identifies)
    return "no message depends on an identity, so the protocol identifies nobody";
  const careless = before.wary.find((role) => !after.wary.includes(role));
  return careless && `${careless} no longer refuses a message that was made by someone else`;
}
