import { describe, expect, test } from "vitest";
import { verifyModel } from "../../index.ts";

/** All tags and readers have the key s. Only a tag has an identity. */
function verify(tag, reader, options) {
  const text = `
    free ct, cr: channel.
    const ok: bitstring.
    fun enc(bitstring, bitstring): bitstring.
    reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.
    fun pk(bitstring): bitstring.
    fun aenc(bitstring, bitstring, bitstring): bitstring.
    reduc forall x: bitstring, r: bitstring, y: bitstring; adec(aenc(x, r, pk(y)), y) = x.
    process new s: bitstring; (! (${reader}) | ! new id: bitstring; ! (new n: bitstring; ${tag}))`;
  const { properties, diagnostics } = verifyModel(text, options);
  expect(diagnostics).toEqual([]);
  return properties.map(({ verdict, wellAuthentication, directProof }) => [
    verdict,
    wellAuthentication.status,
    directProof?.status,
  ]);
}

const greets = "out(ct, enc((id, n), s)); in(ct, y: bitstring);";
const opens = "in(cr, x: bitstring); let (who: bitstring, m: bitstring) = dec(x, s) in new r: bitstring;";
const answers = `${opens} out(cr, enc((who, m, r), s))`;
const acceptsAnyAnswer = `${greets} let (a: bitstring, b: bitstring, c: bitstring) = dec(y, s) in out(ct, ok)`;

describe("the direct proof", () => {
  test("proves a protocol whose unauthenticated test is the same for everyone", () => {
    const proved = ["proved", "fails", "holds"];
    expect(verify(acceptsAnyAnswer, answers)).toEqual([proved, proved]);
  });

  test("fails when a replay passes the test of one identity only", () => {
    const tag = `${greets} let (=id, b: bitstring, c: bitstring) = dec(y, s) in out(ct, ok)`;
    expect(verify(tag, answers)[0]).toEqual(["attack", "fails", "fails"]);
  });

  test("fails for anonymity alone when only a known identity lets the attacker pass", () => {
    const tag = `out(ct, (pk(s), n, enc((id, n), s))); in(ct, y: bitstring); if adec(y, s) = (id, n) then out(ct, ok)`;
    const reader = `in(cr, (p: bitstring, q: bitstring, x: bitstring)); let z = dec(x, s) in
      new r: bitstring; out(cr, aenc(z, r, pk(s)))`;
    expect(verify(tag, reader)).toEqual([
      ["proved", "fails", "holds"],
      ["attack", "fails", "fails"],
    ]);
  });

  test("is not tried when one condition alone is asked for", () => {
    const [unlinkability] = verify(acceptsAnyAnswer, answers, { only: "well-authentication" });
    expect(unlinkability).toEqual(["inconclusive", "fails", undefined]);
  });
});
