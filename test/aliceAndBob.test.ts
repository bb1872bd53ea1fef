import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import {
  DATABASE,
  HASH_LOCK,
  NEEDHAM_SCHROEDER,
  PASSPORT,
  PUBLIC_KEYS,
  SHARED_KEY,
  anb,
} from "../src/engine/language/aliceAndBob/protocols.fixture.ts";
import { translate } from "../src/engine/language/index.ts";
import { verifyModel } from "../src/engine/verify/index.ts";

function verdicts(text: string): string {
  const { properties, diagnostics } = verifyModel(text, {}, { ticks: 20_000 });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return properties.map(({ verdict }) => verdict).join(" ");
}

const LOWE =
  "A -> B: {na, A}pk(B)\nB -> A: {na, nb}pk(A)\nA -> B: {nb}pk(B)\nnb is secret\nB authenticates A on na\nA authenticates B";
const CHALLENGE = "A -> B: n\nB -> A: {n}k\nA authenticates B on n";
const GROUP = "A -> B: {n}k\nn is secret";
const NAMES = "A: A, B; B: A, B";

describe("verdicts in the short form", () => {
  it.each([
    ["a hash with a nonce", HASH_LOCK, "proved"],
    ["the same without it", HASH_LOCK.replaceAll("nt, ", ""), "attack"],
    ["two error messages", PASSPORT, "attack"],
    ["one error message", PASSPORT.replace("bad nonce", "bad MAC"), "proved"],
    ["a database", DATABASE, "proved"],
    ["a nonce that is ignored", HASH_LOCK.replace("nt, h(nr, nt, k)", "{nr, nt}k\nReader ignores nr"), "attack"],
    [
      "a signature, since public keys are known",
      "Reader is trusted\nReader -> Tag: nr\nTag -> Reader: nt, {nr, nt}sk(Tag)",
      "attack",
    ],
    [
      "goals of both kinds, in order",
      `${HASH_LOCK}\nReader authenticates Tag on nt\nk is anonymous\nnt is secret\nunlinkable`,
      "proved attack attack proved",
    ],
    ["a name that begins with id, with no goal", HASH_LOCK.replaceAll("k", "id"), "proved"],
    ["anonymity alone", "R is trusted\nT -> R: {T, n}pk(R)\nT is anonymous", "proved"],
    ["Needham-Schroeder", LOWE, "attack attack proved"],
    ["Lowe's repair", LOWE.replace("nb}pk(A)", "nb, B}pk(A)"), "proved proved proved"],
    ["a key for one direction", `A, B share k\n${CHALLENGE}`, "proved"],
    ["a reflection", `A, B share k both ways\n${CHALLENGE}`, "attack"],
    ["a replay", "A, B share k\nA -> B: {m}k\nB weakly authenticates A on m\nB authenticates A on m", "proved attack"],
    ["a group key", `A, B all share k\n${GROUP}`, "proved"],
    [
      "a name that comes with the key",
      "A, B share pw\nA -> B: {A, pw, k}pk(B)\nB -> A: {n}k\npw is guessable",
      "proved",
    ],
    [
      "a server",
      "S is trusted\nA, S share k(A, S)\nB, S share k(B, S)\nA -> S: A, B, n\nS -> A: {n, B, x, {x, A}k(B, S)}k(A, S)\nA -> B: {x, A}k(B, S)\nx is secret",
      "proved",
    ],
  ])("%s", (_, text, expected) => expect(verdicts(text)).toBe(expected));
});

