import { recogniseForm } from "../../engine/language/index.ts";

export interface Snippet {
  readonly prefix: string;
  readonly title: string;
  /** In Monaco's syntax: `${1:name}` is a place to fill in, and `$1` repeats it. */
  readonly body: string;
}

/** The usual primitives and shapes. Each uses only built-in types, so it is correct wherever declarations go. */
export const SNIPPETS: readonly Snippet[] = [
  { prefix: "hash", title: "A hash function", body: "fun ${1:h}(bitstring): bitstring.\n" },
  {
    prefix: "mac",
    title: "A message authentication code",
    body: "fun ${1:mac}(bitstring, ${2:bitstring}): bitstring.\n",
  },
  {
    prefix: "symmetric",
    title: "Symmetric encryption, where decryption can fail",
    body: `fun \${1:senc}(bitstring, \${2:bitstring}): bitstring.
reduc forall m: bitstring, k: $2; \${3:sdec}($1(m, k), k) = m.
`,
  },
  {
    prefix: "blockcipher",
    title: "Symmetric encryption, where decryption never fails",
    body: `fun \${1:enc}(bitstring, \${2:bitstring}): bitstring.
fun \${3:dec}(bitstring, $2): bitstring.
equation forall m: bitstring, k: $2; $3($1(m, k), k) = m.
equation forall m: bitstring, k: $2; $1($3(m, k), k) = m.
`,
  },
  {
    prefix: "asymmetric",
    title: "Randomised public-key encryption",
    body: `fun \${1:pk}(bitstring): bitstring.
fun \${2:aenc}(bitstring, bitstring, bitstring): bitstring.
reduc forall m: bitstring, r: bitstring, sk: bitstring; \${3:adec}($2(m, r, $1(sk)), sk) = m.
`,
  },
  {
    prefix: "signature",
    title: "Signatures",
    body: `fun \${1:vk}(bitstring): bitstring.
fun \${2:sign}(bitstring, bitstring): bitstring.
reduc forall m: bitstring, sk: bitstring; \${3:signed}($2(m, sk)) = m.
reduc forall m: bitstring, sk: bitstring; \${4:check}($2(m, sk), $1(sk)) = m.
`,
  },
  {
    prefix: "diffiehellman",
    title: "Diffie-Hellman on a fixed base",
    body: `const \${1:g}: bitstring.
fun \${2:exp}(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring; $2($2($1, x), y) = $2($2($1, y), x).
`,
  },
  { prefix: "xor", title: "Exclusive or, with its algebra", body: "builtin xor.\n" },
  {
    prefix: "twoparty",
    title: "Any number of identities, each with any number of sessions",
    body: "process ! new k: ${1:bitstring}; ! (${2:Reader}(k) | ${3:Tag}(k))\n",
  },
];

/** Whole protocols, for an empty editor. */
export const OPENINGS: readonly Snippet[] = [
  {
    prefix: "shortform",
    title: "A protocol as on a blackboard",
    body: '${1:Tag}, ${2:Reader} share k\n$2 -> $1: nr\n$1 -> $2: nt, h(nr, nt, k)\n$2 -> $1: "ok"\n',
  },
  {
    prefix: "anb",
    title: "A protocol in OFMC's AnB",
    body: `Protocol: \${1:Name}
Types: Agent A, B; Number NA; Function sk
Knowledge: A: A, B, sk(A, B); B: A, B, sk(A, B)
Actions:
A -> B: {|NA|}sk(A, B)
Goals:
NA secret between A, B
`,
  },
];

export function snippetsFor(text: string): readonly Snippet[] {
  if (recogniseForm(text) !== undefined) return [];
  return /^\s*\w*\s*$/.test(text.slice(0, 200)) ? [...OPENINGS, ...SNIPPETS] : SNIPPETS;
}
