import { expect, test } from "vitest";
import { Arena } from "../arena.ts";
import { playScript, previewRecipe } from "./play.ts";
import { example, scriptOf } from "../subject.fixture.ts";

const CHALLENGE = scriptOf("I0 R0", "0", "1:w1", "1");

test("says what each session waits for", () => {
  const { sessions } = playScript(new Arena(...example("toy-sequential")), scriptOf("I0 I0 I1 R0", "0"));
  expect(sessions).toMatchObject([
    { kind: "input" },
    { kind: "queued", behind: 0 },
    { kind: "output" },
    { kind: "input" },
  ]);
});

test("keeps the run up to a move that is refused", () => {
  const { run, refused } = playScript(new Arena(...example("bac-uk")), scriptOf("I0 R0", "0", "1:w2", "1"));
  expect(run.steps).toHaveLength(1);
  expect(refused).toMatchObject({ move: 1, message: expect.stringContaining("w2") });
});

test("offers only words that a recipe may use", () => {
  const subject = example("hashed-id");
  const { symbols } = playScript(new Arena(...subject), CHALLENGE);
  expect(symbols.map(({ name }) => name)).toEqual(expect.arrayContaining(["w1", "w2", "h", "a1", "id_known"]));
  for (const { name } of symbols.filter(({ arity }) => arity === 0)) {
    expect(previewRecipe(new Arena(...subject), CHALLENGE, name)).toHaveProperty("message");
  }
});

test("lists what can be taken out of the messages, with recipes that give it", () => {
  const subject = example("bac-uk");
  const { deducible } = playScript(new Arena(...subject), CHALLENGE);
  expect(deducible.map(({ recipe }) => recipe)).toContain("part2of2(w2)");
  for (const { recipe, message } of deducible)
    expect(previewRecipe(new Arena(...subject), CHALLENGE, recipe)).toEqual({ message });
});

test("previews a name as the run spells it", () => {
  const script = scriptOf("I0 I0", "0", "1");
  const subject = example("bac-uk");
  const { message } = playScript(new Arena(...subject), script).run.steps[1];
  expect(previewRecipe(new Arena(...subject), script, "w2")).toEqual({ message });
});

test.each(["", "w3", "sdec(w2, w1)", "mac(w1)", "ke"])("explains why %j gives no message", (recipe) => {
  expect(previewRecipe(new Arena(...example("bac-uk")), CHALLENGE, recipe)).toEqual({
    error: expect.stringMatching(/\w/),
  });
});
