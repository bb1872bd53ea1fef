import type { Random } from "./random.ts";
import { withTypes } from "./shapes.ts";

const DECLARATIONS = `free c, ct, cr: channel.
const t0, t1, ok, ko, unknown: bitstring.
fun h(bitstring, bitstring): bitstring.
fun pk(bitstring): bitstring.
fun aenc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, z: bitstring; adec(aenc(m, pk(z)), z) = m.
table rows(bitstring, bitstring).`;

/** What a tag sends, and how a reader with a table of names and keys answers it. */
interface Exchange {
  readonly message: string;
  readonly reader: string;
}

/** A protocol in which the tag sends its name, encrypted or masked with xor, and the reader looks it up. */
export function generateDirectory(random: Random): string {
  const isMasked = random.chance(0.3);
  const { message, reader } = isMasked ? masked(random) : encrypted(random);
  const second = random.chance(0.15) ? `insert rows(${random.pick(["id, t0", "t0, k", "h(id, k), k"])}); ` : "";
  const enrolment = random.chance(0.15) ? "\n  | (! in(c, (who:, key:)); insert rows(who, key))" : "";
  const process = `process new s:; out(c, pk(s)); (
  (${random.pick(["!", "!", "!", "repeat"])} new nr:; out(cr, nr); in(cr, x:); new r:;
    ${reader})${enrolment}
  | (! new id:; new k:; insert rows(id, k); ${second}
    ! in(ct, nr:); new nt:; out(ct, ${message}))
)`;
  return `${isMasked ? "builtin xor.\n" : ""}${DECLARATIONS}\n${withTypes(process)}\n`;
}

function encrypted(random: Random): Exchange {
  const proof = `h((${random.pick(["nr", "nr", "t1"])}, nt), ${random.pick(["k", "k", "k", "k", "t0"])})`;
  const refusal = random.pick(["0", "out(cr, ko)", "out(cr, ko)", "out(cr, r)"]);
  const other = (): string => (random.chance(0.8) ? refusal : random.pick(["0", "out(cr, unknown)"]));
  const test = random.pick([`if y = ${proof} then`, `let (=${proof}) = y in`, `if adec(y, s) = ${proof} then`]);
  const sent = test.includes("adec") ? `aenc(${proof}, pk(s))` : proof;
  return {
    message: `aenc((id, nt, ${sent}), pk(s))`,
    reader: `let (who:, nt:, y:) = adec(x, s) in
    (get rows(=who, k) in (${test} out(cr, ${acceptance(random)}) else ${other()}) else ${refusal})
    else ${other()}`,
  };
}

function masked(random: Random): Exchange {
  const part = (name: string): string => (random.chance(0.85) ? name : "t0");
  const mask = `h((t1, ${part("nr")}, ${part("nt")}), ${part("k")})`;
  const test = random.pick([`y = xor(id, ${mask})`, `xor(y, ${mask}) = id`]);
  const answer = random.pick([acceptance(random), `xor(id, h((t0, ${part("nr")}, ${part("nt")}), k))`]);
  return {
    message: `(nt, xor(id, ${mask}))`,
    reader: `let (nt:, y:) = x in get rows(id, k) suchthat ${test} in out(cr, ${answer}) else out(cr, ko)`,
  };
}

function acceptance(random: Random): string {
  return random.pick(["ok", "ok", "ok", "h(r, k)", "h(ok, k)"]);
}
