import { describe, expect, test } from "vitest";
import { readModel } from "../../language/index.ts";
import { compileTheory, finish, within } from "../../terms/index.ts";
import { classify, idealisations, provePrivacy, recogniseSystem } from "../index.ts";

const PRELUDE = `
  free ci, cr: channel.
  const ok, error, one, two: bitstring.
  fun h(bitstring): bitstring.
  fun enc(bitstring, bitstring): bitstring.
  reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.
  fun stamp(bitstring): bitstring [private].
`;

function prove(initiator, responder, { sequential, names = "new k: bitstring;", ...settings } = {}) {
  const { model, diagnostics } = readModel(`${PRELUDE} process ! ${names} ! ((${initiator}) | (${responder}))`);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const { theory } = compileTheory(model.signature, model.equations);
  const { protocol, message } = classify(recogniseSystem(model, sequential).system, theory);
  expect(message).toBeUndefined();
  const counts = { generated: 0, kept: 0, subsumptionTests: 0, unifications: 0 };
  const leads = [];
  function* onLeads(found) {
    leads.push(...found);
    yield;
  }
  const all = { anonymous: false, idealisations: idealisations(protocol, theory), counts, onLeads, ...settings };
  const proof = finish(within(500, provePrivacy(protocol, theory, all)));
  const reasons = proof.reasons.map((reason) => reason.failure ?? reason.fault?.kind ?? reason.kind);
  return {
    proved: proof.proved,
    reasons,
    leads,
    counts,
    conditionals: proof.wellAuthentication.conditionals.map(({ status }) => status),
  };
}

const challenge = "new n: bitstring; out(ci, n); in(ci, x: bitstring);";
const response = "in(cr, y: bitstring); new m: bitstring; out(cr, enc((y, m), k));";
const checks = "let (=n, xm: bitstring) = dec(x, k) in";

describe("agreement", () => {
  test("holds when each role checks its own nonce", () => {
    const result = prove(
      `${challenge} ${checks} out(ci, enc(h(xm), k))`,
      `${response} in(cr, z: bitstring); if z = enc(h(m), k) then out(cr, ok)`,
    );
    expect(result).toMatchObject({ proved: true, conditionals: ["authenticated", "authenticated"] });
  });

  test("fails when an answer can be replayed, and the lead has the sessions that do it", () => {
    const result = prove(`${challenge} let (xn: bitstring, xm: bitstring) = dec(x, k) in out(ci, ok)`, `${response} 0`);
    expect(result).toMatchObject({ proved: false, reasons: ["agreement"] });
    const [{ sessions }] = result.leads;
    expect(sessions.map(({ party }) => party).sort()).toEqual(["initiator", "responder"]);
    expect(sessions[0].identity).toBe(sessions[1].identity);
  });

  test("fails when a part of an earlier message can be changed", () => {
    const initiator = `new n: bitstring; new free_part: bitstring; out(ci, (n, free_part)); in(ci, x: bitstring); ${checks} out(ci, ok)`;
    const responder = "in(cr, (y: bitstring, rest: bitstring)); new m: bitstring; out(cr, enc((y, m), k))";
    expect(prove(initiator, responder)).toMatchObject({ proved: false, reasons: ["agreement"] });
  });

  test("fails when a part of the tested message can be changed", () => {
    const initiator =
      "new n: bitstring; out(ci, n); in(ci, (x: bitstring, rest: bitstring)); " + `${checks} out(ci, ok)`;
    const responder =
      "in(cr, y: bitstring); new m: bitstring; new free_part: bitstring; out(cr, (enc((y, m), k), free_part))";
    expect(prove(initiator, responder)).toMatchObject({ proved: false, reasons: ["agreement"] });
  });

  test("fails when the partner may have another identity", () => {
    const initiator = "new n: bitstring; out(ci, n); in(ci, (xm: bitstring, =stamp((n, xm)))); out(ci, h((n, k)))";
    const responder =
      "in(cr, y: bitstring); new m: bitstring; out(cr, (m, stamp((y, m)))); in(cr, z: bitstring); out(cr, h((m, k)))";
    expect(prove(initiator, responder).conditionals).toEqual(["failing"]);
  });

  test("is not borrowed from a conditional that fails", () => {
    // The second test would be sound if the first were, since only an honest initiator would then answer.
    const initiator = `${challenge} let (xn: bitstring, xm: bitstring) = dec(x, k) in out(ci, enc(h(xm), k))`;
    const result = prove(initiator, `${response} in(cr, z: bitstring); if z = enc(h(m), k) then out(cr, ok)`);
    expect(result).toMatchObject({ proved: false, conditionals: ["failing", "failing"] });
  });

  test("fails when what follows a later conditional helps to forge an earlier one", () => {
    const initiator = (last) =>
      `${challenge} ${checks} out(ci, enc(h(xm), k)); in(ci, u: bitstring); new r: bitstring; out(ci, ${last})`;
    const responder = `${response} in(cr, z: bitstring); if z = enc(h(m), k) then new t: bitstring; out(cr, t)`;
    expect(prove(initiator("enc((one, u, r), k)"), responder).proved).toBe(true);
    expect(prove(initiator("enc((u, r), k)"), responder).reasons).toContain("agreement");
  });

  test("fails when an error message helps to forge", () => {
    const initiator = (error) => `${challenge} ${checks} out(ci, ok) else new r: bitstring; out(ci, ${error})`;
    expect(prove(initiator("enc((one, x, r), k)"), `${response} 0`).proved).toBe(true);
    expect(prove(initiator("enc((x, r), k)"), `${response} 0`).reasons).toContain("agreement");
  });

  test("costs polynomially many clauses in the number of messages", () => {
    const clausesFor = (length) => {
      const role = (parity, channel) =>
        Array.from({ length }, (_, i) => {
          const body = i === 0 ? "n0" : `enc((n${i - 1}, n${i}), h((k, ${"h(".repeat(i)}one${")".repeat(i)})))`;
          if (i % 2 === parity) return `new n${i}: bitstring; out(${channel}, ${body});`;
          if (i === 0) return `in(${channel}, n0: bitstring);`;
          return `in(${channel}, x${i}: bitstring); let (=n${i - 1}, n${i}: bitstring) = dec(x${i}, h((k, ${"h(".repeat(i)}one${")".repeat(i)}))) in`;
        }).join(" ") + " 0";
      const result = prove(role(0, "ci"), role(1, "cr"));
      expect(result.proved).toBe(true);
      return result.counts.generated;
    };
    expect(clausesFor(16)).toBeLessThan(8 * clausesFor(8));
  });
});

