import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readModel, readTerm } from "../language/index.ts";
import { compileTheory } from "./equations.ts";
import { match, substitute } from "./substitution.ts";
import { printTerm, sameTerm } from "./term.ts";

const FORALL = "equation forall x: bitstring, y: bitstring, z: bitstring;";
const ENCRYPTION = [`${FORALL} dec(enc(x, y), y) = x.`];
const BLOCK_CIPHER = [...ENCRYPTION, `${FORALL} enc(dec(x, y), y) = x.`];
const DIFFIE_HELLMAN = [`${FORALL} dh(dh(g, x), y) = dh(dh(g, y), x).`];

/** The declarations start on line 2. */
function compile(declarations) {
  const functions = ["enc", "dec", "dh"].map((name) => `fun ${name}(bitstring, bitstring): bitstring.`).join(" ");
  const prelude = `const g, a, b, k: bitstring. fun h(bitstring): bitstring. ${functions}`;
  const { model, diagnostics } = readModel([prelude, ...declarations, "process 0"].join("\n"));
  if (model === undefined) throw new Error(diagnostics[0].message);
  const variables = new Map(["u", "v"].map((name) => [name, model.signature.variable(name, "bitstring")]));
  const compiled = compileTheory(model.signature, model.equations);
  const read = (text) => readTerm(model, text, (name) => variables.get(name)).term;
  const normal = (text) => printTerm(compiled.theory.normalise(read(text)));
  return { ...compiled, read, normal, variables: [...variables.values()] };
}

function termsOver(leaves, binary) {
  return fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...leaves),
      fc.tuple(fc.constantFrom(...binary), tie("term"), tie("term")).map(([f, x, y]) => `${f}(${x}, ${y})`),
    ),
  })).term;
}

describe("normal forms", () => {
  it("cancel a decryption with the right key only, at any depth", () => {
    const { normal } = compile(ENCRYPTION);
    expect(normal("h(dec(dec(enc(enc(a, k), b), b), k))")).toBe("h(a)");
    expect(normal("dec(enc(a, k), b)")).toBe("dec(enc(a, k), b)");
    expect(normal("enc(dec(a, k), k)")).toBe("enc(dec(a, k), k)");
  });

  it("come from an equation written from its smaller side", () => {
    expect(compile([`${FORALL} x = dec(enc(x, y), y).`]).normal("dec(enc(a, k), k)")).toBe("a");
  });

  it("come from a rule that grows but terminates", () => {
    const { normal } = compile([`${FORALL} dec(enc(x, y), y) = h(h(h(h(h(x))))).`]);
    expect(normal("dec(enc(a, k), k)")).toBe("h(h(h(h(h(a)))))");
  });

  it("commute exponents on the fixed base alone", () => {
    const { normal } = compile(DIFFIE_HELLMAN);
    expect(normal("h(dh(dh(g, b), a))")).toBe(normal("h(dh(dh(g, a), b))"));
    expect(normal("dh(dh(k, b), a)")).not.toBe(normal("dh(dh(k, a), b)"));
    expect(normal("dh(dh(dh(g, a), b), k)")).not.toBe(normal("dh(dh(dh(g, a), k), b)"));
  });

  it("let a key agreed in either order decrypt", () => {
    const { normal } = compile([...ENCRYPTION, ...DIFFIE_HELLMAN]);
    expect(normal("dec(enc(k, dh(dh(g, a), b)), dh(dh(g, b), a))")).toBe("k");
  });

  it("respect the algebra of xor", () => {
    const { normal } = compile(["builtin xor.", ...ENCRYPTION]);
    const term = termsOver(["a", "b", "k", "zero"], ["xor", "xor", "enc", "dec"]);
    fc.assert(
      fc.property(term, term, term, (x, y, z) => {
        expect(normal(`xor(${x}, ${y})`)).toBe(normal(`xor(${y}, ${x})`));
        expect(normal(`xor(xor(${x}, ${y}), ${z})`)).toBe(normal(`xor(${x}, xor(${y}, ${z}))`));
        expect(normal(`xor(${x}, zero)`)).toBe(normal(x));
        expect(normal(`xor(${x}, ${x})`)).toBe("zero");
      }),
      { seed: 1, numRuns: 100 },
    );
    expect(normal("xor(a, b)")).not.toBe(normal("xor(a, k)"));
  });
});

