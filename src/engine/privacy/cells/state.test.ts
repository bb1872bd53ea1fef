import { describe, expect, test } from "vitest";
import { readModel } from "../../language/index.ts";
import { compileTheory, finish, within } from "../../terms/index.ts";
import { privacySystem } from "../identities/system.ts";
import { proveByAnyRoute } from "../routes/routes.ts";
import { stateOf } from "./state.ts";

const PRELUDE = `free c, d: channel. const a, b, ok: bitstring. table keys(bitstring).
  fun succ(bitstring): bitstring [data]. fun g(bitstring): bitstring. fun next(bitstring): bitstring.
  fun mac(bitstring, bitstring): bitstring. fun enc(bitstring, bitstring): bitstring.
  reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.
  fun flip(bitstring): bitstring. equation forall x: bitstring; flip(flip(x)) = x.`;

/** The tag has read its state into `s`. A step that follows a line break is on line 7. */
function system({ first = "out(cell, k)", tag, beside = "0", declare = "" }) {
  const process = `! new id; new k; new cell: channel; ((${first}) | (${beside}) | ! in(cell, s); ${tag})`
    .replace(/new (\w+);/g, "new $1: bitstring;")
    .replace(/in\((\w+), (\w+)\)/g, "in($1, $2: bitstring)");
  const { model, diagnostics } = readModel(`${PRELUDE} ${declare}\nprocess ${process}`);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return [privacySystem(model, undefined), compileTheory(model.signature, model.equations).theory];
}

function proof(parts, property = "unlinkability") {
  const counts = { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 };
  const settings = { property, counts, wantsDirectProof: () => true, onProgress() {} };
  return finish(within(3000, proveByAnyRoute(...system(parts), settings)));
}

describe("each kind of state is proved, and its flawed neighbour is not", () => {
  const counter = (message) => ({ first: "out(cell, a)", tag: `out(c, ${message}); out(cell, succ(s))` });
  const chain = (message, more = {}) => ({ tag: `out(c, ${message}); out(cell, next(s))`, ...more });
  const challenged = (message) => ({
    first: "out(cell, a)",
    tag: `in(c, x); out(c, ${message}); out(cell, succ(s))`,
    beside: "! new r; out(d, r); in(d, y); let (=r, n: bitstring) = dec(y, k) in out(d, ok)",
  });
  const lookedUp = (message) => ({
    ...counter(message),
    beside: "insert keys(k) | ! in(d, y); get keys(l) suchthat let n = dec(y, l) in true else false in out(d, ok)",
  });

  test.each([
    ["a counter", counter("mac(s, k)"), counter("(s, mac(s, k))")],
    [
      "two counts in one session",
      counter("(mac((a, s), k), mac((b, succ(s)), k))"),
      counter("(mac(s, k), mac(succ(s), k))"),
    ],
    ["a hash chain", chain("g(s)"), chain("s")],
    ["the next link", chain("g(next(s))"), chain("(g(s), g(next(s)))")],
    ["a chain whose seed is used again", chain("mac(s, k)"), chain("g(s)", { beside: "! out(d, g(k))" })],
    [
      "a chain that starts later",
      chain("g(s)", { first: "out(cell, mac(a, k))" }),
      chain("g(s)", { first: "out(cell, mac(a, b))" }),
    ],
    [
      "an update of two steps",
      { tag: "out(c, mac(a, s)); out(cell, next(g(s)))" },
      { tag: "out(c, (g(s), mac(a, s))); out(cell, next(g(s)))" },
    ],
    [
      "one hash for both uses",
      { tag: "out(c, g((a, s))); out(cell, g((b, s)))" },
      { tag: "out(c, g((b, s))); out(cell, g((b, s)))" },
    ],
    [
      "a chain that takes in what it receives",
      { tag: "in(c, x); out(c, g((x, s))); out(cell, mac(x, s))" },
      { tag: "in(c, x); out(c, mac(a, s)); out(cell, mac(x, s))" },
    ],
    [
      "pseudonyms that follow one another under a key",
      { tag: "out(c, s); out(cell, mac(s, id))" },
      { tag: "out(c, s); out(cell, mac(s, id))", beside: "out(d, id)" },
    ],
    [
      "a new value each time",
      { tag: "out(c, g(s)); new t; out(cell, t)" },
      { tag: "new t; out(c, (g(s), g(t))); out(cell, t)" },
    ],
    [
      "an update beside the message",
      { tag: "(out(cell, next(s)) | out(c, g(s)))" },
      { tag: "(out(cell, next(s)) | out(c, g(s)) | out(c, next(s)))" },
    ],
    [
      "a value that is put back unused",
      { tag: "in(c, x); if x = a then (out(c, g(s)); out(cell, next(s))) else out(cell, s)" },
      { tag: "in(c, x); out(c, g(s)); if x = a then out(cell, next(s)) else out(cell, s)" },
    ],
    ["a counter in an answer to a reader", challenged("enc((x, s), k)"), challenged("(s, enc((x, s), k))")],
    ["a counter for a reader with a database", lookedUp("enc(s, k)"), lookedUp("enc(a, k)")],
    [
      "a masked name",
      { ...chain("xor(id, g(s))"), declare: "builtin xor." },
      { ...chain("(xor(id, g(s)), g(s))"), declare: "builtin xor." },
    ],
  ])("%s", (_, sound, flawed) => {
    expect(proof(sound)).toMatchObject({ proved: true, route: "state" });
    expect(proof(flawed)).toMatchObject({ proved: false });
  });

  test("anonymity", () => {
    expect(proof(counter("mac((id, s), k)"), "anonymity")).toMatchObject({ proved: true });
    expect(proof(counter("g((id, s))"), "anonymity")).toMatchObject({ proved: false });
    expect(proof(chain("g(s)", { first: "out(cell, id)" }), "anonymity")).toMatchObject({ proved: false });
  });
});

