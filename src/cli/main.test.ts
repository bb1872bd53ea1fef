import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { bundleProgram } from "../../scripts/bundle.ts";
import { edited, example, verdictsOf } from "../../test/models.ts";
import { verifyModel } from "../engine/index.ts";
import { LIMITS } from "../engine/language/index.ts";
import { createNodePool } from "../workers/nodePool.ts";

// The bundled program, in a process of its own with a small heap.

const folder = mkdtempSync(path.join(tmpdir(), "sosie-program-"));
const inFolder = (name) => path.join(folder, name);

beforeAll(async () => {
  writeFileSync(inFolder("package.json"), '{ "type": "module" }');
  await bundleProgram(folder);
});
afterAll(() => rmSync(folder, { recursive: true }));

function sosie(input, { heap = 512, timeout = 280 } = {}) {
  const args = [`--max-old-space-size=${heap}`, inFolder("sosie.js"), "-", "--json", `--timeout=${timeout}`];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    input,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  expect(stderr).toBe("");
  return { status, ...JSON.parse(stdout) };
}

const HEAD = `free c: channel. free s: bitstring [private]. const a: bitstring.
  fun f(bitstring): bitstring. query attacker(s).\n`;
const many = (count, item, separator = " ") => Array.from({ length: count }, (_, i) => item(i)).join(separator);
const nested = (depth, core) => `${"f(".repeat(depth)}${core}${")".repeat(depth)}`;
const chained = (count, step) => `let x0 = a in ${many(count, (i) => `let x${i + 1} = ${step(`x${i}`)} in`)}`;

/** Every word over some letters comes to be sent, and none is an instance of another. `bulk` makes each letter longer. */
const endless = (
  letters,
  bulk,
) => `${HEAD}free d: channel [private]. ${many(letters, (i) => `fun h${i}(bitstring): bitstring.`)}
  process out(d, (a, a)) | (in(d, (z: bitstring, =s)); out(c, s))
  | ! in(d, (x: bitstring, y: bitstring)); (${many(letters, (i) => `out(d, (h${i}(${nested(bulk, "y")}), x))`, " | ")})`;

test("a term that is shared counts once, however large it would be written out", () => {
  expect(sosie(`${HEAD}process ${chained(60, (x) => `(${x}, ${x})`)} out(c, x60)`).status).toBe(0);
});

describe("past a limit on size, a clear refusal", () => {
  test.each([
    ["characters", `${HEAD}process 0${" ".repeat(LIMITS.characters)}`],
    ["characters", " ".repeat(50 * LIMITS.characters)],
    ["processDepth", `${HEAD}process ${"out(c, a); ".repeat(50_000)}0`],
    ["termDepth", `${HEAD}process out(c, ${nested(100_000, "a")})`],
    ["arity", `${HEAD}process out(c, (${many(LIMITS.arity + 1, () => "a", ", ")}))`],
    [
      "rules",
      `${HEAD}${many(LIMITS.rules + 1, (i) => `const k${i}: bitstring.`)} reduc ${many(LIMITS.rules + 1, (i) => `d(k${i}) = a`, "; ")}. process 0`,
    ],
    ["expandedSize", `${HEAD}let P0 = out(c, a). ${many(60, (i) => `let P${i + 1} = P${i} | P${i}.`)} process P60`],
    ["inlinedDepth", `${HEAD}process ${chained(40, (x) => nested(50, x))} out(c, x40)`],
    ["phase", `${HEAD}process phase 1000000000; out(c, a)`],
  ])("%s", (limit, text) => {
    const { status, diagnostics } = sosie(text);
    expect(status).toBe(2);
    expect(diagnostics[0].message).toContain(LIMITS[limit].toLocaleString("en"));
  });
});

