import { describe, expect, it } from "vitest";
import { printTerm } from "../../terms/index.ts";
import { printProcess, readModel, readTerm, recogniseForm, translate, wordDeed } from "../index.ts";
import { DATABASE, HASH_LOCK, NEEDHAM_SCHROEDER, PASSPORT, PUBLIC_KEYS, SHARED_KEY, anb } from "./protocols.fixture.ts";

const errors = (text: string) =>
  readModel(text).diagnostics.flatMap(({ severity, line, message }) =>
    severity === "error" ? `${line}: ${message}` : [],
  );
const processOf = (text: string) => {
  expect(errors(text)).toEqual([]);
  return printProcess(readModel(text).model!.process);
};
/** What a role does with each message that it receives. */
const handling = (text: string, role: string) =>
  translate(text)!
    .roles.find(({ name }) => name === role)!
    .steps.filter(({ kind }) => kind === "receives")
    .map(({ deeds }) => deeds.map((deed) => wordDeed(deed).replace(/ as it came.*/, "")).join("; "));

describe("telling the notation from the text", () => {
  it.each([
    [HASH_LOCK, "short"],
    ["Tag, Reader share k", "short"],
    ["A -> B", "short"],
    ["Protocol: mine\n(1) A → B: n", "short"],
    ["process -> Tag: n", "short"],
    [NEEDHAM_SCHROEDER, "AnB"],
    ["# A -> B\nProtocol: X", "AnB"],
    ["(* A -> B: n *) free c: channel. process 0", undefined],
    ["(* never closed\nA -> B: n", undefined],
    ["A -> B: n\nfree c: channel.\nprocess 0", undefined],
    ["let P =\n  x <- h(y);\n  0.", undefined],
    ["", undefined],
  ])("%j is %s", (text, form) => expect(recogniseForm(text)).toBe(form));
});

describe("the short form as people write it", () => {
  const plain = processOf(HASH_LOCK);

  it.each(["→", "-->", "⟶", "–>", "—>", "=>", "⇒", "- >", "\uF0E0", "\\to"])("reads the arrow %s", (arrow) => {
    expect(processOf(HASH_LOCK.replaceAll("->", arrow))).toBe(plain);
  });

  it.each(["#.", "#)", "(#)", "#:", "#", "M#.", "Step #:", "Message #.", "#a.", "-", "•"])(
    "reads steps labelled %s",
    (label) => {
      expect(processOf(HASH_LOCK.replace(/^(?=\w+ ->)/gm, (_, at) => `${label.replace("#", String(at))} `))).toBe(
        plain,
      );
    },
  );

  it.each([
    "Hash-Lock",
    "Weis et al.'s protocol (2003), “randomised”",
    "Protocol: Hash-Lock",
    "Tag authentication, first attempt:",
    "Hash-Lock is private\n====================",
    "Feldhofer has privacy",
    "# comment\n// comment\n(* comment *)",
  ])("skips the title %j", (title) => expect(processOf(`${title}\n${HASH_LOCK}`)).toBe(plain));

  it.each([
    ["a backward arrow", HASH_LOCK.replace("Tag -> Reader", "Reader <- Tag")],
    ["a statement after a bullet", `• ${HASH_LOCK.trim()}`],
    ["a statement after a number", `1. ${HASH_LOCK.trim()}`],
    ["a terminal's colours", HASH_LOCK.replace(/.+/g, "\u001B[32m$&\u001B[0m")],
    ["curly quotes", HASH_LOCK.replace('"ok"', "“ok”")],
    ["and", HASH_LOCK.replace("Tag, Reader", "Tag and Reader")],
    ["full stops and CRLF", HASH_LOCK.replaceAll("\n", ".\r\n")],
    ["a message on two lines", HASH_LOCK.replace("nt, h(nr, ", "nt,\n   h(nr,\n")],
    ["bars and angle brackets", HASH_LOCK.replace("nt, h(nr, nt, k)", "⟨nt || h(nr || nt || k)⟩")],
    ["an abbreviation", HASH_LOCK.replace("h(nr, nt, k)", "tag\nlet tag = h(nr, nt, k)")],
    ["a byte-order mark and no-break spaces", `\uFEFF${HASH_LOCK.replaceAll(" ", "\u00A0")}`],
  ])("reads %s", (_, text) => expect(processOf(text)).toBe(plain));

  it.each(["Both Tag and Reader share k", "Tag & Reader share k", "Setup: Tag is sequential"])(
    "does not take %j for a title",
    (line) => expect(errors(`${line}\n${HASH_LOCK}`)).toHaveLength(1),
  );

  it("reads subscripts, powers and sums", () => {
    const text = (message: string) => `A, B share k\nA -> B: ${message}`;
    expect(processOf(text("{n}_k, {m}_{k}, g^n^m, n ⊕ k"))).toBe(
      processOf(text("{n}k, {|m|}k, exp(exp(g, n), m), xor(n, k)")),
    );
  });
});

