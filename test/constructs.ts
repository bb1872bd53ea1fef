export const PRELUDE =
  "free c: channel. free d: channel [private]. free a, b: bitstring. free s, k: bitstring [private]. " +
  "fun h(bitstring): bitstring. fun enc(bitstring, bitstring): bitstring. " +
  "reduc forall m: bitstring, y: bitstring; dec(enc(m, y), y) = m. " +
  "event A(bitstring). event B(bitstring). event C(bitstring). event N(nat). table T(bitstring).\n";

const SECRET = "query attacker(s).";
const X = "x: bitstring";
const LIST = `fun cons(bitstring, bitstring): bitstring [data]. pred mem(bitstring, bitstring).
  clauses forall x, l: bitstring; mem(x, cons(x, l)); forall x, y, l: bitstring; mem(x, l) -> mem(x, cons(y, l)).`;
const CATCH = `const none: bitstring. fun caught(bitstring): bitstring
  reduc forall x: bitstring; caught(x) = x otherwise caught(fail) = none.`;
const COUNTER = (step: string) => `process out(d, 0) | ! (in(d, i: nat); event N(i); ${step})`;
const VOTER = (barrier: string) =>
  `let V(id: bitstring, v: bitstring) = out(c, id); ${barrier} out(c, v). process V(a, choice[a, b]) | V(b, choice[b, a])`;

/**
 * Small models of each construct, most with a flawed twin: a title, the verdicts, and the text after the prelude.
 * "unproved" allows an attack or no verdict. ProVerif 2.05 contradicts none of them.
 */
