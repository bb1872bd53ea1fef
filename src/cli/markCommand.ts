import { writeFile } from "node:fs/promises";
import path from "node:path";
import { LIMITS, decodeBytes, recogniseForm } from "../engine/language/index.ts";
import { checkCount, decodeList, isLink, readList } from "../teaching/answers.ts";
import type { Judge } from "../teaching/judge.ts";
import { markAnswers, readPaper, type Answer, type Mark, type Paper } from "../teaching/marking.ts";
import { csvOf, linkOf, tallyOf } from "../teaching/table.ts";
import { createNodePool } from "../workers/nodePool.ts";
import { createServices } from "../workers/services.ts";
import { UsageError, type MarkCommand } from "./arguments.ts";
import { Progress } from "./progress.ts";
import { fileFault, readBytes } from "./source.ts";
import { harmless, harmlessJson, indent, painterFor, wrap, writeLines, type Paint, type Terminal } from "./terminal.ts";

const TONES = { solved: "green", "not solved": "red", unreadable: "yellow" } as const;

/** Marks a class's answers. The status is 0 whatever the marks are. */
export async function markClass(command: MarkCommand, terminal: Terminal): Promise<0> {
  const link = isLink(command.task) ? command.task : decodeBytes(await readBytes(command.task, terminal)).text.trim();
  const paper = usable(() => readPaper(link), "The task cannot be read.");
  const answers: Answer[] = [];
  for (const operand of command.answers) answers.push(...(await answersIn(operand, terminal)));
  if (answers.length === 0) throw new UsageError("The list holds no answer.");
  usable(() => checkCount(answers.length), "Nothing was marked.");

  const marks = await withProgress(paper, answers, command, terminal);
  const page = /^https?:\/\/[^#\s]*/.exec(link)?.[0];
  if (command.csv === "-") terminal.stdout.write(csvOf(marks, page));
  else if (command.json) {
    const listed = marks.map(({ fragment, ...mark }) => ({ ...mark, link: linkOf({ ...mark, fragment }, page ?? "") }));
    writeLines(terminal.stdout, [harmlessJson({ schema: 1, task: paper.lesson.title, marks: listed })]);
  } else writeLines(terminal.stdout, tableLines(paper, marks, painterFor(terminal.stdout)));
  if (command.csv !== undefined && command.csv !== "-") {
    await writeFile(command.csv, csvOf(marks, page)).catch((error: unknown) => {
      throw new UsageError(`Cannot write ${command.csv}: ${fileFault(error)}.`);
    });
  }
  return 0;
}

async function withProgress(
  paper: Paper,
  answers: readonly Answer[],
  { timeout }: MarkCommand,
  { stderr }: Terminal,
): Promise<Mark[]> {
  const pool = createNodePool();
  const services = createServices();
  const engine: Judge = {
    verify: (text, options, onUpdate) => pool.verify(text, options, onUpdate),
    play: async (text, options, script) => services.play(text, options, script),
    certify: async (text, options, question, script) => services.certify(text, options, question, script),
    honestRun: services.honestRun,
    translate: async (text) => services.translate(text),
  };
  const progress = new Progress(stderr, "Marking");
  const marks: Mark[] = [];
  try {
    for await (const mark of markAnswers(engine, paper, answers, timeout)) {
      marks.push(mark);
      progress.show(`${marks.length} of ${answers.length}`);
      // Judging a run never waits, so the line would not be redrawn.
      await new Promise(setImmediate);
    }
  } finally {
    progress.end();
    pool.close();
  }
  return marks;
}

/** An operand is a link, one student's model, or a list. The files that a list names are looked for beside it. */
async function answersIn(operand: string, terminal: Terminal): Promise<Answer[]> {
  const answer = (name: string, source: string, folder: string): Answer => ({
    name: name || (isLink(source) ? "" : path.parse(source).name),
    source,
    read: () => readBytes(path.resolve(folder, source), terminal),
  });
  if (isLink(operand) || (operand !== "-" && !/\.(?:csv|tsv|txt|list)$|(?:^|[\\/])[^.]*$/i.test(operand)))
    return [answer("", operand, ".")];
  const bytes = await readBytes(operand, terminal);
  const text = usable(() => decodeList(bytes), `Cannot read ${operand}.`);
  const isModel =
    !/sosie\.\d/.test(text) &&
    text.length <= LIMITS.characters &&
    (recogniseForm(text) !== undefined || /^[ \t]*process\b/m.test(text));
  if (isModel && operand !== "-") return [answer("", operand, ".")];
  const entries = usable(() => readList(text), `Cannot read ${operand}.`);
  const own = entries.length === 1 && operand !== "-" ? path.parse(operand).name : "";
  return entries.map(({ name, answer: source }) => answer(name || own, source, path.dirname(operand)));
}

function usable<T>(read: () => T, opening: string): T {
  try {
    return read();
  } catch (error) {
    throw new UsageError(`${opening} ${(error as Error).message}`);
  }
}

function tableLines({ lesson }: Paper, marks: readonly Mark[], paint: Paint): string[] {
  const width = String(marks.length).length;
  const rows = marks.flatMap(({ name, result, reason }, index) => [
    `${String(index + 1).padStart(width)}. ${paint(result.padEnd("not solved".length), TONES[result])}  ${paint(name)}`.trimEnd(),
    ...indent(
      wrap(harmless(reason)).map((line) => paint(line, "dim")),
      width + 2,
    ),
  ]);
  return [paint(`== ${lesson.title}`, "bold"), ...rows, "", `${marks.length} marked: ${tallyOf(marks)}.`];
}
