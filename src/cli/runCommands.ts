import { describeUnreached } from "../engine/narration/index.ts";
import { emptyScript, Field, InvalidField, readScript } from "../engine/report/index.ts";
import type { Script, VerifyOptions } from "../engine/report/index.ts";
import { honestRunOfText, unreachedInText } from "../engine/verify/index.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "../workers/coordinator.ts";
import { finishInSlices } from "../workers/slices.ts";
import { UsageError, type RunCommand } from "./arguments.ts";
import { diagnosticLines } from "./diagnosticText.ts";
import { ExitStatus } from "./exitStatus.ts";
import { Game, type Answer } from "./game.ts";
import { offerLines, rulingLines } from "./playText.ts";
import { prose, runLines } from "./runText.ts";
import { readLibraries, readSource } from "./source.ts";
import { harmless, harmlessJson, painterFor, writeLines, type Terminal } from "./terminal.ts";

const PLAY_HELP = `start ROLE             start a session
send SESSION: RECIPE   feed it a message, built from w1, w2, ... and public functions
step SESSION[: N]      let it make its next step, in its Nth way
honest                 start from the honest run
against [N]            list the processes that can be played, or choose one
check                  ask whether the run is an attack
script                 print the run, for "sosie replay"
undo, help, quit`.split("\n");

const LONGEST_COMMAND = 100_000;

interface Model {
  readonly text: string;
  readonly options: VerifyOptions;
}

/** `sosie run`, `sosie replay` and `sosie play`. */
export async function runModel(command: RunCommand, terminal: Terminal): Promise<ExitStatus> {
  const options = { ...command.options, libraries: await readLibraries(command.libraries, terminal) };
  const { text, diagnostics: decoding } = await readSource(command.file, terminal);
  const script = command.script === undefined ? emptyScript : await readScriptFile(command.script, terminal);
  const model = { text, options };
  try {
    const fault = decoding.find(({ severity }) => severity === "error");
    if (fault !== undefined) throw new Error(fault.message);
    if (command.kind === "run") return await showHonestRun(model, command, terminal);
    const game = new Game(text, options, script);
    return await (command.kind === "play" ? converse(game, terminal) : judge(game, command, terminal));
  } catch (error) {
    if (error instanceof Error && error.constructor === Error)
      throw new UsageError(`${command.file}: ${error.message}`);
    throw error;
  }
}

async function readScriptFile(file: string, terminal: Terminal): Promise<Script> {
  const { text } = await readSource(file, terminal);
  try {
    const stored = new Field(JSON.parse(text), "the content");
    // An attack, or the output of `sosie run`, holds its script in a field.
    return stored.get("script").optional(readScript) ?? readScript(stored);
  } catch (error) {
    throw new UsageError(
      `${file} is not a script: ${error instanceof InvalidField ? `${error.message} is not valid` : "it is not JSON"}.`,
    );
  }
}

async function showHonestRun(
  { text, options }: Model,
  { file, json }: RunCommand,
  terminal: Terminal,
): Promise<ExitStatus> {
  const seconds = options.timeout ?? DEFAULT_TIMEOUT_SECONDS;
  const { run, script, stuck } = await finishInSlices(honestRunOfText(text, options), seconds);
  const unreached = await finishInSlices(unreachedInText(text, options), seconds);
  const warnings = unreached.map(
    (range) => ({ ...range, severity: "warning", message: describeUnreached(1) }) as const,
  );
  const diagnostics = stuck === undefined ? warnings : [stuck];
  if (json) writeLines(terminal.stdout, [harmlessJson({ schema: 1, run, script, diagnostics })]);
  else {
    const lines = runLines(run, painterFor(terminal.stdout));
    writeLines(terminal.stdout, lines.length > 0 ? lines : ["No message is sent in this run."]);
    writeLines(
      terminal.stderr,
      diagnosticLines(file, text, diagnostics, painterFor(terminal.stderr), options.libraries),
    );
  }
  return stuck === undefined ? 0 : ExitStatus.error;
}

function statusOf(answers: readonly Answer[]): ExitStatus {
  if (answers.some(({ ruling }) => ruling.kind === "attack")) return ExitStatus.attack;
  return answers.some(({ ruling }) => ruling.kind === "refused") ? ExitStatus.error : ExitStatus.inconclusive;
}