describe("what a receiver does", () => {
  it("learns a nonce before it checks the hash beside it", () => {
    expect(handling(HASH_LOCK.replace("nt, h(nr, nt, k)", "h(nr, nt, k), nt"), "Reader")).toEqual([
      "learns nt; checks h(nr, nt, k)",
    ]);
  });

  it("keeps what it cannot open, and opens and checks it when the key comes", () => {
    const text = "A, B share s\nA -> B: {m, s}k, h(m)\nB -> A: n\nA -> B: k";
    expect(handling(text, "B")).toEqual([
      "keeps {m, s}k; keeps h(m)",
      "learns k; opens {m, s}k with k, from an earlier message; learns m; checks s, from an earlier message; checks h(m), from an earlier message",
    ]);
  });

  it("forwards a ticket as it came", () => {
    const text = "S is trusted\nA, S share ka\nB, S share kb\nS -> A: {k, {k}kb}ka\nA -> B: {k}kb\nk is secret";
    expect(handling(text, "A")).toEqual(["opens {k, {k}kb}ka with ka; learns k; keeps {k}kb"]);
    expect(processOf(text)).toContain("out(cA, ⟨{k}kb⟩)");
  });

  it("compares two copies of what it cannot read", () => {
    expect(handling("A has k\nA -> B: h(k), h(k)", "B")).toEqual(["checks h(k); keeps h(k)"]);
  });

  it("builds a Diffie-Hellman key from the share that it got", () => {
    expect(processOf("A -> B: g^x\nB -> A: g^y, {m}g^x^y\nm is secret")).toContain(
      "sdec(⟨{m}exp(exp(g, x), y)⟩, exp(⟨exp(g, y)⟩, x))",
    );
  });

  it("takes a nonce out of sums", () => {
    expect(handling("A, B share k\nA -> B: n ⊕ m, m ⊕ h(k), h(n, k)", "B")[0]).toBe(
      "learns m; learns n; checks h(n, k)",
    );
  });

  it("in AnB, compares a ciphertext for someone else only with one that it sent", () => {
    const last = (message: string) =>
      handling(
        anb(PUBLIC_KEYS, `A -> B: A\nB -> A: {NB, B}pk(A)\nA -> B: ${message}`, "NB secret between A, B"),
        "B",
      )[1];
    expect(["{NB}pk(A)", "{NB, B}pk(A)"].map(last)).toEqual(["keeps {NB}pk(A)", "checks {NB, B}pk(A)"]);
  });

  it("checks a private key against the public one", () => {
    const text = anb(SHARED_KEY, "A -> B: P, {M}P\nB -> A: NB\nA -> B: inv(P)", "M secret between A, B");
    expect(handling(text, "B")[1]).toMatch(/opens \{M\}P with inv\(P\).*checks inv\(P\)/);
  });

  it("makes its checks in the order of the lines, each with its own answer", () => {
    const process = processOf(PASSPORT);
    const order = ["= mac(⟨{nr, np, kr}ke⟩, km)", "sdec(", "⟨np⟩ = np", '"bad nonce"', '"bad MAC"'].map((part) =>
      process.indexOf(part),
    );
    expect(order).toEqual([...order].sort((a, b) => a - b));
    expect(order).not.toContain(-1);
  });

  it("leaves out what it is told to ignore, and can refuse an echo", () => {
    const text = "A, B share k\nA -> B: n\nB -> A: {n, m}k\nA ignores n\nA checks m != n";
    expect(handling(text, "A")).toEqual(["opens {n, m}k with k; learns m; ignores n; checks that m differs from n"]);
  });

  it("finds a row of its database by the checks that need the key", () => {
    expect(processOf(DATABASE)).toContain("get database(k: bitstring) suchthat item1of2(sdec(⟨{nr, nt}k⟩, k)) = nr");
  });

  it("learns a partner's name from a message that it can read, and otherwise knows it in advance", () => {
    const known = (text: string) => translate(text)!.roles[1].knowledge.join();
    expect(known("A -> B: {A, n}pk(B)\nn is secret")).toBe("B,sk(B)");
    expect(known("A -> B: {n}sk(A)\nn is secret")).toBe("B,A,sk(B)");
  });
});

