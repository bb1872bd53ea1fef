import { describe, expect, test } from "vitest";
import { example } from "../../../../test/models.ts";
import { verifyModel } from "../../index.ts";

const PRELUDE = `
  free c, ct, cr: channel.
  free wire, back: channel [private].
  const ok, ko: bitstring.
  fun h(bitstring, bitstring): bitstring.
  fun enc(bitstring, bitstring): bitstring.
  reduc forall x: bitstring, y: bitstring; dec(enc(x, y), y) = x.
  fun wrap(bitstring, bitstring): bitstring.
  fun unwrap(bitstring, bitstring): bitstring.
  equation forall x: bitstring, y: bitstring; unwrap(wrap(x, y), y) = x.
  fun pk(bitstring): bitstring.
  fun aenc(bitstring, bitstring, bitstring): bitstring.
  reduc forall x: bitstring, r: bitstring, y: bitstring; adec(aenc(x, r, pk(y)), y) = x.
  table keys(bitstring).
  table seen(bitstring).
  table pairs(bitstring, bitstring).
`;

/** For each property, its route, or why there is none. In the text, `x:` is short for `x: bitstring`. */
function routes(process, options) {
  const text = `${PRELUDE} process ${process.replace(/(\w):(?! ?\w+[;,)])/g, "$1: bitstring")}`;
  const { properties, diagnostics } = verifyModel(text, options, { run: "proof", ticks: 500 });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return properties.map(({ route, verdict, reasons }) => route ?? (verdict === "attack" ? "no" : causeOf(reasons)));
}

function causeOf(reasons) {
  expect(reasons.filter(({ kind }) => kind === "crashed" || kind === "stopped")).toEqual([]);
  return reasons[0].cause === "enrolment" ? "enrolment" : "no";
}

const BEACON = "new n:; out(ct, (n, h(n, k)))";
const HEARS = "in(cr, (n:, y:));";
const ANSWERS = "in(ct, nr:); new nt:; out(ct, (nt, h((nr, nt), k)))";
const ASKS = "new nr:; out(cr, nr); in(cr, (nt:, y:));";
const FINDS = "get keys(k) suchthat y = h((nr, nt), k) in";
const VERDICT = "out(cr, ok) else out(cr, ko)";
const withDatabase = (reader, tag) => `(! ${reader}) | ! new k:; insert keys(k); ! ${tag}`;
/** A published constant takes a protocol out of the paper's class. */
const withSetUp = (...roles) => `out(c, ok); ! new k:; (${roles.map((role) => `(! ${role})`).join(" | ")})`;

