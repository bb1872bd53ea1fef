import { describe, expect, test } from "vitest";
import { verifyModel } from "../../index.ts";
import { idealisations } from "../idealisation/idealisations.ts";
import { outline } from "../idealisation/outline.ts";
import { modelText, readProtocol } from "../models.fixture.ts";
import { writeIdealisation } from "./hints.ts";

const SYSTEM = "process ! new k:_; ! (I(k) | R(k))";

/** Writes the idealisation, checks that the new text gives it, and returns that text without the primitives. */
function write(body, kind) {
  const text = modelText(body);
  const { protocol, theory } = readProtocol(text);
  const [idealisation] = idealisations(protocol, theory, kind);
  const result = writeIdealisation(text, protocol, idealisation);
  const reread = readProtocol(result);
  const [given] = idealisations(reread.protocol, reread.theory);
  expect(reread.diagnostics).toEqual([]);
  expect([given.kind, outline(given, reread.protocol)]).toEqual(["given", outline(idealisation, protocol)]);
  return result.replace(modelText(""), "").replaceAll(": bitstring", ":_");
}

describe("writing an idealisation into the source", () => {
  test("uses hole for a name that occurs once, and leaves comments and constants alone", () => {
    const roles = (first, second) => `let I(k:_) = new a:_; (* hello *) out(c, ${first}).
      let R(k:_) = in(c, x:_); let y = dec(x, k) in out(c, ok) else new r:_; out(c, ${second}). ${SYSTEM}`;
    expect(write(roles("enc(a, k)", "(error, h(r))"), "semantic")).toBe(
      roles("choice[enc(a, k), hole]", "choice[(error, h(r)), (error, hole)]"),
    );
  });

  test("creates a name that occurs twice, on a line of its own", () => {
    const roles = (lines) => `let I(k:_) = new a:_;\n  ${lines}.\nlet R(k:_) = in(c, x:_); out(c, ok). ${SYSTEM}`;
    expect(write(roles("out(c, enc(a, k));\n  in(c, y:_);\n  out(c, enc(h(a), k))"), "syntactic")).toBe(
      roles(
        "new k':_;\n  out(c, choice[enc(a, k), enc(a, k')]);\n  in(c, y:_);\n  out(c, choice[enc(h(a), k), enc(h(a), k')])",
      ),
    );
  });

  test("creates a name in each of two branches that both use it", () => {
    const body = `let I(k:_) = new a:_; out(c, h((a, k))). let R(k:_) = in(c, x:_); new r:_;
      if x <> k then out(c, enc(r, k)) else out(c, sign(r, k)). ${SYSTEM}`;
    expect(write(body, "syntactic").match(/new k':_/g)).toHaveLength(2);
  });

  test("gives a model that is proved again, with the idealisation that it now holds", () => {
    const body = `let I(k:_) = new a:_; out(c, (a, h((a, k)))); in(c, (=h(a), z:_));
      let (=a, =h((a, k)), n:_) = dec(z, k) in out(c, ok).
      let R(k:_) = in(c, x:_); let (y:_, rest:_) = x in new b:_; out(c, (h(y), enc((y, rest, b), k))). ${SYSTEM}`;
    const [unlinkability] = verifyModel(modelText(write(body, "observable")), {}, { run: "proof" }).properties;
    expect(unlinkability.frameOpacity).toMatchObject({ status: "holds", attempts: [{ kind: "given" }] });
    expect(unlinkability.verdict).toBe("proved");
  });

  test("replaces the one that is there", () => {
    const roles = (hint) =>
      `let I(k:_) = new a:_; out(c, choice[enc(a, k), ${hint}]). let R(k:_) = in(c, x:_). ${SYSTEM}`;
    expect(write(roles("(k, ok)"), "syntactic")).toBe(roles("enc(a, hole)"));
  });

  test("names a part of an input by its pattern, or takes it out with a let", () => {
    const roles = (input) =>
      `let I(k:_) = new a:_; out(c, (a, h((a, k)))). let R(k:_) = ${input} out(c, h(y)). ${SYSTEM}`;
    expect(write(roles("in(c, (y:_, z:_));"), "observable")).toContain("choice[h(y), h(y)]");
    expect(write(roles("in(c, x:_); let (y:_, z:_) = x in"), "observable")).toContain(
      "choice[h(y), h(let (part1:_, part2:_) = x in part1)]",
    );
  });

  test("gives such a part the type that its place needs", () => {
    const body = `type key. fun tag(key):_. let I(k:_) = new a: key; out(c, (a, h((a, k)))).
      let R(k:_) = in(c, x:_); let (y: key, z:_) = x in out(c, tag(y)). ${SYSTEM}`;
    expect(write(body, "observable")).toContain("choice[tag(y), tag(let (part1: key, part2:_) = x in part1)]");
  });

  test("passes to a macro the variables that it lacks", () => {
    const result = write(
      `let Finish(m:_, key:_) = out(c, enc(m, key)).
      let I(k:_) = new a:_; out(c, enc(a, k)); in(c, x:_); Finish(h((a, x)), k).
      let R(k:_) = in(c, y:_); out(c, ok). ${SYSTEM}`,
      "syntactic",
    );
    expect(result).toContain(
      "let Finish(m:_, key:_, a:_, x:_, k':_) = out(c, choice[enc(m, key), enc(h((a, x)), k')]).",
    );
    expect(result).toContain("Finish(h((a, x)), k, a, x, k').");
  });

  test("edits a macro once if its calls need the same term", () => {
    const body = `let Say(m:_) = new r:_; out(c, h((m, r))).
      let I(k:_) = Say(k). let R(k:_) = in(c, x:_); Say((x, k)). ${SYSTEM}`;
    expect(write(body, "semantic")).toContain("let Say(m:_) = new r:_; out(c, choice[h((m, r)), hole]).");
  });

  test("expands a macro whose calls need different terms, and keeps the old text in a comment", () => {
    const body = `let Say(m:_) = new r:_; out(c, h((m, r))). (* by both *)
      let I(k:_) = Say(k). let R(k:_) = in(c, x:_); Say((x, k)). ${SYSTEM}`;
    const result = write(body, "syntactic");
    expect(result).toContain("The macros were expanded");
    expect(result).toContain("let Say(m:_) = new r:_; out(c, h((m, r))). {* by both *}");
  });

  test("is not misled by a variable that hides another", () => {
    const body = `let I(k:_) = new a:_; let m = h(a) in new a:_; out(c, enc((m, a), k)). let R(k:_) = in(c, x:_). ${SYSTEM}`;
    expect(write(body, "syntactic")).toContain("choice[");
  });

  test("gives a name of another type its own new", () => {
    const body = `type key. fun lock(bitstring, key):_.
      process ! new k: key; ! (out(c, lock(ok, k)) | in(c, x:_))`;
    expect(write(body, "syntactic")).toContain(
      "((new k': key; out(c, choice[lock(ok, k), lock(ok, k')])) | in(c, x:_))",
    );
  });
});
