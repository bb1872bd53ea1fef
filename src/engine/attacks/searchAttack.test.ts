import { describe, expect, test } from "vitest";
import { finish } from "../terms/index.ts";
import { Arena } from "./arena.ts";
import { certify } from "./certify.ts";
import { example, exampleText, modelOf, subjectOf } from "./subject.fixture.ts";
import { searchAttack } from "./searchAttack.ts";

const search = (subject, property = "unlinkability") => finish(searchAttack(...subject, property));
const recipes = ({ steps }) => steps.flatMap(({ recipe }) => recipe ?? []);

/** The attack, after its script has been played and certified again. */
function attackOn(subject, property = "unlinkability") {
  const { attack } = search(subject, property);
  expect(attack).toBeDefined();
  const again = finish(certify(new Arena(...subject), property, JSON.parse(JSON.stringify(attack.script))));
  expect(again.attack?.steps.length).toBe(attack.steps.length);
  return attack;
}

describe("finds a small attack on", () => {
  test.each([
    ["intro-deterministic", 2],
    ["intro-unchecked", 3],
    ["toy-concurrent", 2],
    ["replay", 3],
    ["xor-two-tags", 2],
    ["lak-xor", 3],
    ["bac-french", 3],
    ["pace-dec-fails", 3],
    ["pace-no-test", 2],
    ["pace-no-tags", 2],
    ["daa-like-many-issuers", 2],
    ["daa-sign-many-issuers", 2],
    ["encrypted-id", 2],
  ])("%s, with %i sessions", (name, sessions) => {
    expect(attackOn(example(name)).sessions).toHaveLength(sessions);
  });

  test.each(["replay", "lak-xor", "bac-french"])("%s, with both roles sequential", (name) => {
    expect(attackOn(example(name, "both")).sessions).toHaveLength(3);
  });

  test("the anonymity of a hashed identity", () => {
    expect(attackOn(example("hashed-id"), "anonymity").sessions).toMatchObject([{ known: true }]);
  });
});

describe("finds no attack, with every run of four sessions tried, on", () => {
  test.each([
    ["bac-uk", "unlinkability"],
    ["randomised-id", "unlinkability"],
    ["randomised-id", "anonymity"],
    ["encrypted-id", "anonymity"],
    ["hashed-id", "unlinkability"],
    ["toy-sequential", "unlinkability"],
    ["pace-tags", "unlinkability"],
  ])("%s, for %s", (name, property) => {
    const { attack, suspect, searched } = search(example(name), property);
    expect([attack, suspect]).toEqual([undefined, undefined]);
    expect(searched.sessions).toBe(4);
    expect(searched.traces).toBeGreaterThan(0);
  });
});

describe("solves for", () => {
  const ECHO = "in(cr, y); new m; out(cr, m); in(cr, z)";
  const roles = (tag, reader = ECHO) => subjectOf(modelOf(tag, reader));

  test("the sum that makes two outputs collide", () => {
    const attack = attackOn(roles("new n; out(ct, n); in(ct, x); out(ct, h((xor(x, n), k)))"));
    expect(recipes(attack).join()).toContain("xor(");
  });

  test("a public key of the attacker's own", () => {
    const subject = roles("in(ct, x); new r; out(ct, aenc(id, r, x))", "new s; out(cr, pk(s)); in(cr, y)");
    expect(recipes(attackOn(subject))).toEqual(["pk(a1)", "pk(a1)"]);
    expect(recipes(attackOn(subject, "anonymity"))).toEqual(["pk(a1)"]);
  });

  test("a Diffie-Hellman share that reveals the key", () => {
    const tag = "new n; out(ct, exp(g, n)); in(ct, x); out(ct, senc(id, h(exp(x, n))))";
    expect(attackOn(roles(tag, "in(cr, y); new m; out(cr, exp(g, m)); in(cr, z)"), "anonymity").steps).toHaveLength(3);
  });

  test("a message that passes one test and fails the next", () => {
    const tag = `new n; out(ct, n); in(ct, x); let (a: bitstring, b: bitstring) = x in
      if b = h((n, a, k)) then out(ct, ok) else out(ct, h((a, k)))`;
    const attack = attackOn(roles(tag, "in(cr, y); new m; out(cr, (m, h((y, m, k)))); in(cr, z)"));
    expect(recipes(attack)).toEqual(["(a1, a1)", "(a1, a1)"]);
  });

  test("the one value that a disequality refuses", () => {
    const tag = "new n; out(ct, n); in(ct, x); if x <> n then out(ct, h((x, n, k))) else out(ct, h(k))";
    expect(attackOn(roles(tag)).steps.at(-1).message).toBe("h(k_A)");
  });

  test("two values that must differ", () => {
    const tag = "new n; out(ct, n); in(ct, x); let (a: bitstring, b: bitstring) = x in if a <> b then out(ct, h(k))";
    expect(recipes(attackOn(roles(tag)))).toEqual(["(a1, a2)", "(a1, a2)"]);
  });

  test("a use of the other role as an oracle", () => {
    const tag = "new n; out(ct, n); out(ct, scramble((id, n), master))";
    const reader = "in(cr, y); in(cr, z); if y = no then out(cr, unscramble(z, master))";
    expect(recipes(attackOn(roles(tag, reader)))).toContain("no");
  });
});

