import { ENCRYPTION, model } from "./models.ts";

/** The models of the first lessons as the first release set them. Students' drafts and links still hold them. */

export const BADGE = model(
  `Door -> Badge:  nd
Badge -> Door:  {nd, nb}k
Door -> Badge:  open`,
  `const open: bitstring.

${ENCRYPTION}

let Door(k: key) =
  new nd: bitstring;
  out(ci, nd);
  in(ci, answer: bitstring);
  (* =nd: the pair must begin with nd. *)
  let (=nd, n: bitstring) = sdec(answer, k) in
  out(ci, open).

let Badge(k: key) =
  in(cr, challenge: bitstring);
  new nb: bitstring;
  out(cr, senc((challenge, nb), k)).`,
  "! new k: key; (! Door(k) | ! Badge(k))",
);

export const CAR_KEY = model(
  `Fob -> Car:  {n}k
Car -> Fob:  unlocked`,
  `const unlocked: bitstring.

${ENCRYPTION}

let Fob(k: key) =
  new n: bitstring;
  out(ci, senc(n, k)).

let Car(k: key) =
  in(cr, x: bitstring);
  let n = sdec(x, k) in
  out(cr, unlocked).`,
  "! new k: key; (! Fob(k) | ! Car(k))",
);

export const TRAVEL_CARD = model(
  `Gate -> Card:  ng
Card -> Gate:  mac(ng, k)
Gate -> Card:  pass`,
  `const pass: bitstring.

(* Nobody can make or undo a MAC without its key. *)
fun mac(bitstring, key): bitstring.

let Gate(k: key) =
  new ng: bitstring;
  out(ci, ng);
  in(ci, answer: bitstring);
  if answer = mac(ng, k) then
  out(ci, pass).

let Card(k: key) =
  in(cr, challenge: bitstring);
  out(cr, mac(challenge, k)).`,
  "! new k: key; (! Gate(k) | ! Card(k))",
);