describe("a reader with a database", () => {
  const mutual = `${ANSWERS}; in(ct, z:); if z = h((nt, nr, ok), k) then out(ct, ok) else out(ct, ko)`;
  test.each([
    ["that accepts replays", withDatabase(`${HEARS} get keys(k) suchthat y = h(n, k) in ${VERDICT}`, BEACON)],
    [
      "that answers under the key",
      withDatabase(`${ASKS} ${FINDS} out(cr, h((nt, nr, ok), k)) else out(cr, ko)`, mutual),
    ],
    ["that picks a row and then tests", withDatabase(`${HEARS} get keys(k) in if y = h(n, k) then ${VERDICT}`, BEACON)],
    [
      "that picks a row before it speaks",
      withDatabase(
        "get keys(k) in in(cr, x:); new m:; out(cr, enc((x, m), k)); in(cr, y:); if y = enc((m, x, ok), k) then out(cr, ok)",
        "new n:; out(ct, n); in(ct, x:); let (=n, m:) = dec(x, k) in out(ct, enc((m, n, ok), k))",
      ),
    ],
    [
      "that decrypts in its condition",
      withDatabase(
        `new nr:; out(cr, nr); in(cr, x:); get keys(k) suchthat (let (=nr, m:) = unwrap(x, k) in true else false) in ${VERDICT}`,
        "in(ct, x:); new n:; out(ct, wrap((x, n), k))",
      ),
    ],
    [
      "that remembers what it has seen",
      withDatabase(
        `${HEARS} get keys(k) suchthat y = h(n, k) in get seen(=n) in out(cr, ko) else insert seen(n); out(cr, ok)`,
        BEACON,
      ),
    ],
    [
      "that is told the row under its public key",
      `new s:; out(c, pk(s)); ((! in(cr, x:); let (who:, n:, y:) = adec(x, s) in get pairs(=who, k) in if y = h(n, k) then ${VERDICT})
       | ! new who:; new k:; insert pairs(who, k); ! new n:; new r:; out(ct, aenc((who, n, h(n, k)), r, pk(s))))`,
    ],
    [
      "behind a wire that returns the key",
      `(! in(wire, (n:, y:)); get keys(k) suchthat y = h(n, k) in out(back, (n, k))) |
       ${withDatabase(`${HEARS} out(wire, (n, y)); in(back, (=n, k:)); new m:; out(cr, (m, enc((m, n), k)))`, BEACON)}`,
    ],
    [
      "that learns its rows over a wire",
      `(! in(wire, (who:, k:)); insert pairs(who, k)) | (! ${ASKS} get pairs(who, k) suchthat y = h((nr, nt), k) in ${VERDICT})
       | ! new who:; new k:; out(wire, (who, k)); ! ${ANSWERS}`,
    ],
    [
      "of each group",
      `! new g:; out(c, pk(g)); ((! ${HEARS} get pairs(=g, k) suchthat y = h(n, k) in ${VERDICT})
       | ! new k:; insert pairs(g, k); ! ${BEACON})`,
    ],
    [
      "of two kinds of tag, and of the attacker's",
      `(! in(c, x:); insert keys(x)) | (! new k:; insert keys(k); ! ${ANSWERS}) |
       ${withDatabase(`in(cr, (nr:, nt:, y:)); ${FINDS} ${VERDICT}`, ANSWERS)}`,
    ],
  ])("%s", (_, process) => {
    expect(routes(process)).toEqual(["database"]);
    expect(routes(process, { attacker: "sessions" })).toEqual(["database"]);
  });

  test.each([
    ["names the tag", withDatabase(`${ASKS} ${FINDS} out(cr, h(ok, k))`, ANSWERS)],
    [
      "serves a key once",
      withDatabase(`${ASKS} ${FINDS} get seen(=k) in out(cr, ko) else insert seen(k); out(cr, ok)`, ANSWERS),
    ],
    [
      "accepts halves of two runs",
      withDatabase(
        `in(cr, (n:, y:, m:, z:)); get keys(k) suchthat y = h((n, ok), k) && z = h((m, ko), k) in ${VERDICT}`,
        "new n:; out(ct, (n, h((n, ok), k), n, h((n, ko), k)))",
      ),
    ],
    [
      "tests two messages against one row",
      withDatabase(
        `get keys(k) in ${HEARS} if y = h(n, k) then in(cr, (m:, z:)); if z = h(m, k) then ${VERDICT}`,
        BEACON,
      ),
    ],
    [
      "compares two rows",
      withDatabase(
        `${HEARS} get keys(k) suchthat y = h(n, k) in in(cr, (m:, z:)); get keys(k2) suchthat z = h(m, k2) in if k = k2 then ${VERDICT}`,
        BEACON,
      ),
    ],
    [
      "looks for another identity than the one it hears",
      withDatabase(`${HEARS} get keys(k) suchthat y = h(n, k) in get keys(k2) suchthat k2 <> k in out(cr, k2)`, BEACON),
    ],
    ["shows a row", withDatabase("get keys(k) in out(cr, k)", BEACON)],
  ])("is not proved if it %s", (_, process) => {
    expect(routes(process)).toEqual(["no"]);
  });
});

test.each([
  ["h((nr, nt), k)", ["database", "hidden names"]],
  ["h(nr, k)", [undefined, "hidden names"]],
  ["h((nr, nt), ok)", [undefined, undefined]],
])("a reader finds a name that is masked with %s", (mask, expected) => {
  const text = `builtin xor. ${PRELUDE} process
    (! new nr: bitstring; out(cr, nr); in(cr, (nt: bitstring, y: bitstring));
       get pairs(id, k) suchthat y = xor(id, ${mask}) in ${VERDICT})
    | ! new id: bitstring; new k: bitstring; insert pairs(id, k);
      ! in(ct, nr: bitstring); new nt: bitstring; out(ct, (nt, xor(id, ${mask})))`;
  expect(verifyModel(text, {}, { run: "proof", ticks: 2000 }).properties.map(({ route }) => route)).toEqual(expected);
});

