import { Problems } from "../../problems.ts";
import { closestSpelling } from "../../text/spelling.ts";
import { Parser, Slip, asNames } from "./parser.ts";
import type { Token } from "./tokens.ts";
import type { CheckSyntax, GoalSyntax, HoldingSyntax, MessageSyntax, Name, ShortSyntax, StepSyntax } from "./tree.ts";

const SHARES = ["share", "shares", "has", "have", "knows", "know"];
const VERBS = [...SHARES, "all", "looks", "checks", "ignores", "is", "are", "weakly", "authenticates", "secret"];
const ADJECTIVES = ["trusted", "sequential", "secret", "guessable", "unlinkable", "anonymous"];
const BULLET = /^(?:[-*•·–]|\d+[.)]|\(\d+\))$/;
/** Words and marks before a statement, as in "Both A and B share k". */
const LONGEST_LEAD = 8;

/** The short form: one statement a line. */
export function parseShort(text: string, tokens: readonly Token[], problems: Problems): ShortSyntax {
  const lines = splitStatements(tokens).map(withoutBullet);
  const roles = new Set(
    tokens.flatMap(({ kind }, i) => (kind === "arrow" && i > 0 ? [tokens[i - 1].text, tokens[i + 1].text] : [])),
  );
  const reader = new StatementReader();
  let title: string | undefined;
  let isAboveSteps = true;
  for (const line of lines) {
    if (isAboveSteps && isTitle(line, roles)) {
      title ??= text
        .slice(line[0].range.start, line[line.length - 2].range.end)
        .replace(/^(?:Protocol|Title)\s*:\s*/, "");
      continue;
    }
    isAboveSteps &&= !line.some(({ kind }) => kind === "arrow");
    const parser = new Parser(line, problems);
    parser.attempt(() => reader.read(parser));
  }
  if (reader.steps.length === 0 && !problems.hasErrors)
    problems.error(tokens[tokens.length - 1].range, 'There is no message. Write steps such as "Reader -> Tag: nr".');
  const { holdings, trusted, sequential, abbreviations, steps, goals } = reader;
  return { form: "short", title, holdings, trusted, sequential, abbreviations, steps, goals };
}

/** A statement goes on after a comma, inside brackets, and in a line that begins with `else`. Each gets an `end`. */
function splitStatements(tokens: readonly Token[]): Token[][] {
  const statements: Token[][] = [];
  const parser = new Parser(tokens, new Problems());
  let current: Token[] = [];
  let [open, hasBody] = [0, false];
  for (const token of tokens) {
    const last = current.at(-1);
    const isStep = token.startsLine && (parser.startsTransfer() || parser.labelLength() > 0);
    const goesOn =
      hasBody && (open > 0 || token.text === "else" || [",", ":", "=", "||", "else"].includes(last?.text ?? ""));
    if (last !== undefined && token.startsLine && (token.kind === "end" || isStep || !goesOn)) {
      statements.push([...current, { ...token, kind: "end", text: "" }]);
      [current, open, hasBody] = [[], 0, false];
    }
    current.push(parser.next());
    hasBody ||= token.kind === "arrow" || ["checks", ...SHARES].includes(token.text);
    hasBody ||= token.text === "=" && current.length > 1 && last?.kind === "word";
    if (["(", "{", "{|"].includes(token.text)) open++;
    else if ([")", "}", "|}"].includes(token.text)) open = Math.max(0, open - 1);
  }
  return statements;
}

/** A statement may be an item of a list. The label of a step is left to its parser. */
function withoutBullet(line: Token[]): Token[] {
  if (line.some(({ kind }) => kind === "arrow")) return line;
  const isLabel = (length: number): boolean =>
    line[length]?.kind === "word" &&
    BULLET.test(
      line
        .slice(0, length)
        .map(({ text }) => text)
        .join(""),
    );
  return line.slice([1, 2, 3].find(isLabel) ?? 0);
}

/** Whether the line ends by saying what a role holds or is. To skip that as a title would change the protocol. */
function endsInAssumption(line: readonly Token[], roles: ReadonlySet<string>): boolean {
  return line.slice(0, LONGEST_LEAD).some(({ text }, start) => {
    if (start === 0 || !roles.has(text)) return false;
    const [problems, reader] = [new Problems(), new StatementReader()];
    const parser = new Parser(line.slice(start), problems);
    problems.attempt(() => parser.attempt(() => reader.read(parser)));
    return !problems.hasErrors && reader.holdings.length + reader.trusted.length + reader.sequential.length > 0;
  });
}