test("drops a session whose message the attacker can build himself", () => {
  const tag = "new n; out(ct, n); in(ct, x); if x = (ok, h(n)) then out(ct, h(k))";
  const attack = attackOn(subjectOf(modelOf(tag, "in(cr, y); out(cr, (ok, h(y))); in(cr, z)")));
  expect(attack.sessions.map(({ role }) => role)).toEqual(["Tag", "Tag"]);
});

test("replays the last message of a protocol that is too long to search", () => {
  const roles = ["new n0; out(ct, n0);", "in(cr, n0);"];
  for (let i = 1; i < 16; i++) {
    const [sender, receiver] = i % 2 === 1 ? [1, 0] : [0, 1];
    const label = "h(".repeat(i) + "ok" + ")".repeat(i);
    const echo = i < 15 ? `=n${i - 1}` : "unchecked: bitstring";
    roles[sender] += ` new n${i}; out(${["ct", "cr"][sender]}, senc((${label}, n${i - 1}, n${i}), k));`;
    roles[receiver] +=
      ` in(${["ct", "cr"][receiver]}, y${i}); let (=${label}, ${echo}, n${i}: bitstring) = sdec(y${i}, k) in`;
  }
  const attack = attackOn(subjectOf(modelOf(`${roles[0]} out(ct, ok)`, `${roles[1]} 0`)));
  expect(attack.steps.filter(({ message }) => message === "ok")).toHaveLength(2);
});

test("ends a sequential session with a constant so that the next can begin", () => {
  const subject = subjectOf(modelOf("out(ct, h(k)); in(ct, x)", "in(cr, y); new m; out(cr, m)"), "initiator");
  expect(attackOn(subject).steps.map(({ kind }) => kind)).toEqual(["output", "input", "output"]);
});

test("gives a run that only swapped sessions imitate as a suspect, with the disguise", () => {
  const { attack, suspect } = search(subjectOf(exampleText("replay").replaceAll("(ct,", "(cr,")));
  expect(attack).toBeUndefined();
  const { kind, imitation, disguise } = suspect.finding;
  expect([kind, imitation.failure.kind]).toEqual(["disguised", "stuck"]);
  const actions = ({ steps }) => steps.map(({ kind, channel, recipe }) => [kind, channel, recipe]);
  expect(actions(disguise)).toEqual(actions(suspect));
});

test("reports its bounds as they grow, and gives the same result each time", () => {
  const reported = [];
  const result = finish(
    searchAttack(...example("feldhofer"), "unlinkability", { onBounds: (bounds) => reported.push(bounds) }),
  );
  expect(reported.map(({ sessions }) => sessions)).toEqual([1, 2, 3, 4]);
  expect(result.searched.traces).toBeGreaterThanOrEqual(reported.at(-1).traces);
  expect(search(example("lak-xor"))).toEqual(search(example("lak-xor")));
});
