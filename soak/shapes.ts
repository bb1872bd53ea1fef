import type { Random } from "./random.ts";

const CARE = [1, 1, 0.95, 0.9, 0.8];

const DECLARATIONS = `free c, ct, cr: channel.
free wire, back, enrol: channel [private].
const t0, t1, t2, t3, t4, ok, ko: bitstring.
fun h(bitstring, bitstring): bitstring.
fun pk(bitstring): bitstring.
fun senc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, z: bitstring; sdec(senc(m, z), z) = m.
fun wrap(bitstring, bitstring): bitstring.
fun unwrap(bitstring, bitstring): bitstring.
equation forall m: bitstring, z: bitstring; unwrap(wrap(m, z), z) = m.
fun aenc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, z: bitstring; adec(aenc(m, pk(z)), z) = m.
table rows(bitstring, bitstring, bitstring).
table seen(bitstring).`;

/** How the reader comes by the tag's key. */
const READERS = [
  "own",
  "own",
  "own",
  "condition",
  "condition",
  "late row",
  "early row",
  "back end",
  "servers",
  "fetched",
  "fetched late",
] as const;
/** Those that have it before they send their challenge. */
const KEYED_FROM_START: readonly string[] = ["own", "early row", "fetched"];

type Reader = (typeof READERS)[number];
type Challenge = "none" | "clear" | "wrapped";
type Reply = readonly [accepted: string | undefined, refused: string | undefined];

/** Choices that are not left to chance. */
interface Design {
  readonly reader?: Reader;
  readonly challenge?: Challenge;
  readonly ignoresChallenge?: boolean;
  readonly reply?: Reply;
  /** Whether a tag and its reader are the threads of one session. */
  readonly isPaired?: boolean;
}

/** Each is linkable, for one attacker at least, and only just beyond a rule of the direct proofs. Chance seldom gives them. */
const NEAR_MISSES: readonly Design[] = [
  { reader: "own", challenge: "clear", ignoresChallenge: true, reply: ["h(r, k)", undefined] },
  { reader: "own", challenge: "clear", reply: ["ok", "ko"], isPaired: true },
  { reader: "condition", challenge: "clear", reply: ["h(t4, k)", "ko"] },
  { reader: "servers", challenge: "none", reply: ["ok", "ko"] },
];

/** What the tag sends, and how the reader tests the `y0`, `y1`, … that it receives. */
interface Credential {
  readonly parts: readonly string[];
  readonly condition: string;
  /** The tag's nonce, for a reader whose test has passed. */
  readonly nonce: string;
}

/**
 * An identification protocol outside the paper's class: with a database, a back end, set-up steps, groups, phases or
 * messages in several parts. Like the designer of two-party protocols, it now and then forgets something.
 */
export function generateShape(random: Random): string {
  return new ShapeDesigner(random, random.chance(0.3) ? random.pick(NEAR_MISSES) : {}).model();
}

/** `x:` is short for `x: bitstring`. */
export function withTypes(process: string): string {
  return process.replace(/(\w):(?=[;,)])/g, "$1: bitstring");
}

class ShapeDesigner {
  private readonly care: number;
  private readonly reader: Reader;
  private readonly challenge: Challenge;
  private readonly credential: Credential;
  private readonly reply: Reply;
  private readonly isSplit: boolean;
  private readonly channel: string;

  constructor(
    private readonly random: Random,
    private readonly design: Design,
  ) {
    this.care = random.pick(CARE);
    this.reader = design.reader ?? random.pick(READERS);
    const mayWrap = KEYED_FROM_START.includes(this.reader);
    this.challenge =
      design.challenge ??
      random.pick(["none", "none", "clear", "clear", "clear", mayWrap ? "wrapped" : "clear"] as const);
    this.credential = this.chooseCredential();
    this.reply = design.reply ?? this.chooseReply();
    this.isSplit = random.chance(0.25);
    this.channel = random.chance(0.2) ? "ct" : "cr";
  }

