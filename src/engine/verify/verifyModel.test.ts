import { describe, expect, test } from "vitest";
import { edited, example, verdictsOf } from "../../../test/models.ts";
import { verifyModel } from "./verifyModel.ts";

const FELDHOFER = example("feldhofer.pi");
const SECRETS = "free c: channel.\nfree s, t: bitstring [private].\n";

const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split("\n").length;
const reasonsOf = ({ properties }) => properties.flatMap(({ reasons = [] }) => reasons.map(({ kind }) => kind));
const withQuery = (text) => text.replace("let Reader", "free s: bitstring [private].\nquery attacker(s).\nlet Reader");

describe("how a model is read", () => {
  test("privacy comes first, then the queries", () => {
    expect(verdictsOf(verifyModel(withQuery(FELDHOFER)))).toEqual(["unlinkability proved", "query proved"]);
  });

  test("as queries, a two-party protocol gets no privacy verdict", () => {
    expect(verdictsOf(verifyModel(withQuery(FELDHOFER), { as: "queries" }))).toEqual(["query proved"]);
  });

  test("as privacy, a process without an identity is an error", () => {
    const report = verifyModel(`${SECRETS}query attacker(s).\nprocess out(c, t)`, { as: "privacy" });
    expect(verdictsOf(report)).toEqual([expect.stringMatching(/^error at line 4: .*no identity/)]);
  });

  test.each([
    [`${SECRETS}process out(c, s)`, {}],
    [FELDHOFER, { as: "queries" }],
  ])("a model with nothing to check is told so", (text, options) => {
    expect(verdictsOf(verifyModel(text, options))).toEqual([expect.stringContaining("nothing to check")]);
  });

  test("queries and weak secrets keep the order of the source", () => {
    const report = verifyModel(`${SECRETS}query attacker(s). weaksecret t. query attacker(t). process out(c, s)`);
    expect(verdictsOf(report)).toEqual(["query attack", "weaksecret proved", "query proved"]);
  });

  test("beside an idealisation, queries see the real message", () => {
    const sends = (message) => withQuery(FELDHOFER.replace("out(ct, ok)", `out(ct, ${message})`));
    expect(verifyModel(sends("choice[s, ok]")).properties[1].verdict).toBe("attack");
    expect(verifyModel(sends("choice[ok, s]")).properties[1].verdict).toBe("proved");
  });

  test("in a biprocess, a query must hold of both sides", () => {
    const report = verifyModel(`${SECRETS}query attacker(t). process out(c, choice[s, t])`);
    expect(verdictsOf(report)).toEqual(["query attack", "equivalence proved"]);
  });
});

describe("what stands in the way of a proof", () => {
  test("a stuck honest run is an error, and no query is answered either", () => {
    const text = withQuery(edited("feldhofer.pi", "if y = senc((nt, challenge), k)", "if y = senc((nt, nt), k)"));
    const report = verifyModel(text);
    expect(verdictsOf(report)).toEqual([expect.stringContaining(`error at line ${lineOf(text, "if y")}:`)]);
    expect(report.protocol.honestRun.steps).not.toHaveLength(0);
  });

  test("a protocol outside the class is told so, and still decided", () => {
    const report = verifyModel(example("bac-french.pi"));
    expect(verdictsOf(report)).toEqual(["unlinkability attack"]);
    expect(report.diagnostics).toMatchObject([{ severity: "note", message: expect.stringContaining("direct proof") }]);
    const [warning] = verifyModel(example("bac-french.pi"), { only: "frame opacity" }).diagnostics;
    expect(warning).toMatchObject({ severity: "warning", message: expect.stringContaining("no conditions") });
  });

  test("an active attack does not count against a passive attacker", () => {
    const report = verifyModel(`set attacker = passive.\n${example("replay.pi")}`);
    expect(verdictsOf(report)).toEqual(["unlinkability inconclusive"]);
    expect(report.diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining("passive") }]);
  });

  test("with xor, a query is proved or attacked", () => {
    const padded = `builtin xor.\n${SECRETS}query attacker(s). process out(c, xor(s, t))`;
    expect(verdictsOf(verifyModel(padded))).toEqual(["query proved"]);
    expect(verdictsOf(verifyModel(`${padded}; out(c, t)`))).toEqual(["query attack"]);
  });

  test.each([
    ["frame opacity", "frameOpacity", "wellAuthentication"],
    ["well-authentication", "wellAuthentication", "frameOpacity"],
  ])("%s alone proves nothing", (only, checked, skipped) => {
    const report = verifyModel(FELDHOFER, { only });
    const statuses = { [checked]: { status: "holds" }, [skipped]: { status: "unknown" } };
    expect(report.properties).toMatchObject([{ verdict: "inconclusive", ...statuses }]);
    expect(reasonsOf(report)).toEqual(["one condition"]);
  });

  test("a faulty idealisation is an error, unless the options ignore it", () => {
    const text = edited("feldhofer.pi", "out(ct, ok)", "out(ct, choice[ok, senc(ok, k)])");
    expect(verdictsOf(verifyModel(text))).toEqual([
      expect.stringContaining(`error at line ${lineOf(text, "choice")}:`),
    ]);
    expect(verdictsOf(verifyModel(text, { idealisation: "automatic" }))).toEqual(["unlinkability proved"]);
  });

  test("an idealisation that can fail to compute makes frame opacity fail, with the run", () => {
    const answer = "senc((challenge, nt), k)";
    const text = edited(
      "feldhofer.pi",
      `out(ct, ${answer})`,
      `new n: key; out(ct, choice[${answer}, sdec(challenge, n)])`,
    );
    expect(verifyModel(text).properties).toMatchObject([
      {
        verdict: "inconclusive",
        frameOpacity: { status: "fails" },
        suspect: { finding: { kind: "undefined idealisation" } },
      },
    ]);
  });
});

describe("warnings", () => {
  test("a correspondence whose event is unreachable", () => {
    const report = verifyModel("event a. event b.\nquery event(a) ==> event(b).\nquery event(a).\nprocess event b");
    expect(verdictsOf(report)).toEqual(["query proved", "query proved"]);
    expect(report.diagnostics).toMatchObject([{ severity: "warning", line: 2 }]);
  });

  test("a false assumption, which is not trusted", () => {
    const report = verifyModel(`${SECRETS}not attacker(s).\nquery attacker(s).\nprocess out(c, s)`);
    expect(verdictsOf(report)).toEqual(["query attack"]);
    expect(report.diagnostics).toMatchObject([{ severity: "warning", line: 3 }]);
  });
});

describe("scope", () => {
  test("the search alone proves nothing, and says how far it went", () => {
    const [property] = verifyModel(example("hash-lock.pi"), {}, { run: "search" }).properties;
    expect(property.verdict).toBe("inconclusive");
    expect(property.searched.sessions).toBeGreaterThan(1);
  });

  test("the proof alone searches nothing", () => {
    const [property] = verifyModel(example("bac-french.pi"), {}, { run: "proof" }).properties;
    expect(property).toMatchObject({ verdict: "inconclusive", searched: undefined });
  });

  test("a budget that runs out stops the verification", () => {
    expect(reasonsOf(verifyModel(example("abcdh.pi"), {}, { ticks: 0 }))).toContain("stopped");
  });
});
