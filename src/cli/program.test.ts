import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { edited, example, verdictsOf } from "../../test/models.ts";
import { readModel } from "../engine/language/index.ts";
import { runProgram } from "./program.ts";

const FELDHOFER = example("feldhofer.pi");
const folder = mkdtempSync(path.join(tmpdir(), "sosie-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(content, name = "model.pi") {
  writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

async function sosie(...args) {
  const written = { stdout: "", stderr: "" };
  const output = (name) => ({ write: (text) => (written[name] += text) });
  const terminal = { stdin: [Buffer.from(FELDHOFER)], stdout: output("stdout"), stderr: output("stderr") };
  const status = await runProgram(args, terminal, { version: "1.2.3", site: folder });
  return { status, ...written };
}

const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split("\n").length;

describe("text", () => {
  test("a proof, with its outline", async () => {
    const { status, stdout, stderr } = await sosie(file(FELDHOFER));
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^✓ Unlinkability: proved\n.*Frame opacity: holds.*test at line \d+: authenticated/s);
  });

  test("an attack, as numbered steps with its explanation", async () => {
    const { status, stdout } = await sosie(file(example("bac-french.pi")));
    expect(status).toBe(1);
    expect(stdout).toMatch(/Unlinkability: attack.* 1\. Passport A.*replays w2.*Test failed at line.*strangers/s);
  });

  test("an inconclusive verdict, with its reason and what to try", async () => {
    const { status, stdout } = await sosie(file(FELDHOFER), "--only-fo");
    expect(status).toBe(3);
    expect(stdout).toMatch(/inconclusive.*Only frame opacity was checked.*What to try/s);
  });

  test("verdicts only, from standard input", async () => {
    expect((await sosie("-", "--less-verbose")).stdout).toBe("✓ Unlinkability: proved\n");
  });

  test("help and version", async () => {
    expect(await sosie("--version")).toMatchObject({ status: 0, stdout: "1.2.3\n" });
    expect(await sosie("a.pi", "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("Usage:") });
  });

  test("control characters in a model or its name do not reach the terminal", async () => {
    const name = file("process (* \u001b[2J \u202e \u009b *) out(c, x)", "a\u001b[31m.pi");
    for (const flags of [[], ["--json"]]) {
      const { stdout, stderr } = await sosie(name, name, ...flags);
      expect(`${stdout}${stderr}`.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  });
});

describe("--json", () => {
  test("is one report, with an attack exactly where the verdict is one", async () => {
    const { status, stdout } = await sosie(file(example("hashed-id.pi")), "--json", "--clean");
    const report = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(report).toMatchObject({ schema: 1, diagnostics: [], milliseconds: expect.any(Number) });
    expect(report.properties).toMatchObject([
      { verdict: "proved", frameOpacity: { status: "holds" }, wellAuthentication: { status: "holds" } },
      { verdict: "attack", attack: { steps: expect.any(Array) } },
    ]);
    expect(report.properties[0]).not.toHaveProperty("attack");
  });

  test.each([[["--wrong"]], [[]], [[path.join(folder, "absent.pi")]], [[folder]]])(
    "is one report for %j too",
    async (args) => {
      const { status, stdout } = await sosie(...args, "--json");
      expect(status).toBe(2);
      expect(JSON.parse(stdout)).toMatchObject({ schema: 1, properties: [], diagnostics: [{ severity: "error" }] });
    },
  );
});

test("several files are all verified, and the gravest result is the status", async () => {
  const [good, flawed, broken] = [file(FELDHOFER, "a.pi"), file(example("replay.pi"), "b.pi"), file("(", "c.pi")];
  const { status, stdout } = await sosie(broken, flawed, good, "--json");
  expect(status).toBe(2);
  expect(JSON.parse(stdout).files).toMatchObject([
    { file: broken, result: "error" },
    { file: flawed, result: "attack" },
    { file: good, result: "proved", properties: [{ verdict: "proved" }] },
  ]);
  expect(await sosie(good, flawed)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Summary\nproved .*\nattack /),
  });
});

describe("bad input names its cause and its line, and is never proved", () => {
  const change = (original, replacement) => edited("feldhofer.pi", original, replacement);
  const equation = "equation forall x: key, y: key, z: key; dh(dh(x, y), z) = dh(x, dh(y, z)).";
  const endless = `free d: channel [private]. free s: bitstring [private]. const a: bitstring.
    fun f(bitstring): bitstring. event reached. query event(reached).
    process out(d, (a, a)) | (in(d, (z: bitstring, =s)); event reached)
    | ! in(d, (x: bitstring, y: bitstring)); out(d, (f(y), x))`;

  test.each([
    ["a syntax error", change("out(cr, nr);", "out(cr nr);"), "out(cr nr)", 2, /expected/i],
    ["a type error", change("sdec(x, k) in", "sdec(k, k) in"), "sdec(k, k)", 2, /bitstring.*key|key.*bitstring/],
    ["an empty file", "", "", 2, /empty/i],
    ["a stuck honest run", change("if y = senc((nt, challenge), k)", "if y = nt"), "if y", 2, /honest run/i],
    [
      "an unsupported equation",
      change("type key.", `type key. fun dh(key, key): key.\n${equation}`),
      "equation",
      3,
      /equation dh\(/,
    ],
    ["a saturation that does not end", endless, "| ! in", 3, /given up/],
  ])("%s", async (_, text, culprit, expected, cause) => {
    const { status, stdout, stderr } = await sosie(file(text), "--timeout", "280");
    expect(status).toBe(expected);
    expect(stderr.split("\n")[0]).toContain(`model.pi:${lineOf(text, culprit)}:`);
    expect(stderr).toMatch(cause);
    expect(stdout + stderr).not.toMatch(/: proved|\n\s+at .*:\d+/);
  });
});

test.each([
  ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff${FELDHOFER}`)],
  ["UTF-16", Buffer.from(`\ufeff${FELDHOFER}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${FELDHOFER}`, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(`(* \x93r\xe9sum\xe9\x94 *)${FELDHOFER}`, "latin1")],
  ["CRLF and tabs", FELDHOFER.replaceAll("\n", "\r\n").replaceAll("  ", "\t")],
  ["CR", FELDHOFER.replaceAll("\n", "\r")],
  ["accented names", FELDHOFER.replaceAll("challenge", "défi")],
  ["text copied from a PDF", FELDHOFER.replaceAll(", ", ",\u00a0").replaceAll(";", ";\u200b")],
])("a file saved as %s gives the clean file's result", async (_, bytes) => {
  expect(verdictsOf(JSON.parse((await sosie(file(bytes), "--json")).stdout))).toEqual(["unlinkability proved"]);
});

test("a file that is not text is refused", async () => {
  expect(await sosie(file("%PDF-1.7"))).toMatchObject({ status: 2, stderr: expect.stringContaining("PDF") });
});

describe("export", () => {
  test("writes both conditions as models", async () => {
    const out = path.join(folder, "exported");
    const { status, stdout } = await sosie("export", file(FELDHOFER), "--out", out);
    const written = ["model.fo.pv", "model.wa.pv"].map((name) => path.join(out, name));
    expect({ status, stdout }).toEqual({ status: 0, stdout: `${written.join("\n")}\n` });
    for (const name of written) expect(readModel(readFileSync(name, "utf8")).model).toBeDefined();
  });

  test.each(["bac-french.pi", "lak-xor.pi", "needham-schroeder.pv"])(
    "refuses %s, which has no such encoding",
    async (name) => {
      const { status, stdout, stderr } = await sosie("export", file(example(name)), "--out", folder);
      expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
      expect(stderr).not.toContain("Internal error");
    },
  );
});

describe("-lib", () => {
  const model = () => file("query attacker(s). process out(c, seal(s))", "uses.pv");
  const names = () => file("free c: channel. free s: bitstring [private].", "names.pvl");

  test("reads libraries in order, with or without their extension", async () => {
    const seal = file("fun seal(bitstring): bitstring.\naxiom attacker(seal(s)) ==> true.", "seal.pvl");
    const { status, stdout } = await sosie("-lib", names().replace(/\.pvl$/, ""), "--lib", seal, model());
    expect(status).toBe(0);
    expect(stdout.replace(/\s+/g, " ")).toMatch(/rests on the axiom at line 2 of \S*seal\.pvl/);
  });

  test("names the library that has an error, or is missing", async () => {
    const faulty = await sosie("-lib", names(), "-lib", file("\nfun seal(key): bitstring.", "faulty.pvl"), model());
    expect(faulty.stderr).toMatch(/faulty\.pvl:2:10: error: The type key is not declared.*fun seal\(key\)/s);
    const missing = await sosie("-lib", path.join(folder, "absent"), model());
    expect([missing.status, missing.stderr]).toEqual([2, expect.stringMatching(/absent\.pvl: there is no such file/)]);
  });
});