async function judge(game: Game, { json }: RunCommand, { stdout }: Terminal): Promise<ExitStatus> {
  const { run, refused } = game.play;
  const answers = refused ? [] : await game.answers();
  const paint = painterFor(stdout);
  const ending = refused
    ? prose(`Move ${refused.move + 1} cannot be played. ${refused.message}`, paint)
    : answers.flatMap(({ question, ruling }) => rulingLines(question, run, ruling, paint));
  const rulings = answers.map(({ question, ruling }) => ({ question, ...ruling }));
  writeLines(
    stdout,
    json ? [harmlessJson({ schema: 1, run, refused, rulings })] : [...runLines(run, paint), "", ...ending],
  );
  return refused ? ExitStatus.error : statusOf(answers);
}

/** Reads commands, a line each. At a terminal a wrong one is only told off; from a file it ends the game. */
async function converse(game: Game, { stdin, stdout, stderr }: Terminal): Promise<ExitStatus> {
  const paint = painterFor(stdout);
  const isTyped = "isTTY" in stdin && stdin.isTTY === true;
  if (game.play.refused) throw new UsageError(`The script cannot be played. ${game.play.refused.message}`);
  let shown: string[] = [];
  const show = (): void => {
    const lines = runLines(game.play.run, paint, true);
    const same = lines.findIndex((line, index) => line !== shown[index]);
    writeLines(stdout, [...(same < 0 ? [] : lines.slice(same)), ...(isTyped ? offerLines(game.play, paint) : [])]);
    shown = lines;
  };
  const obey = async (word: string, subject: string, detail: string | undefined): Promise<void> => {
    const { games, game: played, run } = game.play;
    if (word === "help") return writeLines(stdout, [...PLAY_HELP, ...offerLines(game.play, paint)]);
    if (word === "script") return writeLines(stdout, [harmlessJson(game.script)]);
    if (word === "check") {
      const answers = await game.answers();
      if (answers.length === 0)
        throw new UsageError('Nothing is asked of this process. Choose another with "against".');
      return writeLines(
        stdout,
        answers.flatMap(({ question, ruling }) => rulingLines(question, run, ruling, paint)),
      );
    }
    if (word === "against" && subject === "") {
      return writeLines(
        stdout,
        games.map(({ title }, i) => paint(`${i === played ? "*" : " "} ${i + 1}. ${title}`)),
      );
    }
    if (word === "against") game.playAgainst(Number(subject));
    else if (word === "start") game.start(subject);
    else if (word === "send" && detail !== undefined) game.send(subject, detail);
    else if (word === "step") game.step(subject, Number(detail ?? 1));
    else if (word === "honest") await game.takeHonestRun();
    else if (word === "undo") game.undo();
    else
      throw new UsageError(
        word === "send" ? "Write send SESSION: RECIPE." : `There is no command "${word}". Try "help".`,
      );
    show();
  };

  if (isTyped) writeLines(stdout, [...PLAY_HELP, ""]);
  show();
  if (isTyped) stdout.write("> ");
  let number = 0;
  for await (const line of linesOf(stdin)) {
    number++;
    const [, word = "", subject = "", detail] = /^\s*(\S*)([^:]*)(?::(.*))?$/s.exec(line) ?? [];
    if (word === "quit") break;
    try {
      if (word !== "" && !word.startsWith("#")) await obey(word, subject.trim(), detail?.trim());
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      if (!isTyped) throw new UsageError(`Line ${number} of the commands: ${error.message}`);
      writeLines(stderr, [harmless(error.message)]);
    }
    if (isTyped) stdout.write("> ");
  }
  return statusOf(await game.answers());
}

async function* linesOf(input: AsyncIterable<Uint8Array>): AsyncIterable<string> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of input) {
    const lines = (rest + decoder.decode(chunk, { stream: true })).split("\n");
    rest = lines.pop() ?? "";
    yield* lines;
    if (rest.length > LONGEST_COMMAND) throw new UsageError(`A command is longer than ${LONGEST_COMMAND} characters.`);
  }
  if (rest !== "") yield rest;
}
