import { expect, test } from "vitest";
import { classify, idealisations, provePrivacy } from "../../privacy/index.ts";
import { finish } from "../../terms/index.ts";
import { attackFromLeads } from "./leads.ts";
import { example, modelOf, subjectOf } from "../subject.fixture.ts";

/** What comes of the leads of each condition that fails. */
function follow([system, theory], property = "unlinkability", idealisation = "semantic") {
  const { protocol } = classify(system.twoParty, theory);
  const results = [];
  const settings = {
    anonymous: property === "anonymity",
    idealisations: idealisations(protocol, theory, idealisation),
    counts: { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 },
    *onLeads(leads) {
      results.push(yield* attackFromLeads(system, theory, property, leads, protocol));
    },
  };
  finish(provePrivacy(protocol, theory, settings));
  return results;
}

test.each([
  "intro-deterministic",
  "intro-unchecked",
  "toy-concurrent",
  "encrypted-id",
  "daa-like-many-issuers",
  "daa-sign-many-issuers",
])("the prover's leads give an attack on %s", (name) => {
  expect(follow(example(name)).map(({ attack }) => attack?.observation.kind)).toContain("linked");
});

test("they give an attack on anonymity", () => {
  const results = follow(example("hashed-id"), "anonymity");
  expect(results.map(({ attack }) => attack?.observation.kind)).toContain("recognised");
});

test("a test that passes without a partner, and shows nothing, is only suspect", () => {
  const tag = "new n; out(ct, n); in(ct, x); let m = sdec(x, k) in 0";
  const results = follow(subjectOf(modelOf(tag, "in(cr, y); new m; out(cr, senc(m, k))")));
  expect(results).toMatchObject([{ suspect: { finding: { kind: "well-authentication" } } }]);
  expect(results[0].attack).toBeUndefined();
});

test("a failure of frame opacity comes with its test, on the real and the ideal messages", () => {
  const [{ attack, suspect }] = follow(example("encrypted-id"), "anonymity");
  expect(attack).toBeUndefined();
  const { values, otherValues, holds } = suspect.finding.test;
  expect(holds).toBe(true);
  expect(values[0]).toBe(values[1]);
  expect(otherValues[0]).not.toBe(otherValues[1]);
  expect(suspect.finding.idealFrame).toEqual(expect.arrayContaining(otherValues));
});

test("an idealisation that fails to compute comes with the run on which it does", () => {
  const tag = "in(ct, x); new n; out(ct, choice[h((n, k)), sdec(x, n)])";
  const [{ suspect }] = follow(subjectOf(modelOf(tag, "new m; out(cr, m); in(cr, y)")), "unlinkability", "given");
  expect(suspect.finding).toMatchObject({ kind: "undefined idealisation", term: "sdec(x, n)" });
  expect(suspect.steps.at(-1).kind).toBe("output");
});
