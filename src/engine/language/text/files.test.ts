import { describe, expect, test } from "vitest";
import { printModel } from "../printing/model.ts";
import { readModel } from "../reading.ts";
import { mended } from "../models.fixture.ts";
import { decodeBytes } from "./decoding.ts";

const CLEAN = `(* Clé partagée *)
free c: channel.
event confirm(bitstring).
query x: bitstring; inj-event(confirm(x)) ==> inj-event(confirm(x)).
process
  new clé: bitstring; in(c, n': bitstring);
  if n' <> clé && true then ¡ event confirm(n')
`;
const meaning = (text) => printModel(readModel(text).model);
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);

describe("a file", () => {
  test.each([
    ["UTF-8", Buffer.from(CLEAN)],
    ["UTF-8 with a byte-order mark", Buffer.from(`\uFEFF${CLEAN}`)],
    ["UTF-16LE", utf16(`\uFEFF${CLEAN}`)],
    ["UTF-16BE", utf16(`\uFEFF${CLEAN}`).swap16()],
    ["UTF-16LE without a mark", utf16(CLEAN)],
    ["UTF-16BE without a mark", utf16(CLEAN).swap16()],
    ["UTF-32LE", utf32(`\uFEFF${CLEAN}`)],
    ["UTF-32BE without a mark", utf32(CLEAN).swap32()],
    ["Latin-1", Buffer.from(CLEAN, "latin1")],
    [
      "Latin-1 and UTF-8 mixed",
      Buffer.concat([Buffer.from(CLEAN.slice(0, 30), "latin1"), Buffer.from(CLEAN.slice(30))]),
    ],
    ["UTF-8 padded with zeros", Buffer.from(`${CLEAN}\0\0\0`)],
  ])("in %s gives its text", (_, bytes) => expect(decodeBytes(bytes).text).toBe(CLEAN));

  test("in Windows-1252 gives its text, with a note at the first such byte", () => {
    expect(decodeBytes(Buffer.from("\n(* \x93n\x92\x94 \x80 *)", "latin1"))).toMatchObject({
      text: "\n(* “n’” € *)",
      diagnostics: [{ severity: "note", line: 2, column: 4 }],
    });
  });

  test.each([
    ["%PDF-1.7", "PDF"],
    ["PK\x03\x04", "office document"],
    ["{\\rtf1", "rich-text"],
    ["\x7fELF\x02\x01\x01\0 and so on, for a long while", "binary"],
  ])("that starts with %j is not taken for a model", (content, kind) => {
    expect(decodeBytes(Buffer.from(content, "latin1")).diagnostics).toMatchObject([
      { severity: "error", message: expect.stringContaining(kind) },
    ]);
  });
});

describe("a text", () => {
  test.each([
    ["a byte-order mark", `\uFEFF${CLEAN}`],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["tabs and form feeds", CLEAN.replaceAll(" ", "\t").replace("process", "\fprocess")],
    ["no-break and thin spaces", CLEAN.replaceAll(" ", "\u00A0").replaceAll(":", "\u202F:")],
    ["zero-width marks between all characters", [...CLEAN].join("\u200B")],
    ["a soft hyphen", CLEAN.replace("confirm", "con\u00ADfirm")],
    ["curly primes", CLEAN.replace("n'", "n’").replace("n'", "n′")],
    ["a ligature", CLEAN.replace("confirm", "conﬁrm")],
    ["mathematical letters", CLEAN.replace("(x)", "(𝑥)")],
    ["an accent apart from its letter", CLEAN.replace("new clé", "new cle\u0301")],
    ["typeset asterisks", CLEAN.replaceAll("*", "∗")],
    ["a typeset hyphen", CLEAN.replaceAll("-", "−")],
    ["nested comments", CLEAN.replace("partagée", "(* partagée *)")],
    ["a comment that only UKano can close", CLEAN.replace("partagée", "(* partagée")],
    ["Ctrl-Z at the end", `${CLEAN}\x1A`],
  ])("with %s means what the clean one does", (_, text) => expect(meaning(text)).toBe(meaning(CLEAN)));

  test.each(["\n", "\r\n", "\r"])("with %j for line ends has the same line numbers", (end) => {
    const { diagnostics } = readModel(CLEAN.replace("true", "untrue?").replaceAll("\n", end));
    expect(diagnostics[0]).toMatchObject({ line: 7, column: 19 });
  });

  test.each([
    ["<>", "≠", "U+2260"],
    ["&&", "∧", "U+2227"],
    ["==>", "⇒", "U+21D2"],
    [";", "；", "U+FF1B"],
    [";", "\u037E", "U+037E"],
    ["(confirm", "(c\u043Enfirm", "U+043E"],
    ["process", "process\0", "U+0000"],
    ["process", "\x1B[1;32mprocess", "colour code"],
  ])("with %s written as %s names the character and offers the fix", (plain, typeset, code) => {
    const text = CLEAN.replace(plain, typeset);
    expect(readModel(text).diagnostics).toMatchObject([{ message: expect.stringContaining(code) }]);
    expect(mended(text)).toBe(CLEAN);
  });
});

test.each([
  ["Tamarin", "/* A tag */\ntheory Tag\nbegin\nbuiltins: hashing\nrule Send: [Fr(~n)] --> [Out(h(~n))]\nend"],
  ["Verifpal", "// A tag\nattacker[active]\nprincipal Tag[\n  generates n\n]\nTag -> Reader: n"],
  ["DeepSec", "(* A tag *)\nquery trace_equiv(P, Q).\nfree c.\nfun h/1."],
  ["untyped ProVerif", "(* x: bitstring *)\nfun h/1.\nfree c.\nquery attacker: s.\nprocess new n; out(c, h(n))"],
])("a model for %s is recognised", (tool, text) => {
  expect(readModel(text).diagnostics).toMatchObject([
    { severity: "error", line: 2, message: expect.stringContaining(tool) },
  ]);
});

test("one untyped line in a typed model is an ordinary error", () => {
  expect(readModel("free c: channel.\nfun h/1.\nprocess 0").diagnostics).toMatchObject([
    { line: 2, message: expect.stringContaining("the types of the arguments") },
  ]);
});
