import { expect, test } from "vitest";
import { modelOf } from "../models.fixture.ts";
import { printModel } from "./model.ts";

const printed = (text) => printModel(modelOf(text));
const reread = (text) => modelOf(printed(text), "");
const lastStep = (process) =>
  process.next === undefined || process.next.kind === "nil" ? process : lastStep(process.next);

test("variables that expansion would capture are renamed apart", () => {
  const text = "let P(x: key, y: key) = out(c, (x, y)). process new x: key; new y: key; P(y, x)";
  expect(printed(text)).toMatch(/new x_2: key;\s+new y: key;[^]*let x: key = y in\s+let y: key = x_2 in/);
});

test("a variable does not hide a symbol that a macro uses", () => {
  expect(lastStep(reread("let P = out(c, a). process new a: key; P").process).message.symbol.name).toBe("a");
});

test("a hidden binder keeps the name by which a query finds it", () => {
  const { process, queries } = reread(
    "let P(x: key, y: key) = out(c, y). query secret x. process new x: key; new z: key; P(z, x)",
  );
  expect(queries[0].binders).toHaveLength(2);
  expect(process.next.value.variable).toBe(process.variable);
  expect(lastStep(process).message.variable.name).toBe("y");
  expect(process.next.next.next.next.value.variable).toBe(process.next.pattern.variable);
});

test("erased type converters are written again", () => {
  const text = printed("fun asKey(bitstring): key [typeConverter]. process out(c, enc(a, asKey(b)))");
  expect(text).toContain("fun bitstring_to_key(bitstring): key [typeConverter].");
  expect(text).toContain("enc(a, bitstring_to_key(b))");
});

test("names that ProVerif cannot read are replaced, without merging two", () => {
  expect(printed("free clé, cle, secret: key. process in(c, _: key); out(c, (clé, cle, secret))")).toMatch(
    /in\(c, x_: key\);\s+out\(c, \(cle, cle_2, secret_2\)\)/,
  );
});

test("a symbol that the process uses and the signature lacks is declared", () => {
  const model = modelOf("process event done");
  const event = model.signature.fresh({ name: "done", kind: "event" });
  const text = printModel({ ...model, process: { ...model.process, event } });
  expect(text).toContain("event done_2().");
  expect(modelOf(text, "").process.event.name).toBe("done_2");
});

test("settings are written, with the one that ProVerif needs for choice in a pattern", () => {
  expect(printed("set attacker = passive. set ignoreTypes = none. process in(c, choice[x, y])")).toMatch(
    /^set ignoreTypes = false.\nset attacker = passive.\nset allowDiffPatterns = true.\n/,
  );
});

test("one name mentioned twice in a query stays one name", () => {
  const [first, second] = reread("query let x = new n in attacker((x, x)). process new n: key").queries[0].premises[0]
    .message.args;
  expect(first).toBe(second);
});

test.each([
  "equivalence out(c, a) out(c, b)",
  "equivalence (out(c, a); 0) (out(c, b))",
  "let P = out(c, a). equivalence P (out(c, b))",
])("two processes are read and written back: %s", (text) => {
  const { process, secondProcess } = reread(text);
  expect([process, secondProcess].map((side) => lastStep(side).message.symbol.name)).toEqual(["a", "b"]);
});

test("requests for privacy are kept apart from the queries", () => {
  const { queries, privacyRequests } = reread("query unlinkability; attacker(s). query anonymity. process 0");
  expect(privacyRequests.map(({ property }) => property)).toEqual(["unlinkability", "anonymity"]);
  expect(queries).toHaveLength(1);
});
