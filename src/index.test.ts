import { expect, test } from "vitest";
import { example, verdictsOf } from "../test/models.ts";
import { replay, verify } from "./index.ts";

const timeout = 3600;

test("verifies text and bytes alike", async () => {
  const text = example("feldhofer.pi");
  for (const model of [text, Buffer.from(`\ufeff${text}`, "utf16le")]) {
    expect(verdictsOf(await verify(model, { timeout }))).toEqual(["unlinkability proved"]);
  }
});

test("a fault in the model is a diagnostic, and one in the options is an exception", async () => {
  expect(verdictsOf(await verify("process out(c, x)"))[0]).toMatch(/^error at line 1/);
  await expect(verify("", { sequential: "tag" })).rejects.toThrow("sequential must be one of");
  await expect(verify("", { timout: 1 })).rejects.toThrow('no option "timout"');
  await expect(verify(undefined)).rejects.toThrow(TypeError);
});

test("a signal stops the work", async () => {
  const controller = new AbortController();
  const report = await verify(example("abcdh.pi"), { signal: controller.signal, onUpdate: () => controller.abort() });
  expect(report.properties[0].reasons).toEqual([{ kind: "stopped" }]);
});

test("an attack can be replayed from its JSON, and is no attack without its last move", async () => {
  const model = example("bac-french.pi");
  const { script } = JSON.parse(JSON.stringify(await verify(model, { timeout }))).properties[0].attack;
  expect((await replay(model, "unlinkability", script)).kind).toBe("attack");
  expect((await replay(model, "unlinkability", { ...script, moves: script.moves.slice(0, -1) })).kind).toBe("imitated");
});
