import { strToU8 } from "fflate";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { replay } from "../src/index.ts";
import { Shelf } from "../src/ui/drafts/shelf.ts";
import { FORMAT_1 } from "../src/scenes/format-1.fixture.ts";
import { decodeLink, encodeLink, packLink } from "../src/scenes/link.ts";
import { createServices } from "../src/workers/services.ts";
import { example } from "./models.ts";

/** The attacks, suspect runs and honest runs that version 0.1.0 gave for its examples. Never change these, only add. */
const RUNS = readFileSync(new URL("releasedRuns.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

const { play } = createServices();

/** Exponents and the terms of a sum commute, and may be written in any order. */
const spelling = (message) => (/\b(exp|xor)\(/.test(message) ? message.match(/\w+/g).sort() : message);

function draftOf(stored) {
  return new Shelf({ getItem: () => stored }).read("any").scene;
}

test.each(RUNS)("the $what run of $file plays as it did, from a link and from a draft", async (released) => {
  const { file, what, script, messages } = released;
  const stored = JSON.stringify({ format: 1, name: file, text: example(file), options: {}, view: "play", script });
  const { scene } = decodeLink(packLink(strToU8(stored)));
  expect(draftOf(`1700000000000 ${stored}`)).toEqual(scene);
  expect(encodeLink(scene)).toMatch(/^sosie\.1\./);
  const { run, refused } = play(scene.text, scene.options, scene.script);
  expect([refused, run.steps.map(({ message }) => spelling(message))]).toEqual([undefined, messages.map(spelling)]);
  if (what.endsWith("ity")) expect((await replay(scene.text, what, script)).kind).toBe("attack");
});

test.each(FORMAT_1.filter(({ scene }) => scene.script))("the frozen link “$scene.name” plays", ({ link, draft }) => {
  for (const { text, options, script } of [decodeLink(link).scene, draftOf(draft)]) {
    const { run, refused } = play(text, options, script);
    expect([refused, run.steps.map(({ message }) => message)]).toEqual([undefined, ["h(id_known)", "h(h(id_known))"]]);
  }
});
