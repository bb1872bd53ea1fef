import { describe, expect, test } from "vitest";
import { verifyModel, type Script } from "../engine/index.ts";
import { emptyScript } from "../engine/report/index.ts";
import { engine } from "./judge.fixture.ts";
import { judge, objectionTo } from "./judge.ts";
import { LESSONS } from "./lessons.ts";
import { ALARM, DOORBELL, FRENCH_PASSPORT, TWO_MACS } from "./models.ts";
import * as short from "./protocols.ts";
import { BADGE, CAR_KEY, TRAVEL_CARD } from "./released.fixture.ts";

function edited(model: string, ...replacements: [string, string][]): string {
  return replacements.reduce((text, [from, to]) => {
    expect(text).toContain(from);
    return text.replaceAll(from, to);
  }, model);
}

function repair(model: string, ...replacements: [string, string][]) {
  return judge(engine, "repair", model, { text: edited(model, ...replacements), script: emptyScript });
}

const refusal = (words: string) => ({ solved: false, reason: expect.stringContaining(words) });

describe("a repair", { timeout: 120_000 }, () => {
  const oneError: [string, string] = ["out(ci, nonceError)", "out(ci, macError)"];

  test("need not be the one that the hints lead to", async () => {
    const silent = await repair(FRENCH_PASSPORT, ["else out(ci, nonceError)", ""], ["else out(ci, macError)", ""]);
    expect(silent.solved).toBe(true);
  });

  test("may add a challenge, though that swaps initiator and responder", async () => {
    const challenged = await repair(
      CAR_KEY,
      ["out(ci, senc(n, k))", "in(ci, c: bitstring); out(ci, senc((c, n), k))"],
      ["in(cr, x: bitstring);", "new c: bitstring; out(cr, c); in(cr, x: bitstring);"],
      ["let n = sdec", "let (=c, n: bitstring) = sdec"],
    );
    expect(challenged.solved).toBe(true);
  });

  test("may not drop a message", async () => {
    expect(await repair(FRENCH_PASSPORT, oneError, ["out(cr, ok)", "0"])).toEqual(refusal("Reader has lost a message"));
  });

  test("may not drop one role's test", async () => {
    const test = "let (=challenge, =nr) = sdec(checkmac(y, km), ke) in";
    expect(await repair(FRENCH_PASSPORT, oneError, [test, ""])).toEqual(refusal("Reader no longer refuses"));
  });

  test("may not give up the identity", async () => {
    const unchecked = await repair(
      TRAVEL_CARD,
      ["out(cr, mac(challenge, k))", "new n: bitstring; out(cr, (challenge, mac(n, k)))"],
      ["if answer = mac(ng, k) then", "let (=ng, code: bitstring) = answer in"],
    );
    expect(unchecked).toEqual(refusal("strangers"));
  });

  test("may not break the honest run", async () => {
    const oneSided: [string, string] = ["out(cr, mac(challenge, k))", "new n: bitstring; out(cr, mac(n, k))"];
    expect(await repair(TRAVEL_CARD, oneSided)).toEqual(refusal("error at line"));
  });

  test("may not rename the identity to escape anonymity", async () => {
    const named = edited(BADGE, ["new k: key; (! Door(k) | ! Badge(k))", "new id: key; (! Door(id) | ! Badge(id))"]);
    expect(await repair(named, ["new id:", "new k:"], ["(id)", "(k)"])).toEqual(
      refusal("Anonymity is no longer asked"),
    );
  });

  const office = [
    ["let Door(k: key) =", "table keys(key). let Door ="],
    ["if digest = h(n, k) then", "get keys(k) suchthat digest = h(n, k) in"],
    ["! new k: key; (! Fob(k) | ! Door(k))", "(! Door) | ! new k: key; insert keys(k); ! Fob(k)"],
  ];
  const withDatabase = (...more) =>
    judge(engine, "repair with a database", ALARM, { text: edited(ALARM, ...office, ...more), script: emptyScript });

  test("with a database must still check the tag, and identify it", async () => {
    expect(await withDatabase()).toMatchObject({ solved: true });
    expect(
      await withDatabase([" suchthat digest = h(n, k)", ""], ["else out(cr, shut)", "else out(cr, open)"]),
    ).toEqual(refusal("Door no longer refuses"));
    const oneKey = await withDatabase(
      ["(! Door) | ! new k: key; insert keys(k);", "new k: key; insert keys(k); (! Door) | ! new own: key;"],
      ["let Fob(k: key)", "let Fob(k: key, own: key)"],
      ["! Fob(k)", "! Fob(k, own)"],
    );
    expect(oneKey.solved).toBe(false);
  });

  test("by taking turns is not met by changing the messages", async () => {
    const text = edited(
      TWO_MACS,
      ["mac((nt, x), k)", "mac((ok, nt, x), k)"],
      ["mac((y, nr), k)", "mac((ok, y, nr), k)"],
    );
    const judgement = await judge(engine, "repair by taking turns", TWO_MACS, { text, script: emptyScript });
    expect(judgement).toEqual(refusal("take turns"));
  });
});

