import { expect, test } from "vitest";
import type { Attack, Report } from "../../engine/report/index.ts";
import { figureOf } from "./figure.ts";
import { escapeLatex, toLatex } from "./latex.ts";
import { toMarkdown } from "./markdown.ts";
import { toSvg } from "./svg.ts";

const range = { start: 0, end: 1, line: 3, column: 1, endLine: 3, endColumn: 2 };
const attack: Attack = {
  sessions: [{ role: "<b>T_1", party: "initiator", identity: 0 }],
  steps: [
    {
      kind: "output",
      session: 0,
      channel: "c",
      handle: "w1",
      message: "mac(senc((nonce_1, nonce_2, key), k), k')",
      range,
      tests: [{ text: "x <> y && \\input{z} %", passed: false, range }],
    },
  ],
  observation: { kind: "linked", refuted: 1, imitations: [] },
};

test("a figure has the messages, the tests and the legend", () => {
  const texts = figureOf(attack).marks.flatMap((mark) => (mark.kind === "text" ? [mark.text] : []));
  expect(texts).toEqual(
    expect.arrayContaining(["Attacker", "A", "w1: mac(M1, k')", "M1 = senc((nonce_1, nonce_2, key), k)"]),
  );
});

test("markup stays text in SVG", () => {
  const svg = toSvg(figureOf(attack), "</title><script>\u0000\ud800", "");
  const elements = new Set([...svg.matchAll(/<\/?([^\s>/]+)/g)].map(([, name]) => name));
  expect(elements).toEqual(new Set(["svg", "title", "desc", "rect", "polyline", "polygon", "text"]));
  expect(svg).toContain("&#60;script&#62;\uFFFD\uFFFD</title>");
});

test("markup stays text in LaTeX", () => {
  expect(escapeLatex("\\{}$&#^_%~é漢\n")).toBe(
    `${[92, 123, 125, 36, 38, 35, 94, 95, 37, 126].map((code) => `{\\char${code}}`).join("")}éU+6F22U+000A`,
  );
  expect(toLatex(figureOf(attack))).not.toMatch(/\\input|%|&|_/);
});

test("markup stays text in Markdown, and the model cannot close its fence", () => {
  const report: Report = {
    schema: 1,
    finished: true,
    milliseconds: 1,
    diagnostics: [],
    properties: [{ kind: "unlinkability", text: "unlinkability", range, verdict: "attack", attack }],
  };
  const markdown = toMarkdown("[a](http://b)\n# <img>", "(* ```` *)", report);
  expect(markdown.split("\n")[0]).toBe("# \\[a\\](http\\://b) \\# &lt;img&gt;");
  expect(markdown).toContain("## Unlinkability: attack");
  expect(markdown).toContain("1. &lt;b&gt;T\\_1 A sends a message, which the attacker stores as w1. (line 3)");
  expect(markdown).toContain("`````proverif\n(* ```` *)\n`````\n");
});
