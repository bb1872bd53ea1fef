/** Protocols for the tests of the compiler. */

export const HASH_LOCK = `Tag, Reader share k
Reader -> Tag: nr
Tag -> Reader: nt, h(nr, nt, k)
Reader -> Tag: "ok"`;

export const PASSPORT = `Passport, Reader share ke, km
request = {nr, np, kr}ke
answer = {np, nr, kp}ke
Passport -> Reader: np
Reader -> Passport: request, mac(request, km)
  Passport checks mac(request, km) else "bad MAC"
  Passport checks np else "bad nonce"
Passport -> Reader: answer, mac(answer, km)
Reader -> Passport: "ok"`;

export const DATABASE = `Tag has k
Reader looks up k
Reader -> Tag: nr
Tag -> Reader: {nr, nt}k else "error"
Reader -> Tag: {nt, nr}k
Tag -> Reader: "ok"`;

export const PUBLIC_KEYS = "A: A, B, pk, inv(pk(A)); B: B, pk, inv(pk(B))";
export const SHARED_KEY = "A: A, B, sk(A, B), h, g; B: A, B, sk(A, B), h, g";

/** The knowledge is at line 3, and the actions start at line 5. */
export function anb(knowledge: string, actions: string, goals: string): string {
  return `Protocol: Test
Types: Agent A, B, s; Number NA, NB, M, X, Y, g; Symmetric_key K; PublicKey P; Function pk, sk, pw, h; Format f
Knowledge: ${knowledge}
Actions:
${actions}
Goals:
${goals}`;
}

export const NEEDHAM_SCHROEDER = anb(
  PUBLIC_KEYS,
  "A -> B: {NA, A}pk(B)\nB -> A: {NA, NB}pk(A)\nA -> B: {NB}pk(B)",
  "B authenticates A on NA\nA authenticates B on NB\nNB secret between A, B",
);
