/** What a new model starts from: the smallest protocol that already runs. */
export const BLANK_MODEL = `(* A new protocol. Put your own messages in place of these. *)

type key.
free ct, cr: channel.
const ok: bitstring.

fun mac(bitstring, key): bitstring.

let Reader(k: key) =
  new challenge: bitstring;
  out(cr, challenge);
  in(cr, (n: bitstring, answer: bitstring));
  if answer = mac((challenge, n), k) then
  out(cr, ok).

let Tag(k: key) =
  in(ct, x: bitstring);
  new nonce: bitstring;
  out(ct, (nonce, mac((x, nonce), k))).

(* Any number of identities k, each with any number of sessions. *)
process ! new k: key; ! (Reader(k) | Tag(k))
`;
