import { describe, expect, test } from "vitest";
import { continuations } from "../model.ts";
import { PRELUDE, modelOf } from "../models.fixture.ts";
import { analyse } from "./analysis.ts";
import { fingerprint, relocation } from "./fingerprint.ts";

/** The analysis of a text in which ‸ marks the cursor. */
function at(marked) {
  const text = PRELUDE + marked.replace("‸", "");
  return { text, offset: PRELUDE.length + marked.indexOf("‸"), analysis: analyse(text) };
}

function ask(service, marked, ...rest) {
  const { analysis, offset } = at(marked);
  return analysis[service](offset, ...rest);
}

function renamed(marked, name) {
  const result = ask("rename", marked, name);
  if (result.kind === "refused") return result.message;
  const apply = (text, { range, replacement }) => text.slice(0, range.start) + replacement + text.slice(range.end);
  return result.edits.reduceRight(apply, at(marked).text).slice(PRELUDE.length);
}

const labels = (marked) => ask("complete", marked).items.map(({ label }) => label);

describe("hover", () => {
  test("gives an inferred type", () => {
    expect(ask("hover", "process let x = (a = b) in out(c, x‸)").code).toBe("x: bool");
  });

  test("gives a function's type and the rules that mention it", () => {
    const { code, description } = ask("hover", "process new k: key; out(c, e‸nc(a, k))");
    expect(code).toBe("enc(bitstring, key): bitstring\nreduc forall m: bitstring, k: key; dec(enc(m, k), k) = m.");
    expect(description).toContain("can apply it");
  });

  test("works after errors, and in the damaged step itself", () => {
    expect(ask("hover", "fun f(. process new k: key; out(c a); out(c, ‸k)").code).toBe("k: key");
    expect(ask("hover", "process new k: key; out(c, enc(‸k,").code).toBe("k: key");
  });

  test("says nothing of a keyword", () => expect(ask("hover", "pro‸cess 0")).toBeUndefined());
});

test("definition and references follow the innermost binder", () => {
  const marked = "process new k: key;\nout(c, k);\nnew k: key;\nout(c, ‸k)";
  expect(ask("definition", marked).line).toBe(4);
  expect(ask("references", marked).map(({ line }) => line)).toEqual([4, 5]);
});

describe("rename", () => {
  test("changes a binder and its uses, and no namesake", () => {
    expect(renamed("let P = new ‸n: key; out(c, n). process new n: key; P", "m")).toBe(
      "let P = new m: key; out(c, m). process new n: key; P",
    );
  });

  test("changes every rule of a destructor", () => {
    expect(renamed("reduc f(true) = false; f(false) = true. process out(c, ‸f(true))", "flip")).toBe(
      "reduc flip(true) = false; flip(false) = true. process out(c, flip(true))",
    );
  });

  test("keeps a query and all its binders together", () => {
    expect(renamed("query secret n. process (new ‸n: key) | (new n: key)", "m")).toBe(
      "query secret m. process (new m: key) | (new m: key)",
    );
  });

  test.each([
    ["process new x: key; new ‸y: key; out(c, x)", "x", "would stand for something else"],
    ["process new ‸x: key; new y: key; out(c, x)", "y", "would stand for something else"],
    ["process new ‸x: key; out(c, a)", "a", "would stand for something else"],
    ["query secret x. process new x: key; new ‸y: key", "x", "would stand for something else"],
    ["process out(c, ‸a)", "b", "already declared"],
    ["process out(c, ‸a)", "then", "keyword"],
    ["process out(c, ‸a)", "two words", "A name is a letter"],
    ["process new k: ‸bitstring", "bits", "built in"],
    ["builtin xor. process out(c, ‸zero)", "nought", "built in"],
  ])("refuses, in %s, the name %s", (marked, name, reason) => expect(renamed(marked, name)).toContain(reason));
});

describe("completion", () => {
  test("offers the variables in scope first, in an unfinished step", () => {
    const marked = "let P(k: key) = (new other: key) | in(c, x: key); out(c, en‸\nfree later: key. process 0";
    expect(labels(marked).slice(0, 2)).toEqual(["x", "k"]);
    expect(labels(marked)).toContain("enc");
    for (const absent of ["other", "later", "en", "sent", "key"]) expect(labels(marked)).not.toContain(absent);
    expect(ask("complete", marked).range).toMatchObject({ line: 2, column: 58, endColumn: 60 });
  });

  test.each([
    ["process new k: ‸", ["bitstring", "bool", "channel", "key", "nat"]],
    ["fun f(key, ‸", ["bitstring", "bool", "channel", "key", "nat"]],
    ["process event ‸", ["sent", "done"]],
    ["query event(‸", ["sent", "done"]],
    ["process insert k‸", ["keys"]],
    ["process new ‸", []],
    ["process (* out(c, ‸ *) 0", []],
  ])("in %s offers %j", (marked, offered) => expect(labels(marked)).toEqual(offered));

  test("offers macros and steps where a process may start, and declarations between declarations", () => {
    expect(labels("let P = 0. process new k: key; ‸")).toEqual(expect.arrayContaining(["P", "k", "out"]));
    expect(labels("‸\nprocess 0")).toEqual(expect.arrayContaining(["fun", "query"]));
  });
});

describe("a fingerprint", () => {
  const before = "let P(k: key) = if a = b then out(c, enc(a, k)). process ! new k: key; P(k)";
  const after = "(* new *)\nlet P(k:key) =\n  if a = b then\n    out(c, enc( a,k )) .\n\nprocess !new k: key; P(k)\n";
  const ranges = (process) => [process.range, ...continuations(process).flatMap(ranges)];

  test("ignores comments and layout, and nothing else", () => {
    expect(fingerprint(after)).toBe(fingerprint(before));
    expect(fingerprint(before.replace("a = b", "a <> b"))).not.toBe(fingerprint(before));
    expect(fingerprint(before.replace("a = b", "a ≠ b"))).toBeUndefined();
  });

  test("comes with the new place of every range", () => {
    const relocate = relocation(PRELUDE + before, PRELUDE + after);
    expect(ranges(modelOf(before).process).map(relocate)).toEqual(ranges(modelOf(after).process));
  });
});