describe("roles that share an identity", () => {
  const checks = `${ASKS} if y = h((nr, nt), k) then ${VERDICT}`;
  const served = (hears, request, expected, tag) =>
    `(! ${hears} new d: channel; out(wire, (${request}, d)); in(d, z:); out(cr, z)) | ! new k:;
     ((! in(wire, (${request.replace(/\w+/g, "$&:")}, d: channel)); if y = ${expected} then out(d, ok) else out(d, ko)) | ! ${tag})`;
  const fetching = (reader, tag) => `(! ${reader}) | ! new k:; ((! out(wire, k)) | ! ${tag})`;
  const blind = (echo) => [
    `new n:; out(cr, wrap(n, k)); in(cr, x:); let (${echo}, m:) = dec(x, k) in out(cr, ok)`,
    "in(ct, x:); new m:; out(ct, enc((unwrap(x, k), m), k))",
  ];
  const errors = (first, second) => [
    `new n:; out(ct, n); in(ct, x:); let (m:, z:) = dec(x, k) in (if m = n then out(ct, ok) else out(ct, ${first})) else out(ct, ${second})`,
    "in(cr, x:); new m:; out(cr, enc((x, m), k))",
  ];
  test.each([
    ["a challenge and its answer", withSetUp(checks, ANSWERS)],
    ["two kinds of reader", withSetUp(checks, checks.replaceAll("cr", "c"), ANSWERS)],
    ["one error for two tests", withSetUp(...errors("ko", "ko"))],
    [
      "readers that fetch their key over a wire",
      `(! in(wire, k:); ${checks}) | ! new k:; ((! out(wire, k)) | ! ${ANSWERS})`,
    ],
    ["a server for each identity", served(ASKS, "nr, nt, y", "h((nr, nt), k)", ANSWERS)],
    ["keys used on both sides before any test", withSetUp(...blind("=n"))],
    [
      "readers that fetch a key in the middle",
      fetching(`${ASKS} in(wire, k:); if y = h((nr, nt), k) then ${VERDICT}`, ANSWERS),
    ],
    ["a reader that only complains", withSetUp(`${ASKS} if y <> h((nr, nt), k) then out(cr, ko)`, ANSWERS)],
    ["a role that runs once", `! new k:; ((${checks}) | ! ${ANSWERS})`],
    ["groups", `! new g:; out(c, pk(g)); ! new k:; ((! ${checks}) | ! ${ANSWERS})`],
  ])("are proved with %s", (_, process) => {
    expect(routes(process)).toEqual(["partners"]);
    expect(routes(process, { attacker: "sessions" })).toEqual(["partners"]);
  });

  test.each([
    ["two readers accept one message", withSetUp(`${HEARS} if y = h(n, k) then ${VERDICT}`, BEACON)],
    ["two servers accept one message", served(HEARS, "n, y", "h(n, k)", BEACON)],
    [
      "readers with a fetched key accept one message",
      `(! in(wire, k:); ${HEARS} if y = h(n, k) then ${VERDICT}) | ! new k:; ((! out(wire, k)) | ! ${BEACON})`,
    ],
    ["two sessions will accept one partner", withSetUp(...blind("a:"))],
    [
      "a key fetched late serves two readers",
      fetching(`${HEARS} in(wire, k:); if y = h(n, k) then ${VERDICT}`, BEACON),
    ],
    ["the errors differ", withSetUp(...errors("ko", "(ko, ko)"))],
    ["a session tests twice", withSetUp(`${checks.replace(VERDICT, "")} ${checks}`, ANSWERS)],
    ["the threads of a session test apart", withSetUp(`(out(c, ko); ((${checks}) | ${checks}))`, ANSWERS)],
    ["a sequential role repeats itself", "! new k:; repeat out(ct, h(ok, k))"],
    ["the key leaks later", `! new k:; ((! ${BEACON}) | (phase 1; out(c, k)))`],
    [
      "a private channel joins the sessions",
      `! new k:; new d: channel; ((! out(d, k)) | ! in(d, x:); in(d, z:); out(c, ok))`,
    ],
  ])("are not proved if %s", (_, process) => {
    expect(routes(process)).toEqual(["no"]);
  });

  test.each(["channels", "sessions"])("may stand side by side under one replication, against %s", (attacker) => {
    const sideBySide = (tag) => `out(c, ok); ! new k:; ! ((${checks}) | ${tag})`;
    expect(routes(sideBySide(ANSWERS), { attacker })).toEqual(["partners"]);
    expect(routes(sideBySide("in(ct, nr:); out(ct, (nr, h((nr, nr), k)))"), { attacker })).toEqual(["no"]);
  });

  test("may be the threads of one session, unless the attacker knows sessions", () => {
    const paired = `out(c, ok); ! new k:; ! new unused:; ((${checks}) | ${ANSWERS})`;
    expect(routes(paired)).toEqual(["partners"]);
    expect(routes(paired, { attacker: "sessions" })).toEqual(["no"]);
    expect(routes(`out(c, ok); ! new k:; ! new m:; ((out(c, m); ${checks}) | (out(c, m); ${ANSWERS}))`)).toEqual([
      "no",
    ]);
  });

  test("are not proved if an identity shows that it is made", () => {
    expect(routes(`! new k:; out(c, ok); ! ${BEACON}`)).toEqual(["enrolment"]);
  });
});