describe("order", () => {
  const initiator = (
    second,
  ) => `new n: bitstring; out(ci, n); in(ci, xm: bitstring); new r: bitstring; out(ci, ${second});
    in(ci, x: bitstring); if x = h((n, xm, ${second}, k)) then out(ci, ok)`;
  const responder =
    "in(cr, y: bitstring); new m: bitstring; out(cr, m); in(cr, z: bitstring); out(cr, h((y, m, z, k)))";

  test("holds when each message has a fresh name", () => {
    expect(prove(initiator("r"), responder).proved).toBe(true);
  });

  test("holds of a message without one that nobody else can make", () => {
    expect(prove(initiator("h((one, n, xm, k))"), responder).proved).toBe(true);
  });

  test.each(["one", "h(n)"])("fails when %s can be delivered before it is sent", (message) => {
    const result = prove(initiator(message), responder);
    expect(result.proved).toBe(false);
    expect(result.reasons).toContain("order");
    expect(result.reasons).not.toContain("agreement");
  });
});

describe("uniqueness", () => {
  test("a first message that can be replayed is caught by Lemma 1(a) alone", () => {
    const result = prove(
      "new n: bitstring; out(ci, enc(n, k))",
      "in(cr, y: bitstring); let z = dec(y, k) in new m: bitstring; out(cr, m)",
    );
    expect(result).toMatchObject({ proved: false, reasons: ["first conditional"], conditionals: ["authenticated"] });
  });

  test("an answer that two responders can both give is caught by Lemma 1(b)", () => {
    const result = prove(`${challenge} if x = enc(n, k) then out(ci, ok)`, "in(cr, y: bitstring); out(cr, enc(y, k))");
    expect(result.reasons).toContain("repeatable message");
  });

  test("a later message may be told apart by its partner's name, but not by none", () => {
    const roles = (third) => [
      `${challenge} ${checks} out(ci, enc(h(${third}), k))`,
      `${response} in(cr, =enc(h(${third === "xm" ? "m" : third}), k)); out(cr, ok)`,
    ];
    expect(prove(...roles("xm")).proved).toBe(true);
    expect(prove(...roles("one")).reasons).toContain("repeatable message");
  });

  test("is not asked of roles that share no name", () => {
    const result = prove(
      "new n: bitstring; out(ci, (n, stamp(n)))",
      "in(cr, (y: bitstring, =stamp(y))); new m: bitstring; out(cr, h((m, k)))",
    );
    expect(result).toMatchObject({ proved: true, conditionals: ["authenticated"] });
  });
});