/** A line above the first message that is no statement, and is not a slip of the pen for one. */
function isTitle(line: readonly Token[], roles: ReadonlySet<string>): boolean {
  const has = (wanted: string): boolean => line.some(({ kind, text }) => kind === wanted || text === wanted);
  const arrow = line.findIndex(({ kind }) => kind === "arrow");
  if (has("(*") || (arrow >= 0 && (arrow <= 4 || line[arrow + 2]?.text === ":"))) return false;
  if (endsInAssumption(line, roles)) return false;
  const problems = new Problems();
  const parser = new Parser(line, problems);
  problems.attempt(() => parser.attempt(() => new StatementReader().read(parser)));
  let verb = 1;
  while ([",", "and"].includes(line[verb]?.text)) verb += 2;
  const namesRole = line
    .slice(0, verb)
    .some(({ text }) => roles.has(text) || closestSpelling(text, roles) !== undefined);
  const word = line[verb]?.text ?? "";
  // "Feldhofer has privacy" would be a statement, if Feldhofer were a role.
  if (!problems.hasErrors)
    return (
      !namesRole &&
      verb === 1 &&
      SHARES.includes(word) &&
      roles.size > 0 &&
      line[2].kind === "word" &&
      line[2].text.length > 5
    );
  return (
    (word !== "=" || line[0].kind !== "word") &&
    !(namesRole && (VERBS.includes(word) || closestSpelling(word, VERBS) !== undefined))
  );
}

class StatementReader {
  readonly holdings: HoldingSyntax[] = [];
  readonly trusted: Name[] = [];
  readonly sequential: Name[] = [];
  readonly abbreviations: { name: Name; message: MessageSyntax }[] = [];
  readonly steps: (StepSyntax & { checks: CheckSyntax[] })[] = [];
  readonly goals: GoalSyntax[] = [];
  private isAmongGoals = false;

  read(parser: Parser): void {
    if (parser.at("Goals", "Goal", "goals", "goal") && parser.peek(1).text === ":") {
      parser.position += 2;
      this.isAmongGoals = true;
      if (parser.token.kind === "end") return;
    }
    this.statement(parser);
    parser.accept(".", ";");
    if (parser.token.kind !== "end") parser.fail('"," or the end of the line');
  }

  private statement(parser: Parser): void {
    const isStep = parser.startsTransfer() || parser.labelLength() > 0;
    if (isStep && !this.isAmongGoals) {
      const transfer = parser.transfer();
      this.steps.push({ ...transfer, reply: readReply(parser), checks: [] });
      return;
    }
    if (parser.peek(2).text === "=") parser.accept("let");
    if (parser.peek(1).text === "=") {
      const name = parser.name("a name");
      parser.next();
      this.abbreviations.push({ name, message: parser.message() });
      return;
    }
    const start = parser.position;
    const plain = parser.goalWithoutSubject();
    if (plain !== undefined) return void this.goals.push(plain);
    const subject = parser.items();
    while (parser.accept("and")) subject.push(...parser.items());
    const goal = parser.goalAbout(subject, start);
    if (goal !== undefined) this.goals.push(goal);
    else if (parser.at("checks", "ignores")) this.check(parser, subject, start);
    else if (parser.accept("is", "are")) this.quality(parser, subject);
    else this.holding(parser, subject, start);
  }

  private quality(parser: Parser, subject: readonly MessageSyntax[]): void {
    const list = parser.accept("trusted") ? this.trusted : parser.accept("sequential") ? this.sequential : undefined;
    if (list === undefined)
      failWithSuggestion(
        parser,
        ADJECTIVES,
        ADJECTIVES.map((word) => `"${word}"`)
          .join(", ")
          .replace(/, (?!.*,)/, " or "),
      );
    list.push(...asNames(subject, "a role"));
  }

  private holding(parser: Parser, subject: readonly MessageSyntax[], start: number): void {
    let manner: HoldingSyntax["manner"] = parser.accept("all") ? "group" : "share";
    if (manner === "share" && parser.accept("looks", "look")) {
      parser.expect("up");
      manner = "database";
    } else if (!parser.accept(...SHARES)) {
      failWithSuggestion(
        parser,
        VERBS,
        'an arrow, as in "A -> B: message", or a word such as "share" or "authenticates"',
      );
    }
    const items = parser.items();
    while (parser.accept("and")) items.push(...parser.items());
    if (manner === "share" && parser.accept("both")) {
      parser.expect("ways");
      manner = "both ways";
    }
    this.holdings.push({ manner, roles: asNames(subject, "a role"), items, range: parser.rangeFrom(start) });
  }

  private check(parser: Parser, subject: readonly MessageSyntax[], start: number): void {
    const [role] = asNames(subject, "a role");
    const isIgnored = parser.next().text === "ignores";
    const parts = parser.items();
    const differs = !isIgnored && parts.length === 1 && parser.accept("!=");
    if (differs) parts.push(parser.message());
    const reply = isIgnored ? undefined : readReply(parser);
    const range = parser.rangeFrom(start);
    const step = this.steps.at(-1);
    if (step?.receiver.name.text !== role.text || subject.length > 1)
      throw new Slip(range, `This line must come right after a message to ${role.text}, which it is about.`);
    step.checks.push(
      isIgnored
        ? { kind: "ignores", role, parts, range }
        : { kind: differs ? "differs" : "checks", role, parts, reply, range },
    );
  }
}

function readReply(parser: Parser): MessageSyntax | undefined {
  return parser.accept("else") ? parser.message() : undefined;
}

function failWithSuggestion(parser: Parser, words: readonly string[], expected: string): never {
  const { kind, text, range } = parser.token;
  const meant = kind === "word" ? closestSpelling(text, words) : undefined;
  if (meant !== undefined) throw new Slip(range, `"${text}" has no meaning here. Did you mean "${meant}"?`);
  return parser.fail(expected);
}
