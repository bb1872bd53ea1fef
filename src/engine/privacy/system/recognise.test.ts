import { describe, expect, test } from "vitest";
import { printProcess } from "../../language/index.ts";
import { modelText, recognise, twoRoles } from "../models.fixture.ts";

const ROLES = `let Tag(k:_) = new n:_; out(c, enc(n, k)). let Reader(k:_) = in(d, x:_); let y = dec(x, k) in out(d, ok).
  let Asker = new n:_; out(c, n). let Signer(k:_) = in(d, x:_); out(d, sign(x, k)).`;

const read = (process, sequential?) => recognise(modelText(`${ROLES} ${process}`), sequential);
const names = (variables) => variables.map(({ name }) => name);
const flat = (process) =>
  printProcess(process)
    .replace(/\(\* \w+ \*\)/g, "")
    .replace(/\s+/g, " ")
    .trim();

describe("the two-party shape", () => {
  test.each([
    ["process ! new k:_; ! (Tag(k) | Reader(k))", "shared"],
    ["process ! new k:_; (! Reader(k) | ! Tag(k))", "shared"],
    ["process ! new a:_; new b:_; (! Tag(a) | ! Reader(b))", "separate"],
    ["process ! Tag(ok) | ! new k:_; ! Reader(k)", "one role"],
    ["process (! new k:_; ! Tag(k)) | ! Reader(ok)", "one role"],
    ["process ! new k:_; ! (Tag(ok) | Reader(k) | 0)", "one role"],
    ["process ! new k:_; let key = h(k) in event seen(k); ! (Tag(key) | Reader(key))", "shared"],
    ["let Both(k:_) = Tag(k) | Reader(k). let All(k:_) = ! Both(k). process ! new k:_; All(k)", "shared"],
  ])("is found in %s", (process, sharing) => {
    const { system } = read(process);
    expect(system).toMatchObject({ sharing, initiator: { name: "Tag" }, responder: { name: "Reader" } });
    expect(system.unfaithful).toBeUndefined();
  });

  test.each([
    ["process ! Tag(ok) | ! Reader(ok)", "Neither role uses an identity name"],
    ["process new k:_; (! Tag(k) | ! Reader(k))", "Neither role uses an identity name"],
    ["process ! new k:_; (Tag(k) | Reader(k))", "Neither role uses an identity name"],
    ["process ! new k:_; ! (Tag(ok) | Reader(ok))", "Neither role uses an identity name"],
    ["process ! new k:_; (Tag(k) | ! Reader(k))", "only once for each k"],
    ["process Tag(ok) | ! new k:_; ! Reader(k)", "outside the two roles"],
    ["process Reader(ok) | ! new k:_; ! Tag(k)", "runs only once"],
    ["process ! new k:_; ! (Tag(k) | Reader(k) | Signer(k))", "this process has 3"],
    ["process 0", "this process has 0"],
    ["process ! new k:_; out(c, pk(k)); ! (Tag(k) | Reader(k))", "Move this step into a role"],
    ["process new s:_; out(c, pk(s)); ! new k:_; ! (Tag(k) | Reader(k))", "To publish a key"],
    ["process ¡ new k:_; ! (Tag(k) | Reader(k))", "Only sessions can be sequential"],
    ["process (! new a:_; ! Tag(a)) | ! new b:_; ! Reader(b)", 'under one "!"'],
    ["process ! new k:_; ! (Tag(choice[k, ok]) | Reader(k))", "whole message of an output"],
    ["process ! new k:_; ! (out(c, (ok, choice[k, ok])) | Reader(k))", "whole message of an output"],
    ["set allowDiffPatterns = true. process ! new k:_; ! (Tag(k) | in(c, choice[x:_, y:_]))", "whole message"],
  ])("is not found in %s", (process, reason) => {
    const { system, diagnostics, mismatch } = read(process);
    expect(system).toBeUndefined();
    expect(diagnostics).toEqual([]);
    expect(mismatch.message).toContain(reason);
  });

  test("sorts the names into constants, identity names and those that ask for anonymity", () => {
    const { system } = read("process new s:_; ! new k:_; new idTag:_; ! (Tag((s, k, idTag)) | Reader((s, k)))");
    expect(names(system.constants)).toEqual(["s"]);
    expect(names(system.identityNames)).toEqual(["k", "idTag"]);
    expect(names(system.anonymousNames)).toEqual(["idTag"]);
    expect(names(system.responder.identityNames)).toEqual(["k"]);
  });

  test("gives roles that are not macros, or are the same macro, the names of their parties", () => {
    const { system } = read("process ! new k:_; ! ((in(c, x:_); out(c, h(k))) | out(c, k))");
    expect([system.initiator.name, system.responder.name]).toEqual(["Initiator", "Responder"]);
    expect(read("process ! new k:_; ! (Tag(k) | Tag(k))").system.responder.name).toBe("Responder");
  });
});