describe("within the limits, a verdict", () => {
  test.each([
    ["characters", `${HEAD}process out(c, s)`.padEnd(LIMITS.characters)],
    ["processDepth", `${HEAD}process ${"out(c, a); ".repeat(LIMITS.processDepth - 5)}out(c, s)`],
    ["termDepth", `${HEAD}process in(c, =${nested(LIMITS.termDepth - 5, "a")}); out(c, s)`],
    ["a tuple as wide as any published", `${HEAD}process out(c, (${many(200, () => "a", ", ")}, s))`],
    ["inlinedDepth", `${HEAD}process ${chained(4, (x) => nested(60, x))} in(c, =x4); out(c, s)`],
    ["inlinedSize", `${HEAD}process ${chained(15, (x) => `(${x}, ${x})`)} out(c, (x15, s))`],
    ["phase", `${HEAD}process phase ${LIMITS.phase}; out(c, s)`],
  ])("%s", (_, text) => {
    expect(verdictsOf(sosie(text))).toEqual(["query attack"]);
  });

  test("expandedSize", () => {
    const macros = many(14, (i) => `let P${i + 1} = P${i} | P${i}.`);
    expect(verdictsOf(sosie(`${HEAD}let P0 = out(c, a). ${macros} process P14`))).toEqual(["query proved"]);
  });

  test.each([
    ["deep", chained(4, (x) => `senc(${"(ok, ".repeat(55)}${x}${")".repeat(55)}, k)`), "x4"],
    ["large", chained(14, (x) => `(${x}, ${x})`), "x14"],
  ])("a protocol with a %s message", (_, definitions, name) => {
    const sends = `${definitions.replace("x0 = a", "x0 = nt")} out(ct, senc(${name}, k))`;
    expect(verdictsOf(sosie(edited("feldhofer.pi", "out(ct, ok)", sends)))).toEqual(["unlinkability proved"]);
  });
});

describe("a saturation that does not end", () => {
  test("is stopped by the time limit", () => {
    const { status, properties } = sosie(endless(2, 0), { timeout: 2 });
    expect(status).toBe(3);
    expect(properties[0].reasons).toMatchObject([{ kind: "timeout", seconds: 2 }]);
  });

  test.each([512, 64])("is given up before it fills a heap of %i MB", (heap) => {
    const { status, properties, diagnostics } = sosie(endless(40, 30), { heap });
    expect(status).toBe(3);
    expect(properties[0].reasons).toMatchObject([{ kind: "unfinished", cause: "memory" }]);
    expect(diagnostics).toMatchObject([{ severity: "warning", line: 5 }]);
  });
});

describe("the exit status", () => {
  const noted = Buffer.from(`(* r\xe9sum\xe9 *) ${HEAD}process 0`, "latin1");

  test.each([
    [0, noted],
    [1, `${HEAD}process out(c, s)`],
    [2, "process ("],
  ])("is %i by the verdicts, though nobody reads either output", async (expected, text) => {
    writeFileSync(inFolder("last.pv"), text);
    writeFileSync(inFolder("first.pv"), noted);
    const child = spawn(process.execPath, ["sosie.js", "first.pv", "first.pv", "last.pv", "--clean"], { cwd: folder });
    child.stdout.destroy();
    child.stderr.destroy();
    expect((await once(child, "exit"))[0]).toBe(expected);
  });

  test.each([
    ["a missing file of the package", undefined],
    ["a throw in a timer", 'module.exports.runProgram = async () => (setTimeout(() => { throw "x"; }), 0);'],
    ["a rejection that nothing handles", "module.exports.runProgram = async () => (Promise.reject(Error()), 1);"],
  ])("is 2 after %s", (name, program) => {
    mkdirSync(inFolder(name));
    copyFileSync(inFolder("sosie.js"), inFolder(`${name}/sosie.js`));
    if (program) writeFileSync(inFolder(`${name}/program.cjs`), program);
    const { status, stderr } = spawnSync(process.execPath, [inFolder(`${name}/sosie.js`)], { encoding: "utf8" });
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/^sosie: Internal error: .*\n$/) });
  });
});

describe("worker threads", () => {
  async function verifyWith(worker, text) {
    const pool = createNodePool({ threads: 3, workerScript: pathToFileURL(inFolder(worker)), widenAfter: 0 });
    return pool.verify(text, { timeout: 280 }).done.finally(() => pool.close());
  }

  test.each(["hashed-id.pi", "pace-no-tags.pi", "guessable-password.pv"])(
    "give %s the report of one thread",
    async (name) => {
      expect({ ...(await verifyWith("worker.js", example(name))), milliseconds: 0 }).toEqual(
        verifyModel(example(name)),
      );
    },
  );

  test("that die are reported, and the other verdicts stand", async () => {
    writeFileSync(inFolder("dying.js"), 'throw new Error("no memory");');
    const report = await verifyWith("dying.js", example("guessable-password.pv"));
    expect(verdictsOf(report)).toEqual(["query proved", "weaksecret inconclusive"]);
    expect(report.diagnostics[0].message).toContain("its worker died (no memory)");
  });
});
