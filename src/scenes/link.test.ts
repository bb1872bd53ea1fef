import fc from "fast-check";
import { strToU8 } from "fflate";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { newScene, VIEWS, type Scene } from "./scene.ts";
import { FORMAT_1 } from "./format-1.fixture.ts";
import { decodeLink, encodeLink, explainLinkFault, MOST_UNPACKED_BYTES, packLink } from "./link.ts";

const seeded = { seed: 1, numRuns: 300 };
const text = fc.string({ unit: "binary" });
const optional = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined });

const scenes: fc.Arbitrary<Scene> = fc.record({
  name: text,
  text,
  options: fc.record({
    timeout: optional(fc.integer({ min: 1, max: 3600 })),
    idealisation: optional(fc.constantFrom("automatic", "semantic", "observable")),
    as: optional(fc.constantFrom("privacy", "queries")),
    attacker: optional(fc.constantFrom("channels", "sessions")),
  }),
  view: fc.constantFrom(...VIEWS),
  property: optional(fc.nat(50)),
  step: optional(fc.nat(50)),
  script: optional(
    fc.record({
      sessions: fc.array(fc.record({ party: fc.constantFrom("initiator", "responder"), identity: fc.nat(5) }), {
        minLength: 2,
      }),
      moves: fc.array(fc.record({ session: fc.nat(1), recipe: optional(text) })),
    }),
  ),
  assignment: optional(fc.record({ kind: fc.constant("lesson"), id: text })),
});

const scene = newScene("Sample", "free c: channel.\nprocess new n: bitstring; out(c, n)");
const link = encodeLink(scene)!;
const packed = (content: object) => packLink(strToU8(JSON.stringify({ format: 1, ...scene, ...content })));

describe("a link", () => {
  it("gives back the scene that made it", () => {
    fc.assert(
      fc.property(scenes, (any) => {
        expect(decodeLink(encodeLink(any)!)).toEqual({ kind: "scene", scene: any, mended: false });
      }),
      seeded,
    );
  });

  it.each(FORMAT_1)("of format 1 still opens: $scene.name", ({ link, scene }) => {
    expect(decodeLink(link)).toEqual({ kind: "scene", scene, mended: false });
  });

  it("is of format 1 unless a reader of that format would take it for something else", () => {
    expect(link).toMatch(/^sosie\.1\./);
    expect(encodeLink({ ...scene, options: { attacker: "sessions" } })).toMatch(/^sosie\.2\./);
  });

  it("keeps a script of any model, in format 2", () => {
    const sessions = [{ thread: "" }, { thread: ".1.0", known: true }];
    const moves = [
      { session: 0, start: true },
      { session: 0, receiver: 1, channel: "w1" },
      { session: 1, row: 3 },
    ];
    for (const script of [
      { sessions, moves },
      { sessions: [], moves: [], side: "right", process: { goal: 2, index: 1 } },
    ]) {
      const general = encodeLink({ ...scene, script })!;
      expect(general).toMatch(/^sosie\.2\./);
      expect(decodeLink(general)).toEqual({ kind: "scene", scene: { ...scene, script }, mended: false });
    }
  });

  it("to any example is under 4,000 characters, with room for the site's address", () => {
    const lengths = readdirSync("public/examples").map(
      (file) => encodeLink(newScene(file, readFileSync(`public/examples/${file}`, "utf8")))!.length,
    );
    expect(lengths.length).toBeGreaterThan(30);
    expect(Math.max(...lengths)).toBeLessThan(3800);
  });

  it("holds no verdict, and none that is slipped in comes out", () => {
    const report = { properties: [{ verdict: "proved" }] };
    expect(encodeLink({ ...scene, report } as Scene)).toBe(link);
    expect(decodeLink(packed({ report, options: { sequential: "both" } }))).toEqual(decodeLink(link));
  });

  it("is said to be cut short wherever it is cut", () => {
    for (let end = 1; end < link.length; end++) expect(decodeLink(link.slice(0, end)).kind).toBe("cut short");
  });

  it("is said to be mangled when a character is changed, lost or added on the way", () => {
    for (let at = link.indexOf(".", 8) + 1; at < link.lastIndexOf("."); at++) {
      for (const instead of [link[at] === "A" ? "B" : "A", "", `${link[at]}x`, "+"]) {
        expect(decodeLink(link.slice(0, at) + instead + link.slice(at + 1)).kind).toBe("mangled");
      }
    }
    expect(decodeLink(link.toLowerCase()).kind).toBe("mangled");
  });

  it.each([
    ["wrapped", `${link.slice(0, 40)}%0D%0A%3E%20${link.slice(40)}`],
    ["soft-wrapped", `${link.slice(0, 40)}=%0A${link.slice(40)}`],
    ["escaped", link.replaceAll(".", "%2E")],
    ["followed by punctuation", `${link}).`],
  ])("is mended when it was %s", (_, damaged) => {
    expect(decodeLink(damaged)).toEqual({ kind: "scene", scene, mended: true });
  });

  it("from a newer version is said to be so, whatever follows", () => {
    expect(decodeLink("sosie.3.~anything~").kind).toBe("newer");
    expect(decodeLink(packed({ format: 3 })).kind).toBe("newer");
  });

  it("is refused before it is unpacked in full", () => {
    // Unpacking to the end would meet the last byte, which is not UTF-8, and call the link mangled.
    const bytes = new Uint8Array(2 * MOST_UNPACKED_BYTES).fill(32).fill(0xff, -1);
    expect(decodeLink(packLink(bytes)).kind).toBe("too large");
    expect(decodeLink(packLink(bytes.slice(-1000))).kind).toBe("mangled");
    expect(encodeLink(newScene("Huge", " ".repeat(MOST_UNPACKED_BYTES)))).toBeUndefined();
  });

  it.each([
    ["text", { text: 7 }],
    ["view", { view: "constructor" }],
    ["step", { step: -1 }],
    ["timeout", { options: { timeout: 1e9 } }],
    ["session", { script: { sessions: [], moves: [{ session: 0 }] } }],
    ["task", { assignment: { kind: "task", task: null } }],
  ])("with a bad %s is refused, by that name", (field, content) => {
    expect(decodeLink(packed(content))).toEqual({ kind: "invalid", field: `the field “${field}”` });
  });

  it("ends with the same scene or a message, however it is damaged", () => {
    const spliced = fc
      .tuple(fc.nat(link.length), fc.nat(9), text)
      .map(([at, lost, added]) => link.slice(0, at) + added + link.slice(at + lost));
    const foreign = fc.oneof(fc.uint8Array(), fc.json().map(strToU8)).map((bytes) => packLink(bytes));
    fc.assert(
      fc.property(fc.oneof(text, spliced, foreign), (damaged) => {
        const decoded = decodeLink(damaged);
        if (decoded.kind === "scene") expect(decoded.scene).toEqual(scene);
        else expect(explainLinkFault(decoded)).toMatch(/^This link/);
      }),
      { ...seeded, numRuns: 2000 },
    );
  });
});

it("libraries travel with their model, in the format that an older release refuses", () => {
  const libraries = [{ name: "crypto.pvl", text: "fun h(bitstring): bitstring." }];
  const link = encodeLink({ name: "Model", text: "process 0", options: { libraries }, view: "results" });
  expect(link).toMatch(/^sosie\.2\./);
  expect(decodeLink(link).scene.options.libraries).toEqual(libraries);
});
