import type { Random } from "./random.ts";

/** How a family of models combines two messages. */
interface Law {
  readonly declaration: string;
  combine(random: Random, part: () => string): string;
}

const XOR: Law = {
  declaration: "builtin xor.",
  combine: (random, part) =>
    random.chance(0.3) ? `xor(${part()}, xor(${part()}, ${part()}))` : `xor(${part()}, ${part()})`,
};

const POWERS: Law = {
  declaration: `fun exp(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring, z: bitstring; exp(exp(x, y), z) = exp(exp(x, z), y).`,
  combine(random, part) {
    let tower = random.chance(0.6) ? "g" : part();
    for (let height = random.pick([1, 1, 2, 2, 3]); height > 0; height--) tower = `exp(${tower}, ${part()})`;
    return tower;
  },
};

const PRIMITIVES = `free c, d: channel.
const g, ok: bitstring.
fun h(bitstring): bitstring.
fun enc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, k: bitstring; dec(enc(m, k), k) = m.`;

/** Writes small roles whose messages draw on few atoms, so that sums cancel and towers meet. */
class RoleWriter {
  private count = 0;
  /** Messages that some role has used. Reusing them lets tests pass. */
  private readonly used: string[] = [];

  constructor(
    private readonly random: Random,
    private readonly law: Law,
    private readonly secrets: readonly string[],
  ) {}

  /** `send` may wrap a message, and `last` ends the role. */
  role(
    send: (message: string, known: readonly string[]) => string,
    last: (known: readonly string[]) => string,
  ): string {
    const { random } = this;
    const known: string[] = [];
    const steps: string[] = [];
    const bind = (prefix: string): string => known[known.push(`${prefix}${++this.count}`) - 1];
    for (let left = 2 + random.below(3); left > 0; left--) {
      const inputs = known.filter((name) => name.startsWith("x"));
      const kind = random.pick([
        "new",
        "in",
        "in",
        "out",
        "out",
        "out",
        ...(inputs.length > 0 ? ["if", "if", "dec"] : []),
      ]);
      if (kind === "new") steps.push(`new ${bind("n")}: bitstring;`);
      else if (kind === "in") steps.push(`in(c, ${bind("x")}: bitstring);`);
      else if (kind === "out") steps.push(`out(c, ${send(this.message(known), known)});`);
      else if (kind === "if")
        steps.push(`if ${random.pick(inputs)} ${random.chance(0.85) ? "=" : "<>"} ${this.message(known)} then`);
      else {
        const value = `dec(${random.pick(inputs)}, ${this.message(known, 1)})`;
        steps.push(`let ${bind("x")} = ${value} in`);
      }
    }
    return `(${random.chance(0.7) ? "! " : ""}${[...steps, last(known)].join("\n    ")})`;
  }

  message(known: readonly string[], depth = 2): string {
    const { random, law } = this;
    if (this.used.length > 0 && random.chance(0.3)) return this.adapted(random.pick(this.used), known);
    const atom = (): string => random.pick([...this.secrets, ...known, ...known, "ok"]);
    const part = (): string => (depth > 1 && random.chance(0.25) ? this.message(known, depth - 1) : atom());
    const kind = random.pick(["law", "law", "law", "law", "hash", "hash", "enc", "pair"]);
    const combined = (): string => law.combine(random, part);
    const message = {
      law: combined,
      hash: (): string => `h(${random.chance(0.5) ? combined() : `(${part()}, ${atom()})`})`,
      enc: (): string => `enc(${part()}, ${random.chance(0.5) ? combined() : atom()})`,
      pair: (): string => `(${combined()}, ${combined()})`,
    }[kind as "law"]();
    this.used.push(message);
    return message;
  }

  /** The message with this role's values for those of another. */
  private adapted(message: string, known: readonly string[]): string {
    const values = new Map<string, string>();
    return message.replace(/\b[nx]\d+\b/g, (name) => {
      const value = values.get(name) ?? this.random.pick(known.length > 0 ? known : this.secrets);
      values.set(name, value);
      return value;
    });
  }
}

function queries(random: Random, law: Law): string {
  const writer = new RoleWriter(random, law, ["k1", "k2", "k3"]);
  const value = (known: readonly string[]): string =>
    known.length > 0 && random.chance(0.7) ? random.pick(known) : writer.message(known, 1);
  const proof = random.pick([
    "h((X, k1))",
    "h((X, k1))",
    law.combine(random, () => random.pick(["X", "X", "k1", "k2"])),
  ]);
  const endings = [
    (known: readonly string[]): string => `out(c, enc(s, ${writer.message(known)}))`,
    (known: readonly string[]): string => {
      const sent = value(known);
      return `event sent(${sent}); out(c, ${proof.replaceAll("X", random.chance(0.7) ? sent : writer.message(known, 1))})`;
    },
    (known: readonly string[]): string => {
      const got = value(known);
      return `in(c, =${proof.replaceAll("X", random.chance(0.7) ? got : writer.message(known, 1))}); event got(${got})`;
    },
  ];
  return `${law.declaration}
${PRIMITIVES}
free s, k1, k2, k3: bitstring [private].
event sent(bitstring).
event got(bitstring).
query attacker(s); attacker(k1).
query x: bitstring; event(got(x)) ==> event(sent(x)).
process
  ${endings.map((last) => writer.role((message) => message, last)).join("\n  | ")}
`;
}

