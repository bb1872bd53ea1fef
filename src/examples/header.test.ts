import { describe, expect, it } from "vitest";
import { readHeader } from "./header.ts";

const header = (expected) => `(* Title: A tag
   Group: RFID tags
   Teaches: One sentence
     on two lines.
   Expected: ${expected}

   Title: not a field, after the blank line. *)
process 0`;

describe("readHeader", () => {
  it("joins a field's lines and stops at the first blank line", () => {
    expect(readHeader(header("unlinkability proved,\n     anonymity attack"))).toEqual({
      title: "A tag",
      group: "RFID tags",
      teaches: "One sentence on two lines.",
      expected: [
        { kind: "unlinkability", verdict: "proved" },
        { kind: "anonymity", verdict: "attack" },
      ],
    });
  });

  it("reads a file saved with CRLF", () => {
    const text = header("query attack");
    expect(readHeader(text.replaceAll("\n", "\r\n"))).toEqual(readHeader(text));
  });

  it("names what is missing or malformed", () => {
    expect(() => readHeader("process 0")).toThrow("must begin with a comment");
    expect(() => readHeader("(* Title: A tag *) process 0")).toThrow('no "Group:" line');
    expect(() => readHeader(header("unlinkability fine"))).toThrow('"unlinkability fine" should be');
  });
});
