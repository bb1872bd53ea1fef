import { decodeBytes } from "../engine/language/index.ts";
import { emptyScript } from "../engine/report/index.ts";
import { decodeLink, encodeLink, explainLinkFault } from "../scenes/link.ts";
import { newScene, type Scene } from "../scenes/scene.ts";
import type { Assignment } from "../scenes/task.ts";
import { isLink } from "./answers.ts";
import { judge, type Judge } from "./judge.ts";
import { lessonOf, type Lesson } from "./lessons.ts";

export interface Answer {
  readonly name: string;
  /** A link or the name of a file, as the teacher gave it. */
  readonly source: string;
  /** The file's content. It rejects, in plain words, if there is no such file. */
  read(): Promise<Uint8Array>;
}

export interface Mark {
  readonly name: string;
  readonly source: string;
  /** An answer is "unreadable" if it was never judged. */
  readonly result: "solved" | "not solved" | "unreadable";
  readonly reason: string;
  /** Of a link that opens the answer under the teacher's own task. */
  readonly fragment?: string;
}

/** What a class was set. */
export interface Paper {
  readonly assignment: Assignment;
  readonly lesson: Lesson;
}

export const SECONDS_PER_ANSWER = 10;

type Work = Pick<Scene, "text" | "script" | "assignment">;

/** The task or lesson that a link sets. Throws an error in plain words if it sets none. */
export function readPaper(link: string): Paper {
  const { assignment } = sceneOf(link);
  if (assignment === undefined)
    throw new Error("This link opens a model, but sets no task. Use the link that you gave the class.");
  const lesson = lessonOf(assignment);
  if (lesson === undefined) throw new Error("This link names a lesson that this version of Sosie does not have.");
  return { assignment, lesson };
}

/** Marks the answers in order. Nothing in an answer but its model and its run is used, and a fault stays with its answer. */
export async function* markAnswers(
  engine: Judge,
  paper: Paper,
  answers: readonly Answer[],
  seconds = SECONDS_PER_ANSWER,
): AsyncGenerator<Mark> {
  const examiner = remembering(engine, paper.lesson.model);
  const judged = new Map<string, Pick<Mark, "result" | "reason">>();
  for (const answer of answers) {
    const { name, source } = answer;
    try {
      const work = await workOf(answer);
      const key = JSON.stringify([work.text, work.script]);
      const { result, reason } = judged.get(key) ?? (await judgeWork(examiner, paper.lesson, work, seconds));
      judged.set(key, { result, reason });
      const remark = remarkOn(work.assignment, paper.assignment);
      yield { name, source, result, reason: [reason, ...remark].join(" "), fragment: fragmentOf(name, work, paper) };
    } catch (error) {
      yield { name, source, result: "unreadable", reason: error instanceof Error ? error.message : String(error) };
    }
  }
}

/** The engine, which now answers each question about the teacher's model once. */
function remembering(engine: Judge, model: string): Judge {
  const answers = new Map<string, unknown>();
  const once =
    <Rest extends unknown[], Answer>(name: string, ask: (text: string, ...rest: Rest) => Answer) =>
    (text: string, ...rest: Rest): Answer => {
      if (text !== model) return ask(text, ...rest);
      const key = name + JSON.stringify([rest, rest.length]);
      if (!answers.has(key)) answers.set(key, ask(text, ...rest));
      return answers.get(key) as Answer;
    };
  const { verify, play, honestRun, translate } = engine;
  return {
    ...engine,
    verify: once("verify", verify),
    play: once("play", play),
    honestRun: once("run", honestRun),
    translate: once("translate", translate),
  };
}

async function judgeWork(
  engine: Judge,
  { model, exercises }: Lesson,
  { text, script = emptyScript }: Work,
  seconds: number,
): Promise<Pick<Mark, "result" | "reason">> {
  let reason = "";
  for (const [index, { goal }] of exercises.entries()) {
    const judgement = await judge(engine, goal, model, { text, script }, seconds);
    reason = judgement.reason;
    if (!judgement.solved)
      return { result: "not solved", reason: exercises.length > 1 ? `Part ${index + 1}: ${reason}` : reason };
  }
  return { result: "solved", reason };
}

async function workOf(answer: Answer): Promise<Work> {
  if (answer.source === "") throw new Error("There is no link or file in this row.");
  if (isLink(answer.source)) return sceneOf(answer.source);
  const { text, diagnostics } = decodeBytes(await answer.read());
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error !== undefined) throw new Error(error.message);
  // A file may hold nothing but a link, as a saved shortcut does.
  const link = /^\s*(?:\[InternetShortcut\]\s+URL=)?((?:https?:\/\/\S*#|#)?sosie\.\d\S*)\s*$/.exec(text)?.[1];
  return link === undefined ? { text } : sceneOf(link);
}

/** Only the fragment is read. The address before it is never visited. */
function sceneOf(link: string): Scene {
  // Mail gateways wrap a link in one of their own, with its "#" escaped.
  const start = /(?:^|#|%23)(sosie\.[^&"]*)/.exec(link.trim())?.[1];
  if (start === undefined && /#example=/.test(link))
    throw new Error("This link opens one of the examples, and holds no work. Use Share to make a link.");
  if (start === undefined)
    throw new Error('This is not a link that Sosie made: it has no part that begins with "#sosie.".');
  const whole = decodeLink(start);
  const decoded = whole.kind === "scene" ? whole : decodeLink(start.split(/\s/)[0]);
  if (decoded.kind === "scene") return decoded.scene;
  throw new Error(explainLinkFault(whole.kind === "scene" ? decoded : whole));
}

function remarkOn(theirs: Assignment | undefined, ours: Assignment): string[] {
  const essence = (assignment: Assignment): string =>
    assignment.kind === "lesson" ? assignment.id : `${assignment.task.goal}\n${assignment.task.model}`;
  return theirs === undefined || essence(theirs) === essence(ours)
    ? []
    : ["The task in this link is not yours. It was marked against yours."];
}

function fragmentOf(name: string, { text, script }: Work, { assignment, lesson }: Paper): string | undefined {
  const view = script !== undefined && lesson.view === "play" ? "play" : "results";
  return encodeLink({ ...newScene(name || lesson.title, text), view, script, assignment });
}