describe("a test that shows nothing", () => {
  const decoy = (channel) =>
    `${HEARS} new m:; new r:; if y = h(n, k) then out(cr, (m, h((m, n), pk(k)))) else out(${channel}, (m, r))`;
  test("needs no partner", () => {
    expect(routes(withSetUp(decoy("cr"), BEACON))).toEqual(["strangers"]);
    expect(routes(withSetUp(decoy("c"), BEACON))).toEqual(["no"]);
  });

  test("may exchange two threads, unless the attacker knows them", () => {
    const [left, right] = ["out(c, ok)", "in(cr, z:); out(cr, z)"];
    const process = withSetUp(`${HEARS} if y = h(n, k) then (${left} | ${right}) else ((${right}) | ${left})`, BEACON);
    expect(routes(process)).toEqual(["strangers"]);
    expect(routes(process, { attacker: "sessions" })).toEqual(["no"]);
  });

  test("may be the same for everyone", () => {
    const reader = "in(cr, x:); let (who:, m:) = dec(x, s) in new r:; out(cr, enc((who, m, r), s))";
    const tag = (who) =>
      `new n:; out(ct, enc((id, n), s)); in(ct, y:); let (${who}, b:, d:) = dec(y, s) in out(ct, ok)`;
    const system = (who) => `new s:; ((! ${reader}) | ! new id:; ! ${tag(who)})`;
    expect(routes(system("a:"))).toEqual(["strangers", "hidden names"]);
    expect(routes(system("=id"))).toEqual(["no", "hidden names"]);
    expect(routes(system("a:"), { only: "well-authentication" })).toEqual(["no", "no"]);
  });
});

describe("a new session", () => {
  const reader = (answer) => `${ASKS} if y = h(nt, k) then new m:; ${answer}`;
  test("stands in for a reader whose answer looks like a challenge, unless the attacker knows sessions", () => {
    expect(routes(withSetUp(reader("out(cr, h(m, k))"), BEACON))).toEqual(["decoys"]);
    expect(routes(withSetUp(reader("out(cr, h(m, k))"), BEACON), { attacker: "sessions" })).toEqual(["no"]);
  });

  test.each([
    ["a constant", "out(cr, ok)"],
    ["another channel", "out(c, m)"],
    ["one nonce twice", "out(cr, m); out(cr, m)"],
    ["a later phase", "phase 1; out(cr, m)"],
  ])("cannot stand in for %s", (_, answer) => {
    expect(routes(withSetUp(reader(answer), BEACON))).toEqual(["no"]);
  });
});