test("an attack on a weakened model does not solve the task", async () => {
  const text = edited(BADGE, ["new nb: bitstring;", "let nb = open in"]);
  const badge = { party: "responder", identity: 0 } as const;
  const script: Script = {
    sessions: [badge, badge],
    moves: [0, 1].flatMap((session) => [{ session, recipe: "open" }, { session }]),
  };
  expect((await judge(engine, "link", text, { text, script })).solved).toBe(true);
  expect(await judge(engine, "link", BADGE, { text, script })).toEqual(refusal("without your edits"));
});

test.each(LESSONS)("$title is not solved by doing nothing", { timeout: 120_000 }, async ({ model, exercises }) => {
  expect(verifyModel(model).diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  for (const { goal } of exercises) {
    expect((await judge(engine, goal, model, { text: model, script: emptyScript })).solved).toBe(false);
  }
});

test("a task that cannot be solved, or is solved already, is not set", { timeout: 120_000 }, async () => {
  const objection = (goal, model) => objectionTo(engine, { goal, model, title: "", statement: "", hints: [] });
  expect(await objection("link", BADGE)).toContain("no attack to find");
  expect(await objection("repair", BADGE)).toContain("nothing to repair");
  expect(await objection("repair", "process")).toContain("error at line 1");
  expect(await objection("link", CAR_KEY)).toBeUndefined();
  expect(await objection("break", CAR_KEY)).toContain("no query");
  expect(await objection("tell apart", DOORBELL)).toBeUndefined();
});

describe("a repair in Alice-and-Bob notation", { timeout: 120_000 }, () => {
  test.each([
    [short.LETTER, "{Client, k}", "{Client, {k, Bank}sk(Client)}"],
    [short.PAYMENT, 'Phone -> Bank: {"pay",', 'Bank -> Phone: n\nPhone -> Bank: {"pay", n,'],
    [short.FRIEND_OR_FOE, "{n}k", "{n, Friend}k"],
    [short.HANDSHAKE, "nb}pk(A)", "nb, B}pk(A)"],
    [short.TRAVEL_CARD, "mac(ng, k)", "nc, mac(ng, nc, k)"],
  ])("is accepted: %#", async (model, from, to) =>
    expect(await repair(model, [from, to])).toMatchObject({ solved: true }),
  );

  test.each([
    ["sign without naming the bank", short.LETTER, "{Client, k}", "{Client, {k}sk(Client)}", "still has an attack"],
    ["trust a role", short.HANDSHAKE, "nb}pk(A)", "nb, B}pk(A)\nB is trusted", "the attacker is never B"],
    ["share a key", short.LETTER, "statement is", "Client, Bank share k\nstatement is", "has k at the start"],
    ["use a channel", short.HANDSHAKE, "-> A: {na, nb}", "*-> A: {na, nb, B}", "inv(authentic(B)) at the start"],
    ["give each direction a key", short.FRIEND_OR_FOE, " both ways", "", "k is not used both ways"],
    ["withhold the secret", short.LETTER, "{statement}k", "h(statement), h(k)", "Client comes to know statement"],
    ["drop a goal", short.PAYMENT, "Bank authenticates", "Bank weakly authenticates", "is no longer asked"],
    ["stop checking", short.TRAVEL_CARD, "mac(ng, k)", "mac(ng, nc, k)", "Gate checks what it receives"],
  ])("may not %s", async (_, model, from, to, reason) =>
    expect(await repair(model, [from, to])).toEqual(refusal(reason)),
  );
});

test("work on the first release's model of a lesson is still accepted", { timeout: 120_000 }, async () => {
  const card = { party: "responder", identity: 0 } as const;
  const script = {
    sessions: [card, card],
    moves: [0, 1].flatMap((session) => [{ session, recipe: "pass" }, { session }]),
  };
  const text = edited(
    TRAVEL_CARD,
    ["out(cr, mac(challenge, k))", "new nc: bitstring; out(cr, (nc, mac((challenge, nc), k)))"],
    ["if answer = mac(ng, k)", "let (n: bitstring, code: bitstring) = answer in if code = mac((ng, n), k)"],
  );
  for (const goal of ["link", "repair"] as const)
    expect(await judge(engine, goal, short.TRAVEL_CARD, { text, script })).toMatchObject({ solved: true });
});