/** A role that raises what it receives and compares two powers, which meet only if a base holds the other's exponent. */
function keyAgreement(random: Random): string {
  const key = (): string => random.pick(["k1", "k2", "k3"]);
  const raised = (base: string): string => `exp(${random.chance(0.25) ? `exp(${base}, ${key()})` : base}, ${key()})`;
  return `${POWERS.declaration}
${PRIMITIVES}
free s, k1, k2, k3: bitstring [private].
query attacker(s).
process
  out(c, (${raised("g")}, ${raised("g")}));
  in(c, (x: bitstring, y: bitstring));
  if ${raised("x")} = ${raised(random.pick(["y", "y", `exp(g, ${key()})`]))} then out(c, s)
`;
}

/** Some messages are replaced, on the right, by new names or by other messages. */
function equivalence(random: Random, law: Law): string {
  const writer = new RoleWriter(random, law, ["k1", "k2", "k3"]);
  const choose = (message: string, known: readonly string[]): string =>
    `choice[${message}, ${random.chance(0.6) ? `(new r: bitstring; r)` : writer.message(known)}]`;
  const roles = Array.from({ length: 1 + random.below(2) }, () =>
    writer.role(
      (message, known) => (random.chance(0.4) ? choose(message, known) : message),
      (known) => `new n0: bitstring; out(c, ${choose(writer.message([...known, "n0", "n0"]), [...known, "n0"])})`,
    ),
  );
  return `${law.declaration}\n${PRIMITIVES}\nfree k1, k2, k3: bitstring [private].\nprocess\n  ${roles.join("\n  | ")}\n`;
}

/** A tag answers a challenge with a share and a proof, which the reader computes again. */
function protocol(random: Random, law: Law): string {
  const isXor = law === XOR;
  const keyed = (): string =>
    `h((${random
      .shuffle(["NR", "NT", "k"].filter(() => random.chance(0.85)))
      .concat("ok")
      .concat(random.pick(["ok", "g"]))
      .join(", ")}))`;
  const part = (): string => random.pick(["id", "k", "NR", "NT", keyed(), keyed()]);
  const proof = (): string =>
    isXor
      ? random.pick([
          `xor(${part()}, ${keyed()})`,
          `xor(id, ${keyed()})`,
          law.combine(random, part),
          `h(${law.combine(random, part)})`,
        ])
      : `h((${random
          .shuffle(["NR", "NT", "KEY", "k", "id"].filter(() => random.chance(0.7)))
          .concat("ok")
          .concat(random.pick(["ok", "g"]))
          .join(", ")}))`;
  const mask = isXor ? random.pick(["", "", "id", "NR", "h((NR, k))"]) : "";
  const base = random.pick(["g", "g", "g", "h(k)", "k"]);
  const share = (secret: string): string => (isXor ? secret : `exp(${base}, ${secret})`);
  const masked = (value: string): string => (mask === "" ? value : `xor(${value}, ${mask})`);
  const [answer, receipt] = [proof(), random.chance(0.5) ? proof() : undefined];
  const otherwise = random.chance(0.5) ? " else out(d, g)" : "";
  const seenBy = (text: string, nr: string, nt: string, key: string): string =>
    text.replaceAll("NR", nr).replaceAll("NT", nt).replaceAll("KEY", key);
  const reader = `new r: bitstring; out(d, ${share("r")}); in(d, (x: bitstring, y: bitstring));
  let t = ${masked("x")} in if y = ${answer} then out(d, ${receipt === undefined ? "ok" : `(ok, ${receipt})`})${otherwise}`;
  const tag = `in(c, r: bitstring); new t: bitstring; out(c, (${masked(share("t"))}, ${answer}))${
    receipt === undefined ? "" : `;\n  in(c, z: bitstring); if z = (ok, ${receipt}) then out(c, ok)`
  }`;
  return `${law.declaration}
${PRIMITIVES}
let Reader(id: bitstring, k: bitstring) =
  ${seenBy(reader, share("r"), "t", "exp(t, r)")}.
let Tag(id: bitstring, k: bitstring) =
  ${seenBy(tag, "r", share("t"), "exp(r, t)")}.
process ! new id: bitstring; new k: bitstring; (! Reader(id, k) | ! Tag(id, k))
`;
}

export interface AlgebraicModel {
  readonly text: string;
  readonly check: "privacy" | "goals";
}

function generate(random: Random, law: Law): AlgebraicModel | undefined {
  const write = random.pick([queries, queries, equivalence, protocol]);
  const text = write(random, law);
  if (write !== protocol) return { text, check: "goals" };
  // The identity has to count for something.
  return /out\(c, .*\b(k|id)\b/.test(text) ? { text, check: "privacy" } : undefined;
}

export function generateSums(random: Random): AlgebraicModel | undefined {
  return generate(random, XOR);
}

export function generateTowers(random: Random): AlgebraicModel | undefined {
  return random.chance(0.1) ? { text: keyAgreement(random), check: "goals" } : generate(random, POWERS);
}