describe("the two conditions, after set-up outputs,", () => {
  const sequential = (shown) =>
    example("toy-sequential.pi").replace(
      /^process/m,
      `free s: bitstring [private]. free su: channel. process ${shown}`,
    );
  const route = (text) => verifyModel(text, {}, { run: "proof", ticks: 500 }).properties[0].route;

  test("prove what needs sequential sessions", () => {
    expect(route(sequential("out(su, s);"))).toBe("set-up");
    expect(route(sequential("out(su, s);").replace(/repeat |¡/g, "! "))).toBeUndefined();
  });

  test("count what is published", () => {
    const reader = "new m:; out(cr, m); in(cr, x:); let (=m, who:, n:) = dec(x, s) in out(cr, ok)";
    const system = (shown) =>
      `new s:; out(c, ${shown}); ((! ${reader}) | ! new k:; ! in(ct, m:); new n:; out(ct, enc((m, k, n), s)))`;
    expect(routes(system("pk(s)"))).toEqual(["strangers"]);
    expect(routes(system("s"))).toEqual(["no"]);
  });
});

test("no route is tried under a restriction", () => {
  const text = `${PRELUDE} event runs. restriction event(runs) ==> false.
    process ! new k: bitstring; ! event runs; new n: bitstring; out(c, h(n, k))`;
  expect(verifyModel(text, {}, { run: "proof" }).properties[0].reasons).toMatchObject([{ cause: "restriction" }]);
});

describe("anonymity alone", () => {
  test.each([
    ["a constant cryptogram", "! new id:; new k:; ! out(ct, enc(id, k))", "hidden names"],
    ["an identity that enrols in public", "! new id:; new k:; out(c, pk(k)); ! out(ct, enc(id, k))", "hidden names"],
    ["a hashed name", "! new id:; ! new n:; out(ct, (n, h(n, id)))", "no"],
    ["a name that the attacker may try", "! new id:; ! in(ct, x:); if x = id then out(ct, ok)", "no"],
    [
      "a name that he may look up",
      "(! in(c, x:); get keys(=x) in out(c, ok)) | ! new id:; new k:; insert keys(id); ! out(ct, pk(k))",
      "no",
    ],
    ["a second name in the clear", "! new id:; new id2:; new k:; ! out(ct, (enc(id, k), id2))", "no"],
  ])("with %s", (_, process, route) => {
    expect(routes(process)[1]).toBe(route);
  });

  const lookingUp = (wrong, missing, rows = "") =>
    `new s:; out(c, pk(s)); ((! in(cr, x:); let (who:, n:, y:) = adec(x, s) in
       get pairs(=who, k) in (if y = h(n, k) then out(cr, ok) else ${wrong}) else ${missing})
     | ! new id:; new k:; insert pairs(id, k); ${rows} ! new n:; new r:; out(ct, aenc((id, n, h(n, k)), r, pk(s))))`;
  test.each([
    ["one error", lookingUp("out(cr, ko)", "out(cr, ko)"), "hidden names"],
    ["no error", lookingUp("0", "0"), "hidden names"],
    ["an error for unknown names alone", lookingUp("0", "out(cr, ko)"), "no"],
    ["an error for wrong keys alone", lookingUp("out(cr, ko)", "0"), "no"],
    ["two errors", lookingUp("out(cr, ko)", "out(cr, (ko, ko))"), "no"],
    ["a second row whose key is public", lookingUp("out(cr, ko)", "out(cr, ko)", "insert pairs(id, ok);"), "no"],
  ])("where a reader looks the name up, with %s", (_, process, route) => {
    expect(routes(process)[1]).toBe(route);
  });

  test("is not proved where a test on the row may fail, and the reader then keeps silent", () => {
    const process = lookingUp("out(cr, ko)", "out(cr, ko)").replace("if y =", "if dec(y, k) =");
    expect(routes(process.replace("n, h(n, k)), r", "n, enc(h(n, k), k)), r"))[1]).toBe("no");
  });
});