  model(): string {
    const { random } = this;
    const { beside, roles } = this.readers();
    const tag = `${random.chance(0.15) ? "repeat" : "!"} ${this.tag()}`;
    const mayPair = tag.startsWith("! ") && roles.at(0)?.startsWith("! ");
    const isPaired = mayPair && (this.design.isPaired ?? random.chance(0.1));
    const usesRows = beside.some((thread) => thread.includes("get rows"));
    const overWire = usesRows && random.chance(0.2);
    if (overWire) beside.push("! in(enrol, (g:, who:, key:)); insert rows(g, who, key)");
    if (usesRows && random.chance(0.15)) beside.push("! in(c, (who:, key:)); insert rows(s, who, key)");
    const enrolment = overWire ? "out(enrol, (s, id, k)); " : usesRows ? "insert rows(s, id, k); " : "";
    const announcement = random.chance(0.05) ? `out(c, ${random.pick(["t0", "pk(id)"])}); ` : "";
    if (random.chance(0.1)) roles.push(`out(c, ${random.pick(["h(t4, k)", "pk(k)", "senc(id, k)"])})`);
    if (random.chance(0.1))
      roles.push(`phase 1; out(c, ${this.careful() ? "h(t4, k)" : random.pick(["k", "id", "s"])})`);
    const identity = (threads: readonly string[]): string =>
      `! new id:; new k:; ${enrolment}${announcement}(0\n${threads.map((thread) => `    | (${thread})\n`).join("")}  )`;
    // A name above them makes the two threads one session.
    const session = this.design.isPaired ? "new both:; " : "";
    const own = isPaired
      ? [`! ${session}((${tag.slice(2)}) | (${roles[0].slice(2)}))`, ...roles.slice(1)]
      : [tag, ...roles];
    const kinds = [identity(own), ...(random.chance(0.1) ? [identity([tag])] : [])];
    const threads = [...beside, ...kinds].map((thread) => `  | (${thread})\n`).join("");
    const process = `process ${random.chance(0.2) ? "! " : ""}new s:; out(c, pk(s)); (0\n${threads})`;
    return `${DECLARATIONS}\n${withTypes(process)}\n`;
  }

  private careful(): boolean {
    return this.random.chance(this.care);
  }

  private chooseCredential(): Credential {
    const { random } = this;
    const nt = this.careful() ? "nt" : "t0";
    const nr = this.challenge !== "none" && !this.design.ignoresChallenge && this.careful() ? "nr" : "t1";
    const opened = (opening: string, yes: string): string => `(let (=t2, =${nr}, m:) = ${opening} in ${yes})`;
    const cipher = (seal: string, open: string): Credential => ({
      parts: [`${seal}((t2, ${nr}, ${nt}), k)`],
      condition: opened(`${open}(y0, k)`, "true else false"),
      nonce: opened(`${open}(y0, k)`, "m"),
    });
    const mac = (tag: string, nonce: string): string => `h((${tag}, ${nr}, ${nonce}), k)`;
    const hashed = { parts: [nt, mac("t2", nt)], condition: `y1 = ${mac("t2", "y0")}`, nonce: "y0" };
    if (!this.careful() && random.chance(0.3))
      return { ...hashed, parts: [...hashed.parts, random.pick(["id", "h(id, nt)"])] };
    const second = random.chance(0.6) ? "y0" : "y2";
    return random.pick([
      hashed,
      hashed,
      cipher("senc", "sdec"),
      cipher("wrap", "unwrap"),
      {
        parts: [...hashed.parts, nt, mac("t3", nt)],
        condition: `${hashed.condition} && y3 = ${mac("t3", second)}`,
        nonce: "y0",
      },
      {
        parts: [`aenc((id, ${nt}, ${mac("t2", nt)}), pk(s))`],
        condition: `(let (=id, m:, z:) = adec(y0, s) in z = ${mac("t2", "m")} else false)`,
        nonce: "(let (a:, m:, z:) = adec(y0, s) in m)",
      },
    ]);
  }

