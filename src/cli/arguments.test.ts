import { expect, test } from "vitest";
import { parseCommand, UsageError } from "./arguments.ts";

const parse = (line) => parseCommand(line.split(" ").filter(Boolean));

test.each([
  ["a.pi --timeout 2.5 --as=privacy", { timeout: 2.5, as: "privacy" }],
  ["verify --sequential both a.pi --only-wa", { sequential: "both", only: "well-authentication" }],
  ["a.pi --attacker sessions", { attacker: "sessions" }],
  ["a.pi --ideal-automatic", { idealisation: "automatic" }],
  ["a.pi --ideal-syntaxic", { idealisation: "syntactic", keepGiven: true }],
  ["a.pi --ideal-semantic --ideal-automatic", { idealisation: "semantic", keepGiven: false }],
])("%s", (line, options) => {
  expect(parse(line)).toMatchObject({ kind: "verify", files: ["a.pi"] });
  expect(parse(line).options).toEqual(options);
});

test("UKano's other flags are accepted, with a note for each that does nothing", () => {
  const command = parse("--ideal-no-check --fo-with-let --proverif ./pv --clean --less-verbose --log-proverif a.pi");
  expect(command).toMatchObject({ files: ["a.pi"], brief: true });
  expect(command.notes).toHaveLength(5);
});

test("after -- everything is a file", () => {
  expect(parse("-- --help serve").files).toEqual(["--help", "serve"]);
});

test.each([
  ["", "Name a model"],
  ["a.pi --jsn", "no option --jsn"],
  ["a.pi --constructor", "no option --constructor"],
  ["a.pi --timeout", "needs a value"],
  ["a.pi --timeout --json", "needs a value"],
  ["a.pi --timeout 0", "above 0"],
  ["a.pi --timeout soon", '"soon"'],
  ["a.pi --json=yes", "takes no value"],
  ["a.pi --sequential tag", "initiator, responder or both"],
  ["a.pi --attacker session", "channels or sessions"],
  ["a.pi --only-fo --only-wa", "exclude each other"],
  ["export a.pi b.pi", "one model"],
  ["serve --port 70000", "65535"],
])("refuses '%s'", (line, message) => {
  expect(() => parse(line)).toThrow(UsageError);
  expect(() => parse(line)).toThrow(message);
});
