import path from "node:path";
import { expect, test } from "vitest";
import { example } from "../../test/models.ts";
import { file, sosie } from "./session.fixture.ts";

const LOWE = `start Alice
start Bob
send Alice: pk(a1)
send Bob: aenc(adec(w2, a1), part2of2(w1))
send Alice: w3
check
send Bob: aenc(adec(w4, a1), part2of2(w1))
check`;

test("Lowe's attack is played by hand, and fails on the repaired protocol", async () => {
  const { status, stdout } = await sosie(["play", file(example("needham-schroeder.pv"))], LOWE);
  expect(stdout).toMatch(/Have I broken a query\? No\.[^]*Have I broken a query\? Yes\.\n.*attacker\(letter\)/);
  expect(status).toBe(1);
  const repaired = await sosie(["play", file(example("needham-schroeder-lowe.pv"))], LOWE);
  expect(repaired).toMatchObject({ status: 2, stderr: expect.stringContaining("Line 7 of the commands") });
});

test("a broken correspondence is told with the events that fall short", async () => {
  const { stdout } = await sosie([file(example("needham-schroeder.pv"))]);
  expect(stdout.replace(/\s+/g, " ")).toContain("The only event aliceAnswers is aliceAnswers(pk(a1), na, nb).");
});

test("at a terminal a wrong command is answered, and the game goes on", async () => {
  const typed = "start Eve\nstart tag a\nfly\nstart Reader A\nsend Reader A: w9\nsend Reader A: w1\nundo\nquit\nfly";
  const { status, stdout, stderr } = await sosie(
    ["play", file(example("basic-hash-database.pv"))],
    typed.replaceAll("Reader A", "Reader"),
    true,
  );
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringMatching(/no role to start "Eve".*Reader; Tag A/),
    expect.stringContaining('no command "fly"'),
    expect.stringContaining("w9"),
  ]);
  expect(stdout).toMatch(/send Reader: RECIPE[^]*keys\(k_A\)[^]*w2 = ok/);
  expect(status).toBe(3);
});

test.each(["bac-french.pi", "aka.pv", "needham-schroeder.pv", "guessable-password.pv", "ballot-copying.pv"])(
  "the attack on %s replays as one",
  async (name) => {
    const model = file(example(name));
    const { attack } = JSON.parse((await sosie([model, "--json"])).stdout).properties.find(({ attack }) => attack);
    expect((await sosie(["replay", model, "-"], JSON.stringify(attack.script))).status).toBe(1);
  },
);

test.each(["bac-french.pi", "aka.pv"])("the honest run of %s replays as no attack", async (name) => {
  const model = file(example(name));
  const honest = await sosie(["run", model, "--json"]);
  const { status, stdout } = await sosie(["replay", model, file(honest.stdout, "run.json"), "--json"]);
  expect([status, JSON.parse(stdout).rulings]).toMatchObject([3, [{ question: "unlinkability", kind: "imitated" }]]);
});

test("the honest run names a step that no run reaches", async () => {
  const dead =
    "free c: channel. free s: bitstring [private]. query attacker(s).\nprocess out(c, c); in(c, =s);\nout(c, s)";
  const { status, stdout, stderr } = await sosie(["run", file(dead)]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("w1 = c")]);
  expect(stderr).toMatch(/model\.pv:\d+:\d+: warning: No run was found to reach this step/);
});

test.each([
  ["process (", "{}", /not a script: the field “sessions”/],
  ["process (", '{"sessions":[],"moves":[]}', /model\.pv: Line 1/],
  [example("aka.pv"), "[", /not JSON/],
  [example("aka.pv"), '{"sessions":[{"thread":"x"}],"moves":[]}', /Move 1 cannot be played/],
])("bad input to replay says what is wrong: %#", async (model, script, why) => {
  const { status, stdout, stderr } = await sosie(["replay", file(model), "-"], script);
  expect([status, stdout + stderr]).toEqual([2, expect.stringMatching(why)]);
});

test("a model whose file is named like a command is still verified", async () => {
  const before = process.cwd();
  process.chdir(path.dirname(file("free s: bitstring [private]. query attacker(s). process 0", "play")));
  try {
    expect(await sosie(["play"])).toMatchObject({ status: 0, stdout: expect.stringContaining("proved") });
  } finally {
    process.chdir(before);
  }
});