  private chooseReply(): Reply {
    const { random } = this;
    if (!this.careful() && random.chance(0.5))
      return [random.pick(["h(t4, k)", "pk(k)", "h(r, id)", "(r, h(r, id))"]), "ko"];
    const proof = `(r, h((t4, ${this.careful() ? "r" : "t0"}, ${this.careful() ? this.credential.nonce : "t0"}), k))`;
    return random.pick([
      ["ok", "ko"],
      ["ok", "ko"],
      ["ok", undefined],
      [undefined, undefined],
      [undefined, "ko"],
      ["r", undefined],
      ["h(r, k)", undefined],
      ["h(r, k)", "r"],
      [proof, "ko"],
      [proof, undefined],
      [proof, "(r, h(r, s))"],
    ] as const);
  }

  private tag(): string {
    const { parts } = this.credential;
    const hears = { none: "", clear: "in(ct, nr:); ", wrapped: "in(ct, x:); let nr = unwrap(x, k) in " }[
      this.challenge
    ];
    const messages = this.isSplit || parts.length === 1 ? parts : [`(${parts.join(", ")})`];
    const answers = `${hears}new nt:; ${messages.map((message) => `out(ct, ${message})`).join("; ")}`;
    if (!this.reply[0]?.includes("t4, ") || this.random.chance(0.3)) return answers;
    const check = this.reply[0].replace(/^\(r, (.*)\)$/, "$1").replace(this.credential.nonce, "nt");
    return `${answers}; in(ct, (r:, z:)); if z = ${check} then out(ct, ok)${this.random.chance(0.5) ? " else out(ct, ko)" : ""}`;
  }

  /** The threads that belong to no identity, and the roles of an identity other than its tag. */
  private readers(): { beside: string[]; roles: string[] } {
    const { random, channel, credential } = this;
    const ys = credential.parts.map((_, i) => `y${i}`);
    const typed = ys.map((y) => `${y}:`);
    const inputs = this.isSplit || ys.length === 1 ? typed : [`(${typed.join(", ")})`];
    const asks = { none: "", clear: `out(${channel}, nr); `, wrapped: `out(${channel}, wrap(nr, k)); ` }[
      this.challenge
    ];
    const hears = `new nr:; ${asks}${inputs.map((input) => `in(${channel}, ${input}); `).join("")}`;
    const row = `get rows(${this.careful() ? "=s" : "g"}, id, k)`;
    const remembered = random.chance(0.15) ? (this.careful() ? credential.nonce : "k") : undefined;
    const decides = (test: string, on: string): string => {
      const [accepts, refuses] = this.reply.map((message) => (message === undefined ? "0" : `out(${on}, ${message})`));
      const once = `let key = ${remembered} in get seen(=key) in ${refuses} else insert seen(key); ${accepts}`;
      return `new r:; ${test} (${remembered === undefined ? accepts : once}) else ${refuses}`;
    };
    const [tests, finds] = [`if ${credential.condition} then`, `${row} suchthat ${credential.condition} in`];
    const answer = random.chance(0.7) ? "new d: channel; " : "let d = back in ";
    const relays = `! ${hears}${answer}out(wire, (nr, ${ys.join(", ")}, d)); in(d, z:); out(${channel}, z)`;
    const serves = `! in(wire, (nr:, ${typed.join(", ")}, d: channel)); `;
    switch (this.reader) {
      case "own":
        return {
          beside: [],
          roles: [`${random.pick(["! ", "! ", "! ", "repeat ", ""])}${hears}${decides(tests, channel)}`],
        };
      case "condition":
        return { beside: [`! ${hears}${decides(finds, channel)}`], roles: [] };
      case "late row":
        return { beside: [`! ${hears}${row} in ${decides(tests, channel)}`], roles: [] };
      case "early row":
        return { beside: [`! ${row} in ${hears}${decides(tests, channel)}`], roles: [] };
      case "back end":
        return { beside: [relays, `${serves}${decides(finds, "d")}`], roles: [] };
      case "servers":
        return { beside: [relays], roles: [`${serves}${decides(tests, "d")}`] };
      case "fetched late":
        return {
          beside: [`! ${hears}in(wire, (id:, k:)); ${decides(tests, channel)}`],
          roles: ["! out(wire, (id, k))"],
        };
      case "fetched":
        return {
          beside: [`! in(wire, (id:, k:)); ${hears}${decides(tests, channel)}`],
          roles: ["! out(wire, (id, k))"],
        };
    }
  }
}
