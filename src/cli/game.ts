import type { Ruling } from "../engine/attacks/index.ts";
import { sessionName, startName } from "../engine/narration/index.ts";
import { emptyScript, extended, withoutLastAction } from "../engine/report/index.ts";
import type { PlayQuestion, Script, VerifyOptions } from "../engine/report/index.ts";
import { honestRunOfText, playText, ruleOnText, type PlayInText } from "../engine/verify/index.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "../workers/coordinator.ts";
import { finishInSlices } from "../workers/slices.ts";
import { UsageError } from "./arguments.ts";

export interface Answer {
  readonly question: PlayQuestion;
  readonly ruling: Ruling;
}

/** A run that is played by name of session. A move that cannot be made throws, and changes nothing. */
export class Game {
  play: PlayInText;
  private readonly history: Script[] = [];

  constructor(
    private readonly text: string,
    private readonly options: VerifyOptions,
    public script: Script,
  ) {
    this.play = playText(text, options, script);
  }

  start(name: string): void {
    const { starts } = this.play;
    const names = starts.map((start) => startName(start, starts));
    this.advance(extended(this.script, starts[positionOf(name, names, "role to start")].extension));
  }

  send(name: string, recipe: string): void {
    this.advance(extended(this.script, { moves: [{ session: this.session(name), recipe }] }));
  }

  /** `way` counts from 1. */
  step(name: string, way: number): void {
    const session = this.session(name);
    const state = this.play.sessions[session];
    const extension = state.kind === "silent" ? state.ways[way - 1]?.extension : { moves: [{ session }] };
    if (extension === undefined) throw new UsageError(`${name} has no such way to go on.`);
    this.advance(extended(this.script, extension));
  }

  async takeHonestRun(): Promise<void> {
    this.advance((await finishInSlices(honestRunOfText(this.text, this.options), this.seconds)).script);
  }

  /** `position` counts from 1. */
  playAgainst(position: number): void {
    const setting = this.play.games[position - 1]?.setting;
    if (setting === undefined) throw new UsageError('There is no such process. "against" alone lists them.');
    this.advance({ ...emptyScript, ...setting });
  }

  undo(): void {
    this.script = this.history.pop() ?? withoutLastAction(this.script);
    this.play = playText(this.text, this.options, this.script);
  }

  async answers(): Promise<Answer[]> {
    const answers: Answer[] = [];
    for (const question of this.play.questions) {
      const work = ruleOnText(this.text, this.options, question, this.script);
      answers.push({ question, ruling: await finishInSlices(work, this.seconds) });
    }
    return answers;
  }

  private get seconds(): number {
    return this.options.timeout ?? DEFAULT_TIMEOUT_SECONDS;
  }

  private session(name: string): number {
    const { sessions } = this.play.run;
    const names = sessions.map((_, index) => sessionName(sessions, index));
    return positionOf(name, names, "session");
  }

  private advance(script: Script): void {
    const { refused, automatic } = playText(this.text, this.options, script);
    if (refused !== undefined) throw new UsageError(refused.message);
    this.history.push(this.script);
    this.script = script.sessions.length === 0 ? script : extended(script, automatic);
    this.play = playText(this.text, this.options, this.script);
  }
}

function positionOf(name: string, names: readonly string[], what: string): number {
  const exact = names.indexOf(name);
  const position = exact >= 0 ? exact : names.findIndex((each) => each.toLowerCase() === name.toLowerCase());
  if (position >= 0) return position;
  throw new UsageError(
    `There is no ${what} "${name}". There ${names.length > 0 ? `are: ${names.join("; ")}` : "is none"}.`,
  );
}