describe("variants", () => {
  it("of a decryption are the decryption itself and the plaintext", () => {
    const { theory, read } = compile(ENCRYPTION);
    const forms = theory.variantsOf([read("dec(u, k)")]).map(({ terms: [term] }) => term.kind);
    expect(forms).toEqual(["application", "variable"]);
  });

  it.each([
    ["encryption", ENCRYPTION],
    ["a block cipher", BLOCK_CIPHER],
    ["encryption and Diffie-Hellman", [...ENCRYPTION, ...DIFFIE_HELLMAN]],
  ])("cover the normal form of every instance, with %s", (_, equations) => {
    const { theory, read, variables } = compile(equations);
    const symbols = ["enc", "dec", "dh"];
    const ground = termsOver(["g", "a", "k", "enc(a, k)", "dec(a, k)", "dh(g, k)"], symbols);
    fc.assert(
      fc.property(termsOver(["u", "v", "g", "a", "k"], symbols), ground, ground, (text, ...values) => {
        const term = read(text);
        const instance = values.map((value) => theory.normalise(read(value)));
        const normal = theory.normalise(substitute(term, new Map(variables.map((x, i) => [x, instance[i]]))));
        const covers = ({ substitution, terms }) => {
          const general = [...terms, ...variables.map((x) => substitute(x, substitution))];
          const bindings = new Map();
          if (!match(general.slice(1), instance, bindings)) return false;
          return sameTerm(substitute(general[0], bindings), normal);
        };
        const variants = theory.variantsOf([term]);
        if (theory.permutations.size === 0) expect(variants.some(covers)).toBe(true);
        for (const { substitution, terms } of variants) {
          expect(printTerm(theory.normalise(terms[0]))).toBe(
            printTerm(theory.normalise(substitute(term, substitution))),
          );
        }
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("close a destructor's rules under the equations", () => {
    const rule = "reduc forall x: bitstring, y: bitstring; exponent(dh(dh(g, x), y), x) = y.";
    const { theory, read } = compile([...DIFFIE_HELLMAN, rule]);
    for (const [given, other] of ["ab", "ba"]) {
      const { symbol, args } = read(`exponent(dh(dh(g, a), b), ${given})`);
      const results = theory.destructorRules(symbol)[0].flatMap((closed) => {
        const bindings = new Map();
        return match(closed.args, args, bindings) ? [printTerm(substitute(closed.result, bindings))] : [];
      });
      expect(results).toEqual([other]);
    }
  });
});

describe("an equation that cannot be handled", () => {
  it.each([
    ["associativity", "dh(dh(x, y), z) = dh(x, dh(y, z))", "cannot be handled"],
    ["a homomorphism", "h(dh(x, y)) = dh(h(x), h(y))", "cannot be handled"],
    ["a variable on one side only", "dh(x, y) = dh(x, z)", "cannot be handled"],
  ])("is named with its line: %s", (_, equation, advice) => {
    const { kind, range, message } = compile([...ENCRYPTION, `${FORALL} ${equation}.`]);
    expect([kind, range.line]).toEqual(["unsupported", 3]);
    expect(message).toContain(equation);
    expect(message).toContain(advice);
  });

  it("includes a pair that gives one term two normal forms", () => {
    expect(compile([`${FORALL} dh(h(x), y) = x.`, `${FORALL} dh(x, h(y)) = y.`]).kind).toBe("unsupported");
  });

  it.each([
    ["a further equation", `${FORALL} dh(x, x) = x.`],
    ["a rule that picks an exponent", "reduc forall x: bitstring, y: bitstring; root(dh(x, y), y) = x."],
  ])("includes, with exponents that commute on any base, %s", (_, line) => {
    const { kind, range } = compile([`${FORALL} dh(dh(x, y), z) = dh(dh(x, z), y).`, line]);
    expect([kind, range.line]).toEqual(["unsupported", 3]);
  });

  it("includes one more for xor", () => {
    const { kind, message } = compile(["builtin xor.", `${FORALL} h(xor(x, y)) = x.`]);
    expect(kind).toBe("unsupported");
    expect(message).toContain("xor cannot be given further equations");
  });
});