describe("verdicts in AnB", () => {
  const [weak, strong, secret] = ["B weakly authenticates A on M", "B authenticates A on M", "M secret between A, B"];
  const exchange = (arrow: string) =>
    `A ${arrow} B: B, g, exp(g, X)\nB ${arrow} A: A, A, exp(g, Y)\nA -> B: {|M|}exp(exp(g, Y), X)`;
  const echo = anb(
    "A: A, B, sk(A, B); B: A, B, sk(A, B)",
    "A -> B: {|M|}sk(A, B)\nB -> A: {|K|}sk(A, B)",
    "A weakly authenticates B on K",
  );
  const leak = anb("A: A, B, sk(A, B), sk(A, A); B: A, B, sk(A, B)", "A -> B: {|M|}sk(A, B), sk(A, A)", secret);
  it.each([
    ["Needham-Schroeder", NEEDHAM_SCHROEDER, "attack proved attack"],
    ["a replay", anb(SHARED_KEY, "A -> B: {|M|}sk(A, B)", `${weak}\n${strong}\nA *->* B: M`), "proved attack attack"],
    [
      "strong authentication on what is never new",
      anb(SHARED_KEY, "B -> A: NB\nA -> B: {|NB|}sk(A, B)", "B authenticates A on NB\nB authenticates A on A"),
      "proved attack",
    ],
    ["a number is no key", echo, "proved"],
    ["a variable without a type takes a number", echo.replace("Symmetric_key K;", ""), "attack"],
    ["and is created as one", echo.replace("Symmetric_key K", "Number K").replace("M, X", "X"), "attack"],
    ["an agent may talk to itself", leak, "attack"],
    ["unless where forbids it", leak.replace("Actions", "where A != B Actions"), "proved"],
    [
      "a function that a role has is the attacker's",
      anb("A: A, B, sk; B: A, B, sk(A, B)", "A -> B: {|M|}sk(A, B)", secret),
      "attack",
    ],
    [
      "but not if the role is fixed",
      anb("A: A, s, sk(A, s); s: s, sk", "A -> s: A, {|M|}sk(A, s)", "M secret between A, s"),
      "proved",
    ],
    ["a format hides nothing", anb(SHARED_KEY, "A -> B: f(M, A)", secret), "attack"],
    ["the attacker makes key pairs", anb(NAMES, "B -> A: P\nA -> B: {M}P", "A ->* B: M"), "attack"],
    ["a confidential channel", anb(NAMES, "A ->* B: M", `A ->* B: M\n${weak}`), "proved attack"],
    ["an authentic channel, which names no receiver", anb(NAMES, "A *-> B: M", weak), "attack"],
    ["a secure channel", anb(NAMES, "A *->* B: B, M", `${weak}\n${secret}`), "proved proved"],
    ["a pseudonym", anb(NAMES, "[A] *->* B: B, NA\nB *->* [A]: NA, M", "B ->* [A]: M\nB ->* A: M"), "proved attack"],
    ["Diffie-Hellman in the open", anb(SHARED_KEY, exchange("->"), secret), "attack"],
    ["Diffie-Hellman on authentic channels", anb(SHARED_KEY, exchange("*->"), secret), "proved"],
    [
      "static Diffie-Hellman keys",
      anb(
        "A: A, B, exp(exp(g, sk(A)), sk(B)); B: A, B, exp(exp(g, sk(A)), sk(B))",
        "A -> B: {|M|}exp(exp(g, sk(A)), sk(B))",
        weak,
      ),
      "attack",
    ],
    [
      "a pad that is used twice",
      anb(SHARED_KEY, "A -> B: NA, xor(NA, sk(A, B)), xor(M, sk(A, B))", "A ->* B: M"),
      "attack",
    ],
    [
      "a password in a hash",
      anb(
        "A: A, B, pw(A, B), h; B: A, B, pw(A, B), h",
        "B -> A: NB\nA -> B: h(pw(A, B), NB)",
        "pw(A, B) secret between A, B\npw(A, B) guessable secret between A, B",
      ),
      "proved attack",
    ],
    [
      "a password beside a secret nonce",
      anb(
        PUBLIC_KEYS.replace("B: B", "B: A, B").replaceAll("pk,", "pk, pw(A, B),"),
        "A -> B: {pw(A, B), NA}pk(B)",
        "pw(A, B) guessable secret between A, B",
      ),
      "proved",
    ],
    [
      "privacy",
      anb(SHARED_KEY, "B -> A: NB\nA -> B: NA, h(NA, NB, sk(A, B))", "B authenticates A on NA\nA is unlinkable"),
      "proved proved",
    ],
    ["a name in the clear", anb(SHARED_KEY, "B -> A: NB\nA -> B: NA, h(NA, A)", "A is unlinkable"), "attack"],
  ])("%s", (_, text, expected) => expect(verdicts(text)).toBe(expected));

  it("gives each goal one property of kind query", () => {
    const { properties } = verifyModel(
      anb(SHARED_KEY, "A -> B: {|M|}sk(A, B)", "A*->*B:M\nsk(A,B) guessable secret between A,B"),
    );
    expect(properties.map(({ kind, text, range }) => [kind, text, range.line])).toEqual([
      ["query", "A *->* B: M", 7],
      ["query", "sk(A, B) guessable secret between A, B", 8],
    ]);
  });
});

describe("the pi-calculus model", () => {
  it.each([HASH_LOCK, HASH_LOCK.replaceAll("nt, ", ""), DATABASE, LOWE, NEEDHAM_SCHROEDER])(
    "has the same verdicts: %#",
    (text) => {
      expect(translate(text)!.models.map((model) => verdicts(model.text))).toEqual([verdicts(text)]);
    },
  );
});

const folder = path.join(process.env.SOSIE_CORPUS ?? "", "ofmc");
const listing = path.join(folder, "expected.json");

/** Real attacks that OFMC did not report, by file and goal. docs/alice-and-bob.md says why. */
const BEYOND_OFMC = ["WL92.AnB 2", "nspk-ks.AnB 1", "tls-noClientAuth.AnB 1", "tls-noClientAuth.AnB 2"];

describe.runIf(process.env.SOSIE_CORPUS && existsSync(listing))("OFMC's examples", () => {
  const expected: Record<string, string[]> = existsSync(listing) ? JSON.parse(readFileSync(listing, "utf8")) : {};
  it.each(Object.entries(expected))("%s", (file, results) => {
    const wanted = results.map((result, i) =>
      result === "attack" || BEYOND_OFMC.includes(`${file} ${i + 1}`) ? "attack" : "proved",
    );
    expect(verdicts(readFileSync(path.join(folder, file), "utf8"))).toBe(wanted.join(" "));
  });
});
