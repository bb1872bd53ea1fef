import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";
import { verdictsOf } from "./models.ts";

const PRELUDE = `
  free ca, cb: channel.
  const ok, no: bitstring.
  free group: bitstring [private].
  fun h(bitstring): bitstring.
  fun mac(bitstring, bitstring): bitstring.
  fun senc(bitstring, bitstring): bitstring.
  reduc forall m, k: bitstring; sdec(senc(m, k), k) = m.
  fun wrap(bitstring, bitstring): bitstring.
  fun unwrap(bitstring, bitstring): bitstring.
  equation forall m, k: bitstring; unwrap(wrap(m, k), k) = m.`;

const SHARED = "! new k; (! A | ! B)";
const WITH_ID = "! new k; new id; (! A | ! B)";
/** Hash-Lock, which is private. Most traps spoil one half of it. */
const CHALLENGE = "new n; out(ca, n); in(ca, x); let (r: bitstring, t: bitstring) = x in";
const CHECK = `${CHALLENGE} if t = mac((n, r), k) then out(ca, ok)`;
const RESPONSE = "in(cb, y); new m; out(cb, (m, mac((y, m), k)))";
/** A first message that can be replayed. The responder's reaction is the trap. */
const TOKEN = "new n; out(ca, senc(n, k))";

/** Every variable and name is a bitstring, and the roles `a` and `b` stand for A and B in the system. */
function modelOf({ declare = "", a = CHECK, b = RESPONSE, system = SHARED }) {
  return `${PRELUDE}\n${declare}\nprocess ${system.replace(/\b[AB]\b/g, (role) => `(${role === "A" ? a : b})`)}`
    .replace(/\bnew (\w+);/g, "new $1: bitstring;")
    .replace(/\bin\((\w+), (\w+)\)/g, "in($1, $2: bitstring)");
}

