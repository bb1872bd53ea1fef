import { replaceWith, type Problems } from "../../problems.ts";
import { closestSpelling } from "../../text/spelling.ts";
import { Parser, Slip } from "./parser.ts";
import type { Token } from "./tokens.ts";
import type { AnBSyntax, GoalSyntax, Name, StepSyntax } from "./tree.ts";

export const SECTIONS = ["Protocol", "Types", "Knowledge", "Actions", "Goals", "Abstraction"];

/** AnB as OFMC reads it. Lines mean nothing, except that reading goes on at the next one after a slip. */
export function parseAnB(text: string, tokens: readonly Token[], problems: Problems): AnBSyntax {
  const sections = splitSections(tokens, problems);
  const each = <T>(section: string, read: (parser: Parser) => T, resumes: (parser: Parser) => boolean): T[] => {
    const body = sections.get(section);
    if (body === undefined) return [];
    const parser = new Parser(
      body,
      problems,
      section === "where" ? "the end of the conditions" : `the end of ${section}`,
    );
    const found: T[] = [];
    while (parser.token.kind !== "end") {
      if (parser.accept(";", ".")) continue;
      const start = parser.position;
      const item = parser.attempt(() => read(parser));
      if (item !== undefined) found.push(item);
      else while (!isOver(parser) && (parser.position === start || !resumes(parser))) parser.next();
    }
    return found;
  };
  const heading = sections.get("Protocol") ?? [];
  const steps = each("Actions", readStep, (parser) => parser.startsTransfer());
  if (steps.length === 0 && !problems.hasErrors) {
    const { range } = sections.get("Actions")?.[0] ?? tokens[tokens.length - 1];
    problems.error(range, 'There is no message. Write "Actions:", and below it steps such as "A -> B: NA".');
  }
  return {
    form: "AnB",
    title: heading.length > 1 ? text.slice(heading[0].range.start, heading[heading.length - 2].range.end) : undefined,
    types: each("Types", readDeclaration, (parser) => parser.at(";")),
    knowledge: each("Knowledge", readKnowledge, (parser) => parser.at(";")),
    inequalities: each("where", readInequality, () => false),
    steps,
    goals: each("Goals", readGoal, (parser) => parser.token.startsLine),
  };
}

function isOver(parser: Parser): boolean {
  return parser.token.kind === "end";
}

/** The tokens under each heading, with an `end` of their own. What stands above the first heading is a title. */
function splitSections(tokens: readonly Token[], problems: Problems): Map<string, Token[]> {
  const sections = new Map<string, Token[]>();
  let current: { name: string; body: Token[] } | undefined;
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    const isHeading = SECTIONS.includes(token.text) && tokens[i + 1].text === ":";
    if (!isHeading && token.kind !== "end" && !(token.text === "where" && current?.name === "Knowledge")) {
      if (token.text === "(*") problems.error(token.range, "This comment is never closed: expected *).");
      else current?.body.push(token);
      // A title may hold anything, so a misspelt heading would take its whole section into it.
      if (current?.name === "Protocol" && token.startsLine && tokens[i + 1].text === ":") checkHeading(token, problems);
      continue;
    }
    current?.body.push({ ...token, kind: "end", text: "", startsLine: true });
    if (sections.has(token.text)) problems.error(token.range, `There is a section ${token.text} already.`);
    current = { name: token.text, body: [] };
    if (token.kind !== "end") sections.set(token.text, current.body);
    if (isHeading) i++;
  }
  return sections;
}

function checkHeading({ text, range }: Token, problems: Problems): void {
  const meant = closestSpelling(text, SECTIONS);
  if (meant !== undefined)
    problems.error(range, `There is no section ${text}. Did you mean ${meant}?`, replaceWith(meant));
}

function readDeclaration(parser: Parser): AnBSyntax["types"][number] {
  const declaration = { type: parser.name('a type, as in "Agent A, B;"'), names: parser.names("a name") };
  if (!isOver(parser)) parser.expect(";", '"," or ";"');
  return declaration;
}

function readKnowledge(parser: Parser): AnBSyntax["knowledge"][number] {
  const role = parser.name('a role, as in "A: A, B;"');
  parser.expect(":");
  const items = parser.at(";") || isOver(parser) ? [] : parser.items();
  if (!isOver(parser)) parser.expect(";", '"," or ";"');
  return { role, items };
}

function readInequality(parser: Parser): readonly [Name, Name] {
  const left = parser.name("an agent");
  parser.expect("!=");
  const right = parser.name("an agent");
  parser.accept(",");
  return [left, right];
}

function readStep(parser: Parser): StepSyntax {
  const transfer = parser.transfer();
  if (parser.at("%", "!")) throw new Slip(parser.token.range, "Zero-knowledge annotations are not supported.");
  if (!parser.token.startsLine && !parser.startsTransfer() && !parser.at(";", ".")) parser.fail('"," or the next step');
  return { ...transfer, checks: [] };
}

function readGoal(parser: Parser): GoalSyntax {
  const start = parser.position;
  return (
    parser.goalWithoutSubject() ??
    parser.goalAbout(parser.items(), start) ??
    parser.fail('"authenticates", "secret between", "is unlinkable" or "is anonymous"')
  );
}
