import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runProgram } from "../src/cli/program.ts";

const README = readFileSync(new URL("../README.md", import.meta.url), "utf8");

async function printed(model) {
  let text = "";
  const output = { write: (piece) => (text += piece) };
  await runProgram(["-"], { stdin: [Buffer.from(model)], stdout: output, stderr: output }, {});
  return text.split("\n");
}

test("the README's first model prints what the README shows, and so does its repair", async () => {
  const [, model, transcript] = README.split("```\n").filter((_, index) => index % 2 === 1);
  const shown = transcript.split("\n").filter((line) => !line.startsWith("$") && line.trim() !== "…");
  expect(await printed(model)).toEqual(expect.arrayContaining(shown));
  const [, answer, verdict] = /Let the tag answer `(.*?)`, and the verdict is `(.*?)`/.exec(README);
  expect(await printed(model.replace("h(nr, k)", answer))).toContain(verdict);
});