describe("the line that puts state outside the class is named, and the route is not taken", () => {
  const tag = "out(c, g(s)); out(cell, next(s))";
  test.each([
    ["two first values", { first: "out(cell, k) |\nout(cell, k)", tag }, "second value"],
    ["first values without end", { first: "out(cell, k) | !\nout(cell, k)", tag }, "second value"],
    ["two writes in a row", { tag: `${tag};\nout(cell, next(s))` }, "without having read"],
    ["two writes side by side", { tag: "out(c, g(s)); (out(cell, next(s)) |\nout(cell, next(s)))" }, "second value"],
    ["a write that is repeated", { tag: "out(c, g(s)); (out(cell, next(s)) | !\nout(cell, next(s)))" }, "second value"],
    ["a channel that is sent", { tag, beside: "\nout(d, cell)" }, "as a message"],
    ["an update that an equation undoes", { tag: "out(c, g(s));\nout(cell, flip(s))" }, "no equation can undo"],
    [
      "an update by xor",
      { tag: "out(c, g(s));\nout(cell, xor(s, id))", declare: "builtin xor." },
      "no equation can undo",
    ],
    ["an update by a destructor", { tag: "out(c, g(s));\nout(cell, dec(enc(s, k), k))" }, "no equation can undo"],
    ["a reset", { tag: "out(c, g(s)); in(c, x); if x = a then out(cell, next(s)) else\nout(cell, k)" }, "come twice"],
    ["a used value that is put back", { tag: "out(c, g(s));\nout(cell, s)" }, "has used"],
    ["a write that the session waits for", { tag: "\nout(cell, next(s)); out(c, g(s))" }, "waits"],
    ["a first value that waits for the attacker", { first: "\nin(d, x); out(cell, k)", tag }, "never arrive"],
    [
      "a second reader",
      { tag: "out(c, g(s)); (out(cell, next(s)) |\nin(cell, t); out(c, g(t)); out(cell, t))" },
      "second place",
    ],
  ])("%s", (_, parts, words) => {
    expect(stateOf(...system(parts))).toMatchObject({ range: { line: 7 }, message: expect.stringContaining(words) });
    expect(proof(parts)?.route).not.toBe("state");
  });
});