describe("faults", () => {
  const goal = "NA secret between A, B";
  it.each([
    ["R -> T: nr\nT -> R: {nr, nt}k\nR -> T: {nt, nr}k", /^3: R cannot build .* not know nt\. T creates nt at line 2/],
    ["A -> B: h(k)\nB -> A: {n}k", /^2: B cannot build .* not know k\..*"A, B share k"/],
    ["A -> B: {n}sk(B)\nn is secret", /^1: A cannot build .* not know sk\(B\)/],
    ["A, B share k\nA -> B: h(n, k)\nn secret between A, B", /^3: B never learns n/],
    ["A -> B: n\nB authenticates A on m", /^2: B never learns m.*No message holds it/],
    ["A -> B: n\nB authenticates C on n", /^2: C is not a role.*The roles are A, B/],
    [HASH_LOCK.replace("Tag, Reader", "Tga, Reader"), /^1: Tga is not a role.*Did you mean Tag/],
    [HASH_LOCK.replace("Tag -> Reader", "Tag -> Raeder"), /^3: Raeder is not a role.*Did you mean Reader/],
    [HASH_LOCK.replace("share", "shar"), /^1: .*Did you mean "share"/],
    [HASH_LOCK.replace("k)", "k"), /^3: Expected "," or the "\)"/],
    [HASH_LOCK.replace("Tag: nr", "Tag nr"), /^2: Expected ":"/],
    [HASH_LOCK.replace("Tag: nr", "Tag:"), /^2: Expected a message/],
    [HASH_LOCK.replace("Tag: nr", "Tag: nr + 1"), /^2: There is no arithmetic/],
    [HASH_LOCK.replace('"ok"', '"ok'), /^4: This quotation mark is never closed/],
    [`${HASH_LOCK} (* and`, /^4: This comment is never closed/],
    ["A -> A: n", /^1: A cannot send a message to itself/],
    ["A -> B: n", /^1: There is nothing to check/],
    ["A, B share k\nA -> B: n\nB checks n", /^3: B cannot check n here: B sees it for the first time/],
    ["A, B share k\nA -> B: n, k\nA checks k", /^3: This line must come right after a message to A/],
    ["T has k\nR looks up k\nR -> T: h(k)\nT -> R: k", /^3: R cannot use k yet/],
    ["x = y, x\nA -> B: x", /^1: x is defined in terms of itself/],
    ["A -> B: {n}pk(k)", /^1: pk takes the name of one role/],
    ["A -> B: n\nn is guessable", /^2: Only a long-term secret can be guessable/],
    [anb("A: A, B; B: B", "A -> B: {NA}pk(B)", goal), /^5: A cannot build .* not know pk\(B\)/],
    [anb("A: A; B: B", "A -> B: NA, B", goal), /^5: A cannot build .* not know B\./],
    [anb(SHARED_KEY, "A -> B: h(NA)", goal), /^7: B never learns NA/],
    [anb(SHARED_KEY, "A -> C: NA", goal), /^5: C is not a role/],
    [anb(SHARED_KEY, "A -> B: NA", "NA secret between A, s"), /^7: s neither sends nor receives/],
    [anb("A: A, NA; B: B", "A -> B: NA", goal), /^3: NA is a variable/],
    [anb(SHARED_KEY, "A -> B: NA", goal).replace("Number", "Numbr"), /^2: Numbr is not a type. Did you mean Number/],
    [anb(SHARED_KEY, "A -> B: NA NB", goal), /^5: Expected "," or the next step/],
    [anb(SHARED_KEY, "A -> B: NA", "A -> B: NA"), /^7: A plain arrow is no goal/],
    [anb(SHARED_KEY, "A -> B: NA", "B ->* [A]: NA"), /^7: B never learns the pseudonym of A/],
    [anb(SHARED_KEY, "", goal), /There is no message/],
  ])("%j", (text, message) => expect(errors(text)[0]).toMatch(message));

  it("goes on after a slip, to report the next", () => {
    expect(errors("A -> B: {n\nB -> A: ,\nA -> B: m").map((error) => error[0])).toEqual(["1", "2"]);
    expect(errors(anb(SHARED_KEY, "A -> B: {NA\nB -> A: ,", "NA secret among A")).map((error) => error[0])).toEqual([
      "5",
      "6",
      "8",
    ]);
  });

  it("warns that enc is a hash", () => {
    expect(readModel("A, B share k\nA -> B: enc(n, k)").diagnostics[0].message).toMatch(/enc is read as a hash/);
  });

  it("gives a model or an error for every text with one stretch left out", () => {
    for (const text of [PASSPORT, DATABASE, NEEDHAM_SCHROEDER]) {
      for (let at = 0; at < text.length; at += 2) {
        for (const broken of [text.slice(0, at), text.slice(0, at) + text.slice(at + 3)]) {
          const { model, diagnostics } = readModel(broken);
          expect(diagnostics.some(({ severity }) => severity === "error")).toBe(model === undefined);
        }
      }
    }
  });
});