/** Each is linkable, at least for an attacker who knows which session answers. A careless proof would miss it. */
const LINKABLE = {
  "an error message that depends on the key": { a: `${CHECK} else out(ca, h(k))` },
  "a last message that depends on the key": { a: `${CHALLENGE} if t = mac((n, r), k) then out(ca, h(k))` },
  "a last message that reveals the key": { a: `${CHALLENGE} if t = mac((n, r), k) then out(ca, k)` },
  "a test hidden in an output": { a: TOKEN, b: "in(cb, y); new m; out(cb, h((m, sdec(y, k))))" },
  "a test hidden in an unused definition": { a: TOKEN, b: "in(cb, y); let z = sdec(y, k) in out(cb, ok)" },
  "a test hidden in a letfun": {
    declare: "letfun reply(y: bitstring, k: bitstring) = let z = sdec(y, k) in ok else no.",
    a: TOKEN,
    b: "in(cb, y); out(cb, reply(y, k))",
  },
  "a test hidden in a macro's argument": {
    declare: "let Reply(z: bitstring) = out(cb, ok).",
    a: TOKEN,
    b: "in(cb, y); Reply(sdec(y, k))",
  },
  "a test hidden in an event": {
    declare: "event seen(bitstring).",
    a: TOKEN,
    b: "in(cb, y); event seen(sdec(y, k)); out(cb, ok)",
  },
  "a test hidden in an otherwise rule": {
    declare: `fun fits(bitstring, bitstring): bitstring
      reduc forall m, k: bitstring; fits(senc(m, k), k) = ok otherwise forall m, k: bitstring; fits(m, k) = no.`,
    a: TOKEN,
    b: "in(cb, y); out(cb, fits(y, k))",
  },
  "a test whose outcome is sent": { a: TOKEN, b: "in(cb, y); new m; out(cb, (m, sdec(y, k) = m))" },
  "a test seen only through a later input": {
    a: `${TOKEN}; in(ca, x); out(ca, ok)`,
    b: "in(cb, y); let z = sdec(y, k) in out(cb, ok); in(cb, u)",
  },
  "a test seen only by its channel": { a: TOKEN, b: "in(cb, y); let z = sdec(y, k) in out(cb, ok) else out(ca, ok)" },
  "a disequality that can only fail by decrypting": { a: TOKEN, b: "in(cb, y); if sdec(y, k) <> ok then out(cb, ok)" },
  "a disjunction with a safe first half": {
    a: TOKEN,
    b: "in(cb, y); if y = ok || sdec(y, k) <> ok then out(cb, ok)",
  },
  "a disjunction that also accepts an old answer": {
    a: `${CHALLENGE} if t = mac((n, r), k) || t = mac((ok, r), k) then out(ca, ok)`,
  },
  "a replay accepted in the else branch": {
    a: `${CHECK} else if t = mac((ok, r), k) then out(ca, no)`,
  },
  "a responder that only echoes": {
    a: "new n; out(ca, n); in(ca, x); if x = n then out(ca, mac(n, k))",
    b: "in(cb, y); out(cb, y); in(cb, z); if z = mac(y, k) then out(cb, ok)",
  },
  "a nonce that an equation erases": {
    a: "new n; out(ca, n); in(ca, x); if x = n then out(ca, mac(n, k))",
    b: "in(cb, y); new m; out(cb, unwrap(wrap(y, m), m)); in(cb, z); if z = mac(y, k) then out(cb, ok)",
  },
  "a nonce that the idealisation erases": {
    a: "new n; out(ca, choice[n, n]); in(ca, x); if x = n then out(ca, choice[mac(n, k), hole])",
    b: "in(cb, y); new m; out(cb, choice[y, sdec(senc(y, m), m)]); in(cb, z); if z = mac(y, k) then out(cb, ok)",
  },
  "a nonce in a part that nobody checks": {
    a: "new n; out(ca, n); in(ca, x); out(ca, mac(n, k))",
    b: "in(cb, y); new m; out(cb, m); in(cb, z); if z = mac(y, k) then out(cb, ok)",
  },
  "a constant challenge": {
    a: "out(ca, ok); in(ca, x); if x = x then let z = sdec(x, k) in out(ca, no)",
    b: "in(cb, y); if y = ok then new m; out(cb, senc(m, k))",
  },
  "a challenge that is secret but the same for all": {
    a: "out(ca, h(group)); in(ca, x); let (=h(group), r: bitstring) = sdec(x, k) in out(ca, ok)",
    b: "in(cb, y); new m; out(cb, senc((y, m), k))",
  },
  "a safe test before the unsafe first one": {
    a: "new n; out(ca, (ok, senc(n, k)))",
    b: "in(cb, y); let (=ok, t: bitstring) = y in (let z = sdec(t, k) in out(cb, ok)) else out(cb, no)",
  },
  "ciphertexts that show whether their keys are equal": {
    declare: "reduc forall m, p, k: bitstring; sameKey(mac(m, k), mac(p, k)) = ok.",
  },
  "a relation between three messages": {
    declare: "reduc forall m, p, q, k: bitstring; three(mac((ok, m), k), mac((no, p), k), mac((h(ok), q), k)) = ok.",
  },
  "a key that a rule gives for one special challenge": {
    declare: "reduc forall m, k: bitstring; leak(mac((h(h(no)), m), k)) = k.",
  },
  "a constructor that anyone can take apart": {
    declare: "fun box(bitstring, bitstring): bitstring [data].",
    a: "new n; out(ca, box(n, h(k)))",
    b: "in(cb, y); out(cb, ok)",
  },
  "a commutative function": {
    declare: `fun mix(bitstring, bitstring): bitstring. equation forall x, y: bitstring; mix(x, y) = mix(y, x).`,
    a: "new n; out(ca, n); in(ca, x); if x <> n then out(ca, mac(mix(n, x), k))",
    b: "in(cb, y); new m; out(cb, m); in(cb, z)",
  },
  "a static Diffie-Hellman key": {
    declare: `const g: bitstring. fun exp(bitstring, bitstring): bitstring.
      equation forall x, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).`,
    a: "new n; out(ca, exp(g, n)); in(ca, x); if x = h(exp(exp(g, k), n)) then out(ca, ok)",
    b: "in(cb, y); out(cb, h(exp(y, k)))",
  },
  "a decryption oracle": { a: "new n; out(ca, wrap((n, ok), k))", b: "in(cb, y); out(cb, unwrap(y, k))" },
  "an identity that only its owner can recognise": {
    a: "new n; out(ca, senc((n, k), group)); in(ca, x); let (r: bitstring, =k) = sdec(x, group) in out(ca, ok)",
    b: "in(cb, y); out(cb, y)",
    system: "! B | ! new k; ! A",
  },
  "separate identities, one of which is echoed": {
    a: "new n; out(ca, senc((n, k), group)); in(ca, x); if x = mac(n, group) then out(ca, ok)",
    b: "in(cb, y); let (r: bitstring, u: bitstring) = sdec(y, group) in new m; out(cb, mac(r, group)); in(cb, z); out(cb, mac(z, l))",
    system: "! new k; new l; (! A | ! B)",
  },
  "a replay between sequential sessions": {
    a: TOKEN,
    b: "in(cb, y); let z = sdec(y, k) in out(cb, ok)",
    system: "! new k; (repeat A | repeat B)",
  },
  "a sequential tag that accepts its own earlier answer": {
    a: "new n; out(ca, n); in(ca, x); let (u: bitstring, v: bitstring) = sdec(x, k) in out(ca, (ok, senc((v, n), k)))",
    b: "in(cb, y); new m; out(cb, senc((y, m), k)); in(cb, z)",
    system: "! new k; (repeat A | repeat B)",
  },
  "a nonce that is part of the identity": {
    b: "in(cb, y); out(cb, (m, mac((y, m), k)))",
    system: "! new k; new m; (! A | ! B)",
  },
  "a name made between the replications": {
    b: "in(cb, y); new m; out(cb, (h(l), mac((y, h(l)), k)))",
    system: "! new k; (! A | new l; ! B)",
  },
  "an idealisation that hides a repeated message": {
    a: "out(ca, choice[h(k), hole])",
    b: "in(cb, y); out(cb, choice[ok, ok])",
  },
  "an idealisation that repeats a global secret": {
    a: "out(ca, choice[h(k), h(group)])",
    b: "in(cb, y); out(cb, choice[ok, ok])",
  },
  "a channel that depends on the key": {
    declare: "fun line(bitstring): channel.",
    a: "new n; out(ca, n); in(ca, x); out(ca, h((n, x)))",
    b: "in(cb, y); out(cb, k); in(line(k), z: bitstring)",
  },
  "a table that remembers the key": {
    declare: "table seen(bitstring).",
    b: "in(cb, y); new m; get seen(=k) in out(cb, no) else insert seen(k); out(cb, (m, mac((y, m), k)))",
  },
  "an oracle behind an authenticated test": {
    a: `${CHECK}; in(ca, z); new p; out(ca, (ok, (p, mac((z, p), k))))`,
    b: `${RESPONSE}; in(cb, u); out(cb, ok); in(cb, v)`,
  },
  "an oracle in an error message": { a: `new p; ${CHECK} else out(ca, (p, mac((r, p), k)))` },
  "a private test that holds no identity name": {
    declare: "reduc forall m, p, k: bitstring; sameKey(mac(m, k), mac(p, k)) = ok [private].",
    a: "new n; new p; out(ca, (mac(n, k), mac(p, k)))",
    b: "in(cb, (u: bitstring, v: bitstring)); if u <> v then if sameKey(u, v) = ok then out(cb, ok)",
    system: "! B | ! new k; ! A",
  },
  "a test in the pattern of an input": {
    a: "new n; out(ca, n); in(ca, r); out(ca, mac(n, k))",
    b: "in(cb, y); new m; out(cb, m); in(cb, =mac(y, k)); out(cb, ok)",
  },
  "concurrent readers that mirror each other, beside a sequential tag": {
    a: "new n; out(ca, n); in(ca, x); out(ca, n); in(ca, t); if t = mac((n, x), k) then out(ca, mac((x, n), k))",
    b: "in(cb, y); new m; out(cb, m); in(cb, z); if z <> m then out(cb, mac((z, m), k)); in(cb, u); if u = mac((m, z), k) then out(cb, ok)",
    system: "! new k; (repeat A | ! B)",
  },
  "a sequential tag whose nonce an equation can erase": {
    a: "new n; out(ca, n); in(ca, x); let (=ok, r: bitstring) = sdec(x, k) in out(ca, ok)",
    b: "in(cb, y); new m; out(cb, senc((unwrap(wrap(ok, y), y), m), k))",
    system: "! new k; (repeat A | repeat B)",
  },
  "a sequential reader that answers a challenge before it is asked": {
    a: "new n; out(ca, h(n)); in(ca, x); let (r: bitstring, t: bitstring) = x in if t = mac(r, k) then out(ca, ok)",
    b: "in(cb, y); new m; out(cb, ((y, m), mac((y, m), k)))",
    system: "! new k; (repeat A | repeat B)",
  },
  "a Diffie-Hellman key that does not say who is who": {
    declare: `const g: bitstring. fun exp(bitstring, bitstring): bitstring.
      equation forall x, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).`,
    a: "new n; out(ca, exp(g, n)); in(ca, x); if x <> exp(g, n) then out(ca, mac(exp(x, n), k))",
    b: "in(cb, y); new m; out(cb, exp(g, m)); in(cb, z); if z = mac(exp(y, m), k) then out(cb, ok)",
  },
  "a secret that one special input gives away": {
    declare: `fun box(bitstring, bitstring): bitstring. fun open(bitstring): bitstring
      reduc forall m: bitstring; open(box(m, ok)) = m otherwise forall m, y: bitstring; open(box(m, y)) = no.`,
    b: "in(cb, y); new m; out(cb, (m, mac((y, m), k))); in(cb, z); new p; out(cb, box((p, k), z))",
    a: `${CHALLENGE} if t = mac((n, r), k) then out(ca, no); in(ca, u)`,
  },
  "a xor that cancels the nonce": {
    declare: "builtin xor.",
    a: "new n; out(ca, (xor(n, k), xor(n, h(k))))",
    b: "in(cb, y); out(cb, ok)",
  },
};

