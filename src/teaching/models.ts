/** The protocols that the lessons set. Unlike the examples, their comments do not give the answer away. */

export const ENCRYPTION = `(* Only the right key decrypts. *)
fun senc(bitstring, key): bitstring.
reduc forall m: bitstring, k: key;
  sdec(senc(m, k), k) = m.`;

export function model(exchange: string, body: string, system: string): string {
  return `(* ${exchange.replaceAll("\n", "\n   ")} *)

(* One public channel per role. *)
free ci, cr: channel.
type key.
${body}

process
  ${system}
`;
}

export const LIBRARY_TAG = model(
  `Desk -> Book:  nd
Book -> Desk:  {nd, nb}k
Desk -> Book:  {nb}k
Book -> Desk:  lent`,
  `const lent: bitstring.

${ENCRYPTION}

let Desk(k: key) =
  new nd: bitstring;
  out(ci, nd);
  in(ci, x: bitstring);
  let (=nd, n: bitstring) = sdec(x, k) in
  out(ci, senc(n, k)).

let Book(k: key) =
  in(cr, challenge: bitstring);
  new nb: bitstring;
  out(cr, senc((challenge, nb), k));
  in(cr, y: bitstring);
  let n = sdec(y, k) in
  out(cr, lent).`,
  "! new k: key; (! Desk(k) | ! Book(k))",
);

export const SKI_PASS = model(
  `Lift -> Pass:  nl
Pass -> Lift:  np, mac(np, k)
Lift -> Pass:  go`,
  `const go: bitstring.

fun mac(bitstring, key): bitstring.

let Lift(k: key) =
  new nl: bitstring;
  out(ci, nl);
  in(ci, answer: bitstring);
  let (n: bitstring, code: bitstring) = answer in
  if code = mac(n, k) then
  out(ci, go).

let Pass(k: key) =
  in(cr, challenge: bitstring);
  new np: bitstring;
  out(cr, (np, mac(np, k))).`,
  "! new k: key; (! Lift(k) | ! Pass(k))",
);

export const FRENCH_PASSPORT = model(
  `Passport -> Reader:  np
Reader -> Passport:  {nr, np}ke, and its MAC
Passport -> Reader:  {np, nr}ke, and its MAC`,
  `const ok, macError, nonceError: bitstring.

${ENCRYPTION}

(* checkmac fails unless the MAC is right. *)
fun mac(bitstring, key): bitstring.
reduc forall m: bitstring, k: key;
  checkmac((m, mac(m, k)), k) = m.

let Passport(ke: key, km: key) =
  new np: bitstring;
  out(ci, np);
  in(ci, x: bitstring);
  let e = checkmac(x, km) in (
    let (n: bitstring, =np) = sdec(e, ke) in
      (let reply = senc((np, n), ke) in
       out(ci, (reply, mac(reply, km))))
    else out(ci, nonceError)
  ) else out(ci, macError).

let Reader(ke: key, km: key) =
  in(cr, challenge: bitstring);
  new nr: bitstring;
  let request = senc((nr, challenge), ke) in
  out(cr, (request, mac(request, km)));
  in(cr, y: bitstring);
  let (=challenge, =nr) = sdec(checkmac(y, km), ke) in
  out(cr, ok).`,
  "! new ke: key; new km: key;\n  (! Passport(ke, km) | ! Reader(ke, km))",
);

export const TWO_MACS = model(
  `Tag -> Reader:  nt
Reader -> Tag:  nr
Tag -> Reader:  mac((nr, nt), k)
Reader -> Tag:  mac((nt, nr), k)
Tag -> Reader:  ok`,
  `const ok: bitstring.

fun mac(bitstring, key): bitstring.

let Tag(k: key) =
  new nt: bitstring;
  out(ci, nt);
  in(ci, x: bitstring);
  if x <> nt then
  out(ci, mac((x, nt), k));
  in(ci, answer: bitstring);
  if answer = mac((nt, x), k) then
  out(ci, ok).

let Reader(k: key) =
  in(cr, y: bitstring);
  new nr: bitstring;
  out(cr, nr);
  in(cr, token: bitstring);
  if token = mac((nr, y), k) then
  out(cr, mac((y, nr), k)).`,
  "! new k: key; (! Tag(k) | ! Reader(k))",
);

export const ALARM = model(
  `Fob -> Door:  n, h(n, k)
Door -> Fob:  open, or shut`,
  `const open, shut: bitstring.

fun h(bitstring, key): bitstring.

let Fob(k: key) =
  new n: bitstring;
  out(ci, (n, h(n, k))).

let Door(k: key) =
  in(cr, x: bitstring);
  let (n: bitstring, digest: bitstring) = x in
  if digest = h(n, k) then out(cr, open)
  else out(cr, shut).`,
  "! new k: key; (! Fob(k) | ! Door(k))",
);

export const PHONE = model(
  `Network -> Phone:  rand, f1(rand, k)
Phone -> Network:  f2(rand, k), or a failure`,
  `const forged, stale: bitstring.

fun f1(bitstring, key): bitstring.
fun f2(bitstring, key): bitstring.

(* The challenges that each phone has answered. *)
table answered(key, bitstring).

let Network(k: key) =
  new rand: bitstring;
  out(ci, (rand, f1(rand, k))).

let Phone(k: key) =
  in(cr, (rand: bitstring, mac: bitstring));
  if mac <> f1(rand, k) then out(cr, forged) else
  get answered(=k, =rand) in out(cr, stale) else
  insert answered(k, rand);
  out(cr, f2(rand, k)).`,
  "! new k: key; (! Network(k) | ! Phone(k))",
);

const PUBLIC_KEYS = `free net: channel.
type skey.
type pkey.

fun pk(skey): pkey.
fun aenc(bitstring, pkey): bitstring.
reduc forall m: bitstring, sk: skey;
  adec(aenc(m, pk(sk)), sk) = m.`;

export const DOORBELL = `(* Caller -> Bob:  {na, pk(A)}pk(B)
   Bob -> Caller:  {na, nb}pk(A) *)

${PUBLIC_KEYS}

let Bob(sk: skey, friend: pkey) =
  in(net, x: bitstring);
  new nb: bitstring;
  let (na: bitstring, =friend) = adec(x, sk) in
  out(net, aenc((na, nb), friend)).

(* On the left Bob's friend is Alice, and on the
   right it is Carol. *)
process
  new alice: skey; out(net, pk(alice));
  new bob: skey; out(net, pk(bob));
  new carol: skey; out(net, pk(carol));
  ! Bob(bob, choice[pk(alice), pk(carol)])
`;
