import type { Random } from "./random.ts";

const PRIMITIVES = `free c, d: channel.
const ok, other: bitstring.
fun succ(bitstring): bitstring [data].
fun g(bitstring): bitstring.
fun next(bitstring): bitstring.
fun mac(bitstring, bitstring): bitstring.
fun enc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, k: bitstring; dec(enc(m, k), k) = m.
fun flip(bitstring): bitstring.
equation forall x: bitstring; flip(flip(x)) = x.`;

/**
 * Each kind of state: its first values, its updates, and whether it may be sent as it is. `s` is the value, `t` a new
 * name and `x` an input.
 */
const KINDS = [
  { first: ["ok", "ok", "k"], updates: ["succ(s)", "succ(s)", "succ(succ(s))"] },
  {
    first: ["seed", "seed", "k", "g(seed)", "id"],
    updates: ["next(s)", "next(s)", "mac(s, k)", "mac(x, s)", "next(g(s))", "g((other, s))"],
  },
  { first: ["seed", "ok"], updates: ["t", "t", "mac(t, s)"] },
  { first: ["seed", "seed", "mac(seed, k)"], updates: ["mac(s, k)", "mac(k, s)", "mac(s, id)"], isShown: true },
];
const FAULTY_UPDATES = ["s", "flip(s)", "x", "k", "mac(x, k)"];
const HIDING = [
  "mac(S, k)",
  "mac(S, k)",
  "g(S)",
  "g(S)",
  "enc((x, S), k)",
  "g((ok, S))",
  "mac((id, S), k)",
  "g((id, S))",
  "mac(x, S)",
];
const TELLING = ["S", "g(t)", "next(s)", "mac(x, k)", "g(seed)", "g((other, s))"];

/** A tag with a cell, or with a channel that only looks like one, and perhaps a reader. */
export function generateState(random: Random): string {
  const { first, updates, isShown } = random.pick(KINDS);
  const usual = random.pick(updates);
  const write = (): string =>
    `out(cell, ${random.chance(0.12) ? random.pick(FAULTY_UPDATES) : random.chance(0.8) ? usual : random.pick(updates)})`;
  const message = (): string =>
    random
      .pick(isShown && random.chance(0.6) ? ["S"] : random.chance(0.12) ? TELLING : HIDING)
      .replace("S", random.chance(0.8) ? "s" : usual);
  const send = (): string => `out(c, ${random.chance(0.3) ? `(${message()}, ${message()})` : message()})`;
  const body = random.pick([
    (): string => `${send()}; ${write()}`,
    (): string => `${send()}; ${write()}`,
    (): string => `${send()}; ${write()}`,
    (): string => `(${write()} | ${send()})`,
    (): string => `if x = ok then (${send()}; ${write()}) else out(cell, s)`,
    (): string => `${send()}; if x = ok then ${write()} else ${random.chance(0.5) ? "out(cell, s)" : write()}`,
    (): string => `${send()}; in(c, y: bitstring); if y = ${message()} then ${write()}`,
    (): string => random.pick([`${send()}; (${write()} | ${write()})`, `${write()}; ${send()}`]),
  ])();
  const start = `out(cell, ${random.pick(first)})`;
  const beside = random.pick([
    ...new Array<string>(6).fill("0"),
    start,
    "! new r: bitstring; out(d, r); in(d, y: bitstring); let (=r, n: bitstring) = dec(y, k) in out(d, ok)",
    "! in(d, y: bitstring); if y = g(seed) then out(d, ok)",
    "out(d, mac(ok, k))",
    ...(isShown ? ["out(d, k)", "! in(d, y: bitstring); out(d, mac(y, k))"] : []),
  ]);
  const receives = /\bx\b/.test(body) ? "in(c, x: bitstring); " : "";
  return `${PRIMITIVES}
process ! new id: bitstring; new k: bitstring; new seed: bitstring; new cell: channel;
  ( ${start}
  | (${beside})
  | ! ${receives}in(cell, s: bitstring); new t: bitstring;
    ${body})
`;
}