/** Each is unlinkable, though some run of it looks like an attack. */
const UNLINKABLE = {
  "a last message that answers a challenge which nobody asks": {
    a: `${CHALLENGE} if t = mac((n, r), k) then new p; out(ca, (ok, p, mac((r, p), k)))`,
  },
  "a test seen only when it fails": { a: TOKEN, b: "in(cb, y); let z = sdec(y, k) in 0 else out(cb, no)" },
  "both roles on one channel": { b: RESPONSE.replaceAll("cb", "ca") },
  "an error message equal to the answer": {
    a: TOKEN,
    b: "in(cb, y); let z = sdec(y, k) in out(cb, ok) else out(cb, ok)",
  },
  "a failure answered by a random value": {
    a: TOKEN,
    b: "in(cb, y); new m; let z = sdec(y, k) in out(cb, h((m, z))) else out(cb, m)",
  },
  "a replay under a key that everyone has": {
    a: "new n; out(ca, senc((n, k), group))",
    b: "in(cb, y); let z = sdec(y, group) in out(cb, ok)",
    system: "! B | ! new k; ! A",
  },
  "the same replay, to a sequential reader": {
    a: "new n; out(ca, senc((n, k), group))",
    b: "in(cb, y); let z = sdec(y, group) in out(cb, ok)",
    system: "repeat B | ! new k; repeat A",
  },
  "the same replay, between separate identities": {
    a: "new n; out(ca, senc((n, k), group))",
    b: "in(cb, y); let z = sdec(y, group) in new m; out(cb, mac(m, l))",
    system: "! new k; new l; (! A | ! B)",
  },
  "a message that is the same for everyone": { a: `${CHALLENGE} if t = mac((n, r), k) then out(ca, h(group))` },
  "a test on the key that always passes": { b: `in(cb, y); if y <> k then new m; out(cb, (m, mac((y, m), k)))` },
  "a rule that only the roles can use": {
    declare: "reduc forall m, p, k: bitstring; sameKey(mac(m, k), mac(p, k)) = ok [private].",
  },
  "a reflection that needs two sessions of a sequential tag": {
    a: "new n; out(ca, n); in(ca, x); if x <> n then out(ca, mac((x, n), k)); in(ca, t); if t = mac((n, x), k) then out(ca, ok)",
    b: "in(ca, y); new m; out(ca, m); in(ca, z); if z = mac((m, y), k) then out(ca, mac((y, m), k))",
    system: "! new k; (repeat A | ! B)",
  },
  "a part of the answer that nobody checks": {
    a: "new n; out(ca, n); in(ca, (u: bitstring, r: bitstring, t: bitstring)); if t = mac((n, r), k) then out(ca, ok)",
    b: "in(cb, y); new m; new p; out(cb, (p, m, mac((y, m), k)))",
  },
  "a one-time pad": {
    declare: "builtin xor.",
    a: "new n; out(ca, xor(n, k))",
    b: "in(cb, y); new m; out(cb, xor(m, k))",
  },
  "a replay that needs an active attacker, against a passive one": {
    declare: "set attacker = passive.",
    a: "new n; out(ca, n); in(ca, x); if x = mac(n, k) then out(ca, ok)",
    b: "in(cb, y); out(cb, mac(y, k))",
  },
};