describe("sequential sessions", () => {
  const initiator =
    "new n: bitstring; out(ci, n); in(ci, x: bitstring); if x <> n then out(ci, h((x, n, k))); in(ci, =h((n, x, k))); out(ci, ok)";
  const responder = "in(cr, y: bitstring); new m: bitstring; out(cr, m); in(cr, =h((m, y, k))); out(cr, h((y, m, k)))";

  test("keep two sessions of the role from authenticating each other", () => {
    expect(prove(initiator, responder, { sequential: "initiator" }).proved).toBe(true);
  });

  test.each([undefined, "responder"])("do not help when the sequential role is %s", (sequential) => {
    expect(prove(initiator, responder, { sequential }).reasons).toEqual(["agreement"]);
  });

  test("do not stop a session from talking to itself", () => {
    expect(prove(initiator.replace("if x <> n then", ""), responder, { sequential: "both" }).reasons).toContain(
      "agreement",
    );
  });

  test("do not stop a replay from an earlier session", () => {
    const replayable = `${challenge} let (xn: bitstring, xm: bitstring) = dec(x, k) in new r: bitstring; out(ci, enc((r, r), k))`;
    expect(prove(replayable, `${response} 0`, { sequential: "both" }).reasons).toContain("agreement");
  });

  test("do not order the sessions of different identities", () => {
    const names = "new k: bitstring;";
    const common = (text) => text.replaceAll(/h\(\((\w+), (\w+), k\)\)/g, "stamp(($1, $2))");
    const result = prove(common(initiator).replace("out(ci, ok)", "out(ci, h((n, k)))"), common(responder), {
      names,
      sequential: "initiator",
      only: "well-authentication",
    });
    expect(result.reasons).toContain("agreement");
  });
});

describe("frame opacity", () => {
  test("fails on an answer that repeats", () => {
    const result = prove(`${challenge} 0`, "in(cr, y: bitstring); out(cr, enc(y, k))");
    expect(result).toMatchObject({ proved: false, reasons: ["frame opacity"] });
    expect(result.leads[0].sessions).toHaveLength(2);
  });

  test("fails on a leak after an authenticated conditional", () => {
    expect(prove(`${challenge} ${checks} out(ci, h(k))`, `${response} 0`).reasons).toEqual(["frame opacity"]);
  });

  test("fails on a leak in an error message", () => {
    expect(prove(`${challenge} ${checks} out(ci, ok) else out(ci, h(k))`, `${response} 0`).reasons).toEqual([
      "frame opacity",
    ]);
  });

  test("fails on a leak that needs a dishonest input after an authenticated conditional", () => {
    const initiator = `${challenge} ${checks} out(ci, enc(h(xm), k)); in(ci, u: bitstring); out(ci, h((u, k)))`;
    const responder = `${response} in(cr, =enc(h(m), k)); new t: bitstring; out(cr, t)`;
    expect(prove(initiator, responder).reasons).toEqual(["frame opacity"]);
  });

  test("fails on an idealisation that may not compute", () => {
    const responder = "in(cr, y: bitstring); new m: bitstring; out(cr, choice[h((m, k)), h((m, dec(y, one)))])";
    const result = prove("new n: bitstring; out(ci, enc(n, one))", responder);
    expect(result.leads[0].condition).toMatchObject({ kind: "frame opacity", idealisation: { kind: "given" } });
  });

  test("is checked with the identity public when anonymity is asked", () => {
    const roles = [`${challenge} 0`, "in(cr, y: bitstring); new r: bitstring; out(cr, (r, h((id, r, y))))"];
    const names = "new id: bitstring;";
    expect(prove(...roles, { names }).proved).toBe(true);
    expect(prove(...roles, { names, anonymous: true }).reasons).toEqual(["frame opacity"]);
  });
});

test.each(["frame opacity", "well-authentication"])("%s alone proves nothing", (only) => {
  expect(prove(`${challenge} ${checks} out(ci, ok)`, `${response} 0`, { only })).toMatchObject({
    proved: false,
    reasons: ["one condition"],
  });
});