export const CONSTRUCTS = {
  numbers: [
    [
      "bounds that exclude each other",
      "proved",
      `${SECRET} process in(c, (i: nat, j: nat)); if i < j then if j <= i then out(c, s)`,
    ],
    [
      "bounds that meet",
      "attack",
      `${SECRET} process in(c, (i: nat, j: nat)); if i <= j then if j <= i then if i > 2 then out(c, s)`,
    ],
    ["no room between", "proved", `${SECRET} process in(c, i: nat); if i > 1 && i < 3 && i <> 2 then out(c, s)`],
    ["room between", "attack", `${SECRET} process in(c, i: nat); if i > 1 && i < 4 && i <> 2 then out(c, s)`],
    ["a difference below zero fails", "proved", `${SECRET} process let i = 2 - 3 in out(c, s)`],
    [
      "a comparison with no number fails",
      "attack",
      `${SECRET} process in(c, i: nat); let t = (i >= 0) in 0 else out(c, s)`,
    ],
    [
      "typed inputs are numbers",
      "proved",
      `set ignoreTypes = false. ${SECRET} process in(c, i: nat); if is_nat(i) then 0 else out(c, s)`,
    ],
    ["a pattern", "attack", `${SECRET} process in(c, (i: nat) + 2); if i = 1 then out(c, s)`],
    [
      "a bound in a query",
      "proved attack",
      "query i: nat; event(N(i)) ==> i < 5; event(N(i)) ==> i < 4. process in(c, i: nat); if i + 1 <= 5 then event N(i)",
    ],
    ["a hidden comparison", "unproved", "process in(c, i: nat); if i < choice[1, 2] then out(c, a)"],
  ],
  predicates: [
    [
      "a destructor in a clause",
      "attack proved",
      `pred p(bitstring). clauses forall x: bitstring; dec(x, k) = a -> p(x). query event(A(enc(a, k))); event(A(enc(b, k))).
      process out(c, (enc(a, k), enc(b, k))); in(c, ${X}); if p(x) then event A(x)`,
    ],
    [
      "not a member",
      "proved",
      `${LIST} ${SECRET} process in(c, ${X}); if mem(x, cons(k, cons(h(k), a))) then out(c, s)`,
    ],
    ["a member", "attack", `${LIST} ${SECRET} process in(c, ${X}); if mem(x, cons(k, cons(b, a))) then out(c, s)`],
    [
      "a list of the attacker's",
      "proved",
      `${LIST} ${SECRET} process in(c, l: bitstring); if mem(a, l) then out(c, h(s))`,
    ],
    ["the else", "attack", `${LIST} ${SECRET} process if mem(a, cons(b, b)) then 0 else out(c, s)`],
    [
      "suchthat takes any solution",
      "attack",
      `${LIST} ${SECRET} process let ${X} suchthat mem(x, cons(a, cons(s, a))) in out(c, x)`,
    ],
    [
      "suchthat takes no other value",
      "proved",
      `${LIST} ${SECRET} process let ${X} suchthat mem(x, cons(a, s)) in out(c, x)`,
    ],
    [
      "otherwise in a clause",
      "proved attack",
      `fun same(bitstring, bitstring): bool reduc forall ${X}; same(x, x) = true otherwise forall x, y: bitstring; same(x, y) = false.
      pred p(bitstring). clauses forall ${X}; same(x, a) = false -> p(x).
      query event(A(a)); event(A(b)). process in(c, ${X}); if p(x) then event A(x)`,
    ],
    [
      "a rule that fails, before otherwise",
      "proved attack attack",
      `const z: bitstring. fun g(bitstring): bitstring reduc g(z) = fail otherwise forall ${X}; g(x) = x. pred p(bitstring).
      clauses forall ${X}; g(x) = x -> p(x).
      query event(A(z)); event(A(b)); event(B(z)). process in(c, ${X}); if p(x) then event A(x) else event B(x)`,
    ],
    [
      "a difference in a clause",
      "attack proved",
      `pred p(nat). clauses forall i: nat; i - 1 = 2 -> p(i).
      query event(N(3)); event(N(2)). process in(c, i: nat); if p(i) then event N(i)`,
    ],
    [
      "as the only premise",
      "proved attack proved",
      `pred p(bitstring). clauses p(a); p(b). query ${X}; p(x) ==> x = a || x = b; p(x) ==> x = a; p(h(x)). process 0`,
    ],
    [
      "as a premise that gives a variable its value",
      "proved attack",
      `pred p(bitstring, bitstring). clauses p(a, b).
      query x, y: bitstring; event(A(x)) && p(x, y) ==> y = b; event(A(x)) && p(x, y) ==> y = a. process in(c, ${X}); event A(x)`,
    ],
    ["in an assumption", "proved", `pred p(bitstring). clauses p(a). not p(b). ${SECRET} process 0`],
    [
      "a blocking one in a query",
      "proved",
      `pred p(bitstring) [block]. query ${X}; event(A(x)) ==> p(x). process in(c, ${X}); if p(x) then event A(x)`,
    ],
  ],
  fail: [
    ["a destructor catches it", "attack", `${CATCH} ${SECRET} process if caught(dec(a, k)) = none then out(c, s)`],
    ["and only it", "proved", `${CATCH} ${SECRET} process if caught(dec(enc(a, k), k)) = none then out(c, s)`],
    [
      "the attacker can fail too",
      "attack",
      `const t: bitstring [private]. fun g(bitstring): bitstring reduc g(fail) = t. query attacker(t). process 0`,
    ],
    [
      "a rule that fails stops the others",
      "proved",
      `const t: bitstring. fun g(bitstring): bitstring reduc g(t) = fail otherwise forall ${X}; g(x) = x. ${SECRET} process let y = g(t) in out(c, s)`,
    ],
    ["a letfun", "attack", `letfun f(${X} or fail) = let y = x in a else s. ${SECRET} process out(c, f(dec(a, k)))`],
    ["a letfun without it", "proved", `letfun f(${X}) = let y = x in a else s. ${SECRET} process out(c, f(dec(a, k)))`],
    ["a macro", "attack", `let P(${X} or fail) = let y = x in 0 else out(c, s). ${SECRET} process P(dec(a, k))`],
  ],
  "steps in terms": [
    [
      "an event comes first",
      "proved",
      `letfun f(${X}) = event B(x); x. query ${X}; event(A(x)) ==> event(B(x)). process in(c, ${X}); event A(f(x))`,
    ],
    [
      "only on its branch",
      "attack",
      `letfun f(${X}) = if x = a then (event B(x); x) else x. query ${X}; event(A(x)) ==> event(B(x)). process in(c, ${X}); event A(f(x))`,
    ],
    ["a lookup", "attack", `${SECRET} process insert T(s); out(c, get T(x) in x else a)`],
    ["a lookup that fails takes the else", "attack", `${SECRET} process let y = (get T(x) in x) in 0 else out(c, s)`],
    ["after an argument that fails", "attack", `query event(A(a)). process out(c, (dec(a, a), (event A(a); a)))`],
    [
      "after an argument of a macro that fails",
      "attack",
      `let P(x, y: bitstring) = 0. query event(A(a)). process P(dec(a, a), (event A(a); a))`,
    ],
    [
      "not in a letfun whose argument fails",
      "proved",
      `letfun f(${X}) = event A(a); a. query event(A(a)). process out(c, f(dec(a, a)))`,
    ],
    [
      "in an operand that does not decide",
      "attack attack",
      `query event(A(a)); event(B(a)). process (if a = b && (event A(a); true) then 0) | if a = a || (event B(a); true) then 0`,
    ],
    [
      "in order, where a later argument may fail",
      "proved",
      `fun g(bitstring, bitstring): bitstring reduc forall x: bitstring, y: bitstring or fail; g(x, y) = x.
      query event(A(a)) ==> event(B(a)). process out(c, g((event B(a); a), (event A(a); a)))`,
    ],
    [
      "in a pattern, after the value and though the match fails",
      "attack proved",
      `query event(A(a)); event(A(a)) ==> event(B(a)). process let (=a, =(event A(a); a)) = (event B(a); (b, a)) in 0`,
    ],
    [
      "in the pattern of an input, once a message has come",
      "proved attack",
      `query event(A(a)); event(B(a)). process (in(d, =(event A(a); a))) | in(c, =(event B(a); a))`,
    ],
    [
      "in the pattern of a lookup",
      "attack proved",
      `query event(A(a)); event(B(a)). process insert T(b); get T(=(event A(a); a)) in event B(a)`,
    ],
    ["an insert", "proved attack", `query table(T(b)); table(T(a)). process out(c, (insert T(a); b))`],
  ],
  def: [
    [
      "each expansion has its own names",
      "proved attack",
      `def Box(f, g) { fun box(bitstring): bitstring. letfun f(${X}) = box(x). reduc forall ${X}; g(box(x)) = x [private]. }
      expand Box(f1, g1). expand Box(f2, g2). ${SECRET} query attacker(k).
      process out(c, f1(s)); out(c, f2(k)); in(c, y: bitstring); out(c, g2(y))`,
    ],
  ],
  restrictions: [
    [
      "about a phase that the run never reaches",
      "unproved",
      `restriction attacker(k) phase 1 ==> false. query event(A(a)). process out(c, k); in(c, =k); event A(a); phase 1; 0`,
    ],
    [
      "one value only",
      "proved",
      `restriction x, y: bitstring; event(A(x)) && event(A(y)) ==> x = y. ${SECRET} process event A(a); in(c, ${X}); event A(x); if x = b then out(c, s)`,
    ],
    [
      "an attack within it",
      "attack",
      `restriction x, y: bitstring; event(A(x)) && event(A(y)) ==> x = y. ${SECRET} process in(c, ${X}); event A(x); if x = b then out(c, s)`,
    ],
    [
      "either case",
      "attack",
      `restriction ${X}; event(A(x)) ==> x = a || x = b. ${SECRET} process in(c, ${X}); event A(x); if x = b then out(c, s)`,
    ],
    [
      "an event that never comes",
      "unproved",
      `restriction ${X}; event(A(x)) ==> event(B(x)). query ${X}; event(A(x)) ==> event(C(x)). process (event B(a)) | event A(a)`,
    ],
    [
      "an earlier event",
      "proved",
      `restriction ${X}; event(A(x)) ==> event(B(x)). query ${X}; event(A(x)) ==> event(B(x)). process (event B(a)) | event A(a)`,
    ],
    [
      "a subterm",
      "proved",
      `restriction ${X}; event(A(x)) && subterm(a, x) ==> false. ${SECRET} process in(c, ${X}); event A(x); if x = h(a) then out(c, s)`,
    ],
  ],
  lemmas: [
    ["what is public is not before itself", "attack", "query attacker(a) [induction]. process 0"],
    [
      "a false one is not used",
      "attack attack",
      `lemma ${X}; event(A(x)) ==> x = a. ${SECRET} process in(c, ${X}); event A(x); if x = b then out(c, s)`,
    ],
    [
      "nor does it prove itself",
      "attack",
      `lemma ${X}; event(A(x)) ==> x = a [induction]. process in(c, ${X}); event A(x)`,
    ],
    ["induction", "proved", `query i: nat; event(N(i)) ==> is_nat(i) [induction]. ${COUNTER("out(d, i + 1)")}`],
    [
      "induction on a false claim",
      "attack",
      `query i: nat; event(N(i)) ==> i <= 1 [induction]. ${COUNTER("out(d, i + 1)")}`,
    ],
    [
      "a false one spoils its group",
      "unproved attack",
      `query ${X}; event(B(x)) ==> x = a; event(A(x)) ==> x = a [induction]. process in(c, ${X}); event A(x); event B(x)`,
    ],
    [
      "knowledge is not before itself",
      "attack",
      `query attacker(s) ==> event(A(a)) [induction]. process out(c, s); phase 1; 0`,
    ],
    [
      "an earlier row is the same row",
      "attack",
      `query table(T(a)) ==> event(A(a)) [induction]. process insert T(a); phase 1; out(c, a)`,
    ],
  ],
  time: [
    [
      "before one premise",
      "proved attack",
      `query i, j, l: time; event(A(a))@i && event(C(a))@l ==> event(B(a))@j && j < l; event(A(a))@i && event(C(a))@l ==> event(B(a))@j && j < i.
      process (event A(a)) | (event B(a); event C(a))`,
    ],
    [
      "not before itself",
      "attack proved",
      "query i, j: time; event(A(a))@i ==> event(A(a))@j && j < i; event(A(a))@i ==> event(A(a))@j && j <= i. process event A(a)",
    ],
    [
      "once only",
      "proved attack",
      `query ${X}, i, j: time; event(A(x))@i && event(A(x))@j ==> i = j; event(B(x))@i && event(B(x))@j ==> i = j. process ! new n: bitstring; event A(n); event B(a)`,
    ],
    [
      "two of the conclusion",
      "proved attack",
      "query i, j: time; event(C(a)) ==> event(A(a))@i && event(B(a))@j && i < j; event(C(a)) ==> event(A(a))@i && event(B(a))@j && j < i. process event A(a); event B(a); event C(a)",
    ],
    [
      "nested, out of order",
      "attack",
      `query ${X}; inj-event(C(x)) ==> (inj-event(A(x)) ==> inj-event(B(x))). process ! new n: bitstring; event A(n); event B(n); event C(n)`,
    ],
  ],
  "other queries": [
    [
      "a secret that a letfun passes on under its name",
      "proved",
      `letfun f(n: bitstring) = h(n). query secret n. process new n: bitstring; out(c, if a = a then f(n))`,
    ],
    [
      "a type after a choice pattern",
      "proved",
      `set allowDiffPatterns = true. process in(c, choice[x, y]: channel); out(c, choice[x, y])`,
    ],
    ["an assumption with choice", "proved", `not attacker(choice[s, k]). process out(c, choice[h(s), h(k)])`],
    ["an annotation for CryptoVerif", "attack", `${SECRET} process Role [k > file] { out(c, a) }; out(c, s)`],
    [
      "a comparison in a premise",
      "proved",
      `query ${X}; event(A(x)) && x = a ==> event(B(a)). process in(c, ${X}); event B(x); event A(x)`,
    ],
    [
      "what the attacker knew",
      "proved attack",
      `query ${X}; event(A(x)) ==> attacker(h(x)); event(B(x)) ==> attacker(x). process in(c, ${X}); event A(x); event B(k)`,
    ],
    [
      "the same copy",
      "proved attack",
      "event E(bitstring, bitstring). event F(bitstring, bitstring). query i: sid; event(F(new m[!1 = i], new n[!1 = i])); event(E(new m[!1 = i], new n[!1 = i])). process ! new m: bitstring; new n: bitstring; event E(m, n); event F(m, m)",
    ],
    [
      "public_vars",
      "proved attack",
      `${SECRET} query attacker(s) public_vars n. process new n: bitstring; out(c, enc(s, n))`,
    ],
    ["real_or_random", "proved", "query secret n [real_or_random]. process ! new n: bitstring; out(c, enc(n, k))"],
    ["a hash gives it away", "attack", "query secret n [real_or_random]. process new n: bitstring; out(c, h(n))"],
    ["noninterf", "proved", "noninterf s. process ! new r: bitstring; out(c, enc((r, s), k))"],
    ["a guess can be checked", "attack", "noninterf s. process out(c, h(s))"],
    [
      "even by a passive attacker",
      "unproved",
      "set attacker = passive. noninterf s. process out(c, h(s)) | in(c, x: bitstring)",
    ],
    ["among three values", "attack", "noninterf s among (k, h(k), a). process out(c, s)"],
    [
      "keyCompromise",
      "proved",
      "set keyCompromise = approx. query attacker(new n). process ! new n: bitstring; new m: bitstring; out(c, enc(n, m))",
    ],
    [
      "a session that leaks a shared key",
      "attack",
      "set keyCompromise = strict. query attacker(new n). process ! new n: bitstring; out(c, (enc(k, n), enc(n, k)))",
    ],
  ],
  sync: [
    ["waits for all", "proved", `${SECRET} process (sync 1; out(c, s)) | (in(c, =k); sync 1)`],
    ["and then goes on", "attack", `${SECRET} process (sync 1; out(c, s)) | (in(c, =a); sync 1)`],
    [
      "one tag in two branches",
      "attack",
      `${SECRET} process (sync 1; out(c, s)) | (in(c, ${X}); if x = k then sync 1 [t] else sync 1 [t])`,
    ],
    ["votes are swapped", "proved", VOTER("sync 1;")],
    ["not without it", "attack", VOTER("")],
    ["nor if they differ", "attack", VOTER("sync 1;").replace("choice[b, a]", "b")],
  ],
};