describe("limits", () => {
  const times = (count: number, part: (i: number) => string, between = "\n") =>
    Array.from({ length: count }, (_, i) => part(i)).join(between);
  it.each([
    ["messages", `A, B share k\n${times(101, () => "A -> B: k")}`, /too many messages/],
    ["agents", times(31, (i) => `R${i} -> R${i + 1}: n`), /too many agents/],
    ["goals", `A -> B: n\n${times(101, () => "n is secret")}`, /too many goals/],
    ["nesting", `A -> B: ${"h(".repeat(5000)}n`, /nested too deeply/],
    ["powers", `A -> B: g${"^x".repeat(5000)}`, /nested too deeply/],
    ["exponents", `A -> B: g${"^x".repeat(33)}`, /too many exponents/],
    ["a list", `A -> B: ${times(1001, () => "n", ",")}`, /too long/],
    ["pairs", anb(SHARED_KEY, `A -> B: ${times(300, () => "NA", ",")}`, ""), /too long or nested too deeply/],
    ["abbreviations that double", `${times(9, (i) => `m${i + 1} = m${i}, m${i}, m${i}`)}\nA -> B: m9`, /too large/],
    ["a chain of abbreviations", `${times(5000, (i) => `m${i + 1} = m${i}`)}\nA -> B: m5000`, /nested too deeply/],
    ["a role", `A, B share k\nA -> B: k, ${times(600, (i) => `n${i}`, ",")}`, /role is too long/],
    ["words", `A -> B: n\n${"A has k\n".repeat(7000)}`, /protocol is too long/],
    ["sums", `A -> B: ${times(41, (i) => `n ⊕ m${i}`, ",")}`, /too many different sums/],
    ["the text", `A -> B: n\n${"#".repeat(1_000_000)}`, /text is too large/],
  ])("refuses too much of %s", (_, text, message) => expect(errors(text).join()).toMatch(message));
});

describe("AnB", () => {
  it("does not take a misspelt section for a part of the title", () =>
    expect(errors(NEEDHAM_SCHROEDER.replace("Types:", "Type:")).join()).toContain("Did you mean Types?"));

  it("takes sections on one line, numbered steps, and an abstraction", () => {
    const plain = processOf(NEEDHAM_SCHROEDER);
    expect(processOf(NEEDHAM_SCHROEDER.replaceAll("\n", " "))).toBe(plain);
    expect(processOf(NEEDHAM_SCHROEDER.replace(/^(?=\w ->)/gm, "(1) "))).toBe(plain);
    expect(processOf(`Exercise 3\n${NEEDHAM_SCHROEDER}\nAbstraction:\nNA -> na(A, B); NB -> nb(A)`)).toBe(plain);
  });

  it("takes the last argument of a function for the rest of its list", () => {
    const text = (message: string) => anb(SHARED_KEY, `A -> B: NA, ${message}`, "NA secret between A, B");
    expect(processOf(text("h(A, (B, NA)), h(A, B)"))).toBe(processOf(text("h(A, B, NA), h(A, B)")));
  });
});

describe("recipes", () => {
  it.each([
    [NEEDHAM_SCHROEDER, "{adec({i, i}pk(i), inv(pk(i))), i}pk(i)"],
    [anb(SHARED_KEY, "A -> B: {|f(NA, g)|}sk(A, B)", "NA secret between A, B"), "{|f(g, g), i|}sk(i, i)"],
    [
      'A, B share k\nA -> B: {n}pk(B), {n}k, 1, "ok"\nn is secret',
      '({"ok", 1}k(eve, eve), {1}sk(eve), crypt(1, 1), {|1|}pk(eve))',
    ],
  ])("are read as they are written, and use no secret function: %#", (text, recipe) => {
    const { term, diagnostics } = readTerm(readModel(text).model!, recipe);
    expect(diagnostics).toEqual([]);
    expect(printTerm(term!)).toBe(recipe);
    printTerm(term!, (part) => void expect(part.kind === "application" && part.symbol.isPrivate).toBe(false));
  });

  it("do not give the attacker an honest agent's key", () => {
    const { term } = readTerm(
      readModel(anb(PUBLIC_KEYS, "A -> B: {NA, A, s}pk(B)", "NA secret between A, B")).model!,
      "inv(pk(s))",
    );
    expect(term).toMatchObject({ symbol: { name: "inv", isPrivate: true } });
  });

  it("may leave out the quotes of a constant", () => {
    expect(printTerm(readTerm(readModel(HASH_LOCK).model!, "ok").term!)).toBe('"ok"');
  });
});
