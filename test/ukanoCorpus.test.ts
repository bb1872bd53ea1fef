import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";
import { finish } from "../src/engine/terms/index.ts";
import { certifyText, honestRunOfText } from "../src/engine/verify/index.ts";
import { verdictsOf } from "./models.ts";

const corpus = process.env.SOSIE_CORPUS;
const read = (file) => readFileSync(path.join(corpus, "ukano", file), "utf8");
const models = corpus ? Object.entries(JSON.parse(read("expected.json"))) : [];

/**
 * Its expected verdict is "attack", but the paper's attack does not break trace equivalence. This reader decrypts
 * only after its second input, and then sends a value that looks random. A new reader on the same channel does too.
 */
const DISPUTED = "pace-dec-fails.pi";
const MODES = [
  ["as published", {}],
  ["with their idealisations ignored", { idealisation: "automatic" }],
];

describe.skipIf(!corpus)("the models published with UKano", () => {
  it("are all there", () => {
    expect(models).toHaveLength(18);
  });

  describe.each(MODES)("%s", (_, options) => {
    it.each(models.filter(([file]) => file !== DISPUTED))("%s", (file, { note, ...expected }) => {
      const verdicts = Object.entries(expected).map(([kind, verdict]) => `${kind} ${verdict}`);
      expect(verdictsOf(verifyModel(read(file), options)), note).toEqual(verdicts);
    });
  });

  it.each(models)(
    "%s gets its published verdicts from an attacker who tells sessions apart",
    (file, { note, ...expected }) => {
      const verdicts = Object.entries(expected).map(([kind, verdict]) => `${kind} ${verdict}`);
      expect(verdictsOf(verifyModel(read(file), { attacker: "sessions" })), note).toEqual(verdicts);
    },
  );

  it("prove Toy once its initiator is sequential", () => {
    expect(verdictsOf(verifyModel(read("toy.pi"), { sequential: "initiator" }))).toEqual(["unlinkability proved"]);
  });
});

describe.skipIf(!corpus)("the published PACE whose decryption can fail", () => {
  it.each(MODES)("is linked only by telling sessions apart, %s", (_, options) => {
    const [{ verdict, wellAuthentication, suspect }] = verifyModel(read(DISPUTED), options).properties;
    expect([verdict, wellAuthentication.status, suspect.finding.kind]).toEqual(["inconclusive", "fails", "disguised"]);
  });

  it("has strangers who imitate the paper's attack", () => {
    const { sessions, moves } = finish(honestRunOfText(read(DISPUTED), {})).script;
    // After a whole honest run, a second reader of the same key gets the tag's messages and answers each.
    const replays = ["w1", "w3", "w5"].flatMap((recipe) => [{ session: 2, recipe }, { session: 2 }]);
    const script = { sessions: [...sessions, { party: "responder", identity: 0 }], moves: [...moves, ...replays] };
    const { kind, run } = finish(certifyText(read(DISPUTED), {}, "unlinkability", script));
    expect(kind).toBe("imitated");
    expect(run.steps).toHaveLength(script.moves.length);
    expect(new Set(run.sessions.map(({ party, identity }) => `${party} ${identity}`)).size).toBe(run.sessions.length);
    expect(finish(certifyText(read(DISPUTED), { attacker: "sessions" }, "unlinkability", script)).kind).toBe("attack");
  });

  it("is attacked once the reader's answer after the decryption can be recognised", () => {
    const visible = read(DISPUTED)
      .replace("out(cr, exp(newG,a2));", "out(cr, (ok, exp(newG,a2)));")
      .replace("in(ct, x2:bitstring);", "in(ct, (=ok, x2:bitstring));");
    expect(verdictsOf(verifyModel(visible))).toEqual(["unlinkability attack"]);
  });
});