describe("a role", () => {
  test("takes the session names and the definitions that it uses, and no event", () => {
    const { system } = read(
      "process ! new k:_; let key = h(k) in ! new a:_; new b:_; ((event seen(b); out(c, (a, key))) | in(c, x:_); out(c, (b, k)))",
    );
    expect(flat(system.initiator.process)).toBe("let key: bitstring = h(k) in new a: bitstring; out(c, (a, key))");
    expect(flat(system.responder.process)).toBe("new b: bitstring; in(c, x: bitstring); out(c, (b, k))");
  });

  test.each([
    ["an unused parameter", "out(c, ok)"],
    ["an unused definition", "let unused = h(k) in out(c, ok)"],
    ["an event", "event seen(k); out(c, ok)"],
    ["an idealisation", "out(c, choice[ok, h(k)])"],
  ])("does not use an identity name through %s", (_, initiator) => {
    expect(recognise(twoRoles(initiator, "in(c, x:_); out(c, h(k))")).system.sharing).toBe("one role");
  });

  test("is stopped by an event whose argument fails", () => {
    const { system } = recognise(twoRoles("out(c, k)", "in(c, x:_); event seen(dec(x, k)); out(c, ok)"));
    expect(system.sharing).toBe("shared");
    expect(flat(system.responder.process)).toContain("= dec(x, k) in out(c, ok)");
  });

  test("gets a warning for an else that belongs to a definition", () => {
    const responder = "in(c, x:_); let y = dec(x, k) in let z = h(y) in out(c, z)\nelse out(c, error)";
    expect(recognise(twoRoles("out(c, k)", responder)).diagnostics).toMatchObject([
      { severity: "warning", line: 4, message: expect.stringContaining('belongs to "let z" at line 3') },
    ]);
  });
});

describe("sequential sessions", () => {
  const flags = ({ system }) => [system.initiator.sequential, system.responder.sequential];

  test.each([
    ["process ! new k:_; (¡ Tag(k) | ! Reader(k))", undefined, [true, false]],
    ["process ! new k:_; repeat (Tag(k) | Reader(k))", undefined, [true, true]],
    ["process ¡ Asker | ! new k:_; ! Signer(k)", undefined, [true, false]],
    ["process ! new k:_; (¡ Tag(k) | ! Reader(k))", "responder", [true, true]],
    ["process ! new k:_; ! (Asker | Signer(k))", "initiator", [true, false]],
    ["process ! new k:_; (¡ Asker | ! Signer(k))", "both", [true, true]],
  ])("are read from %s with the option %s", (process, option, expected) => {
    const recognition = read(process, option);
    expect(flags(recognition)).toEqual(expected);
    expect(recognition.diagnostics).toEqual([]);
  });

  test("are concurrent all the same for a role without identity under the outer replication", () => {
    const recognition = read("process ! new k:_; (¡ Asker | ! Signer(k))");
    expect(flags(recognition)).toEqual([false, false]);
    expect(recognition.diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining("Asker") }]);
  });
});

describe("an if that can fail", () => {
  const responder = (tests) => recognise(twoRoles("out(c, k)", `in(c, x:_);\n${tests}`));

  test.each([
    "if dec(x, k) = ok then (if x <> ok then out(c, ok) else out(c, error)) else out(c, error)",
    "if x <> ok then (new n:_; if dec(x, k) = ok then out(c, n) else out(c, error)) else out(c, error)",
    "let e = error in if dec(x, k) = ok then (if x <> ok then 0 else new r:_; out(c, (e, r))) else new s:_; out(c, (error, s))",
  ])("covers failure, with a warning, in %s", (tests) => {
    const { system, diagnostics } = responder(tests);
    expect(flat(system.responder.process)).toContain("let (=true) = dec(x, k) = ok in");
    expect(diagnostics).toMatchObject([{ severity: "warning", line: 4, message: expect.stringContaining("silently") }]);
  });

  test.each([
    "if dec(x, k) = ok then out(c, ok) else out(c, error)",
    "if dec(x, k) = ok then (if x <> ok then out(c, ok) else out(c, other)) else out(c, error)",
    "if dec(x, k) = ok then if x <> ok then out(c, ok)",
  ])("keeps ProVerif's meaning in %s", (tests) => {
    const { system, diagnostics } = responder(tests);
    expect(flat(system.responder.process)).toContain("if dec(x, k) = ok then");
    expect(diagnostics).toEqual([]);
  });
});

describe("a system that separate sessions would not run faithfully", () => {
  test.each([
    ["process ! new k:_; ! new n:_; (Tag((k, n)) | Reader((k, n)))", "both use n"],
    ["table t(bitstring). process ! new k:_; ! ((insert t(k); Tag(k)) | Reader(k))", "table"],
    ["process ! new k:_; ! (Tag(k) | in(c, x:_); phase 1; out(c, k))", "phases"],
    ["process new e: channel; ! new k:_; ! (out(e, k) | Reader(k))", "public channels"],
    ["free e: channel [private]. process ! new k:_; ! (out(e, k) | Reader(k))", "public channels"],
    ["process ! new k:_; ! (Tag(k) | in(c, e: channel); out(e, k))", "public channels"],
    ["process ! new k:_; ! (Tag(k) | in(c, x:_); ! out(c, k))", "repeats a part"],
    ["process ! new k:_; ! (Tag(k) | in(c, x:_); (out(c, k) | out(c, x)))", "splits it"],
    ["set attacker = passive. process ! new k:_; ! (Tag(k) | Reader(k))", "active attacker"],
  ])("is marked in %s", (process, reason) => {
    expect(read(process).system.unfaithful.message).toContain(reason);
  });

  test("is not marked for a public channel that is passed to a macro", () => {
    const { system } = read("let Say(e: channel, m:_) = out(e, m). process ! new k:_; ! (Say(c, k) | Reader(k))");
    expect(system.unfaithful).toBeUndefined();
  });
});