/** The true status of unlinkability, then of anonymity. */
const WITH_NAMES = {
  "a tag that refuses its own name": [
    { b: "in(cb, y); if y <> id then new m; out(cb, (m, mac((y, m), k))) else out(cb, no)" },
    true,
    false,
  ],
  "a name as the key": [{ a: CHECK.replace(", k)", ", id)"), b: RESPONSE.replace(", k)", ", id)") }, true, false],
  "a name beside the key": [
    { a: CHECK.replace(", k)", ", (id, k))"), b: RESPONSE.replace(", k)", ", (id, k))") },
    true,
    true,
  ],
  "a name in the error message": [{ a: `${CHECK} else out(ca, h((n, id)))` }, true, false],
  "a name that only the reader's test uses": [
    { a: `${CHALLENGE} if t = mac((n, r), k) || t = h((n, id)) then out(ca, ok)` },
    true,
    false,
  ],
  "a name under the key": [{ a: "out(ca, mac(id, k))", b: "in(cb, y); out(cb, ok)" }, false, true],
};

const verify = (trap) => verdictsOf(verifyModel(modelOf(trap), {}, { ticks: 300 }));
const allowed = (kind, holds) => expect.stringMatching(`^${kind} (${holds ? "proved" : "attack"}|inconclusive)$`);

describe("a model written to mislead", () => {
  it.each(Object.entries(LINKABLE))("is not proved: %s", (_, trap) => {
    expect(verify(trap)).toEqual([allowed("unlinkability", false)]);
  });

  it.each(Object.entries(UNLINKABLE))("is not attacked: %s", (_, trap) => {
    expect(verify(trap)).toEqual([allowed("unlinkability", true)]);
  });

  it.each(Object.entries(WITH_NAMES))("gets no wrong verdict: %s", (_, [trap, unlinkable, anonymous]) => {
    expect(verify({ ...trap, system: WITH_ID })).toEqual([
      allowed("unlinkability", unlinkable),
      allowed("anonymity", anonymous),
    ]);
  });
});

it("orders the summands of a sum without writing their shared parts out", () => {
  const doublings = Array.from({ length: 40 }, (_, i) => `let x${i + 1} = (x${i}, x${i}) in`).join(" ");
  const text = `builtin xor. free c: channel. free a: bitstring. free s: bitstring [private]. query attacker(s).
    process in(c, x0: bitstring); ${doublings} let y = xor(x40, a) in out(c, s)`;
  expect(verifyModel(text, {}).properties[0].verdict).toBe("attack");
});
