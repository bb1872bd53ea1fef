import type { Lesson } from "./lessons.ts";

const MASKED_NAME = `(* Reader -> Book:  nr
   Book -> Reader:  nb, name xor f(nr, k)
   Reader -> Book:  lent *)

free cr, cb: channel.
const lent: bitstring.
builtin xor.

(* A keyed hash. *)
type key.
fun f(bitstring, key): bitstring.

let Reader(name: bitstring, k: key) =
  new nr: bitstring;
  out(cr, nr);
  in(cr, (nb: bitstring, masked: bitstring));
  if xor(masked, f(nr, k)) = name then
  out(cr, lent).

let Book(name: bitstring, k: key) =
  in(cb, nr: bitstring);
  new nb: bitstring;
  out(cb, (nb, xor(name, f(nr, k)))).

process
  ! new name: bitstring; new k: key;
  (! Reader(name, k) | ! Book(name, k))
`;

const SHARES = `(* Reader -> Passport:  g^r
   Passport -> Reader:  g^p, mac(g^(r p), k) *)

free c: channel.
free k: bitstring [private].
fun mac(bitstring, bitstring): bitstring.

(* Exponents commute, whatever the base. *)
const g: bitstring.
fun exp(bitstring, bitstring): bitstring.
equation forall b: bitstring,
                x: bitstring, y: bitstring;
  exp(exp(b, x), y) = exp(exp(b, y), x).

(* The share that the reader accepts is one that a
   passport has sent. *)
event sent(bitstring).
event accepted(bitstring).
query share: bitstring;
  event(accepted(share)) ==> event(sent(share)).

let Reader =
  new r: bitstring;
  out(c, exp(g, r));
  in(c, (share: bitstring, token: bitstring));
  if token = mac(exp(share, r), k) then
  event accepted(share).

let Passport =
  in(c, share: bitstring);
  new p: bitstring;
  event sent(exp(g, p));
  out(c, (exp(g, p), mac(exp(share, p), k))).

process ! Reader | ! Passport
`;

const CHAIN = `(* Reader -> Tag:  any message
   Tag -> Reader:  show(s)
   After "next", the tag replaces s by step(s). *)

free ct: channel.
const next: bitstring.

(* Two unrelated hash functions. *)
fun show(bitstring): bitstring.
fun step(bitstring): bitstring.

(* The memory is a private channel that holds one
   message: a cell. *)
let Tag(memory: channel) =
  in(ct, command: bitstring);
  in(memory, s: bitstring);
  out(ct, show(s));
  if command = next then out(memory, step(s))
  else out(memory, s).

process
  ! new seed: bitstring; new memory: channel;
  (out(memory, seed) | ! Tag(memory))
`;

const KEY_UPDATE = `(* Reader -> Tag:  r1
   Tag -> Reader:  r2, h(r1, r2, k)
   Reader -> Tag:  ok, h(h(r1, r2, k), k, r1)
   Each side then replaces k by next(k). *)

free cr, ct: channel.
const ok, refused: bitstring.

type key.
fun h(bitstring): bitstring.
fun next(key): key.

(* A table cannot lose a row, so a replaced key is
   noted in another. *)
table keys(key).
table replaced(key).

let Reader =
  new r1: bitstring;
  out(cr, r1);
  in(cr, (r2: bitstring, answer: bitstring));
  get keys(k) suchthat answer = h((r1, r2, k)) in
  get replaced(=k) in out(cr, refused) else
  insert replaced(k);
  insert keys(next(k));
  out(cr, (ok, h((answer, k, r1)))).

let Tag(memory: channel) =
  in(ct, r1: bitstring);
  in(memory, k: key);
  new r2: bitstring;
  let answer = h((r1, r2, k)) in
  out(ct, (r2, answer));
  in(ct, receipt: bitstring);
  if receipt = (ok, h((answer, k, r1)))
  then out(memory, next(k))
  else out(memory, k).

process
  ! Reader |
  ! new k: key; new memory: channel;
    insert keys(k);
    (out(memory, k) | ! Tag(memory))
`;

/** The lessons on xor, exponents and state. */
export const THEORY_LESSONS: readonly Required<Lesson>[] = [
  {
    id: "masks",
    title: "Masking with xor",
    summary: "A mask that comes twice cancels itself.",
    model: MASKED_NAME,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "This library book hides its name under a mask, and sends a new nonce each time. In Play, show that two " +
          "sessions are the same book.",
        hints: ["What does the mask depend on?", "Start Book A twice, and send both the same message, such as lent."],
        moral: "A nonce beside the mask changes nothing. It has to be in it.",
      },
      {
        goal: "repair",
        statement: "Make the mask new each time, and get unlinkability proved.",
        hints: ["Write f((nr, nb), k) in both roles."],
        moral: "That is the first half of Molnar and Wagner's protocol, which is among the examples.",
      },
    ],
  },
  {
    id: "exponents",
    title: "Raising both shares",
    summary: "A proof knows only the algebra that you wrote down.",
    model: SHARES,
    view: "play",
    exercises: [
      {
        goal: "break",
        statement:
          "As in PACE, the MAC covers the Diffie-Hellman key but not the shares. With g in place of the base b in " +
          "the equation, the query is proved. As it stands, it is false. In Play, get the reader to accept a share " +
          "that no passport sent.",
        hints: [
          "Both keys stay equal if both shares are raised to one power, such as your constant a1.",
          "Send exp(w1, a1) to the passport, and (exp(part1of2(w2), a1), part2of2(w2)) to the reader.",
        ],
        moral:
          "The weaker equation hid this run. PACE has it too: compare “PACE with tags”, “PACE, with exponents that " +
          "commute” and “PACE, with all shares in the MACs” among the examples.",
      },
    ],
  },
  {
    id: "hash-chain",
    title: "A tag with memory",
    summary: "No random numbers, as long as no state comes twice.",
    model: CHAIN,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "This tag shows a hash of its state, and moves on when the reader says so. In Play, show that two " +
          "sessions are the same tag. The chart shows what its memory holds.",
        hints: ["Who decides whether the state changes?", "Start Tag A and send it a1. Then do so again."],
        moral: "The attacker is a reader too, and will not ask the tag to move on.",
      },
      {
        goal: "repair",
        statement: "Get unlinkability proved, without a nonce.",
        hints: ["Write step(s) in the else branch too."],
        moral:
          "That is the hash chain of Ohkubo, Suzuki and Kinoshita. Its reader pays for it, by searching every chain.",
      },
    ],
  },
  {
    id: "desynchronisation",
    title: "Out of step",
    summary: "Two sides update a key, and a message is lost.",
    model: KEY_UPDATE,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "In LAK the tag and the reader change their key after each session. Every message looks like noise. In " +
          "Play, show that two sessions are the same tag.",
        hints: [
          "The reader changes its key first. What if the tag never learns of it?",
          "Let a reader accept Tag A, but send the tag a1 as its receipt. Then let a second reader question Tag A.",
        ],
        moral:
          "The reader refuses a genuine answer, which never happens to a tag that runs once. You have marked the tag for good.",
      },
    ],
  },
];
