import type { Random } from "./random.ts";

const DECLARATIONS = `free c, e: channel.
free d: channel [private].
free a, b: bitstring.
free s, k, l: bitstring [private].
fun h(bitstring): bitstring.
fun f(bitstring): bitstring [private].
fun senc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, z: bitstring; sdec(senc(m, z), z) = m.
fun pk(bitstring): bitstring.
fun aenc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, z: bitstring; adec(aenc(m, pk(z)), z) = m.
table rows(bitstring).
event begin(bitstring).
event end(bitstring).`;

const QUERIES = [
  "query attacker(s).",
  "query attacker(f(a)).",
  "query x: bitstring; event(end(x)).",
  "query x: bitstring; event(end(x)) ==> event(begin(x)).",
  "query x: bitstring; inj-event(end(x)) ==> inj-event(begin(x)).",
];

/** Stands in the text for a term with two sides. These do not nest. */
const TWO_SIDES = /⟦(.*?)¦(.*?)⟧/g;

/** A few threads that follow no protocol, with private channels, a table, phases and `else`, and with queries. */
export function generateQueries(random: Random): string {
  const threads = new ThreadWriter(random, false).threads();
  const queries = QUERIES.map((query) =>
    query.includes("==>") && random.chance(0.15) ? query.replace(/\.$/, " [induction].") : query,
  );
  return [DECLARATIONS, ...queries, `process ${parallel(threads)}`].join("\n");
}

/** The same with two sides: as a biprocess, or as two processes whose threads come in any order. */
export function generateEquivalence(random: Random): string | undefined {
  const threads = new ThreadWriter(random, true).threads();
  const written = (replacement: string): string[] => threads.map((thread) => thread.replace(TWO_SIDES, replacement));
  if (!threads.some((thread) => thread.includes("⟦"))) return undefined;
  if (random.chance(0.6) || threads.some((thread) => thread.includes("sync"))) {
    return `${DECLARATIONS}\nprocess ${parallel(written("choice[$1, $2]"))}`;
  }
  return `${DECLARATIONS}\nequivalence ${parallel(written("$1"))} ${parallel(random.shuffle(written("$2")))}`;
}

function parallel(threads: readonly string[]): string {
  return `(0\n${threads.map((thread) => `  | (${thread})\n`).join("")})\n`;
}

interface Scope {
  readonly messages: readonly string[];
  readonly numbers: readonly string[];
  /** Whether the thread may yet wait for the next phase. */
  readonly isEarly: boolean;
}

class ThreadWriter {
  private variables = 0;
  private readonly waiting: "phase" | "sync" | undefined;
  private readonly counts: boolean;

  constructor(
    private readonly random: Random,
    private readonly hasTwoSides: boolean,
  ) {
    this.waiting = random.pick(["phase", "phase", "sync", ...new Array<undefined>(6)] as const);
    this.counts = random.chance(0.15);
  }

  threads(): string[] {
    const { random } = this;
    return Array.from({ length: 2 + random.below(3) }, () => {
      const isReplicated = random.chance(0.4);
      const isEarly = this.waiting === "phase" || (this.waiting === "sync" && !isReplicated);
      return `${isReplicated ? "! " : ""}${this.process(2 + random.below(4), { messages: [], numbers: [], isEarly })}`;
    });
  }

  private process(length: number, scope: Scope): string {
    const { random } = this;
    if (length === 0) return "0";
    const x = `x${this.variables++}`;
    const bound = { ...scope, messages: [...scope.messages, x] };
    const next = (inner = scope): string => this.process(length - 1, inner);
    const branches = (inner = scope): string => {
      // A barrier in a branch is seldom reached, and holds up the others.
      const [passed, failed] = [inner, scope].map((one) => ({
        ...one,
        isEarly: one.isEarly && this.waiting === "phase",
      }));
      return `(${next(passed)}) else (${random.chance(0.45) ? this.process(Math.min(length, 2), failed) : "0"})`;
    };
    const channel = (): string => random.pick(["c", "c", "c", "e", "d", "d"]);
    const known = (): string => (scope.messages.length > 0 ? this.recent(scope) : this.term(1, scope));
    const output = (): string => `out(${channel()}, ${this.term(2, scope)}); ${next()}`;
    const input = (): string => `in(${channel()}, ${x}: bitstring); ${next(bound)}`;
    const event = (): string =>
      `event ${length > 2 ? "begin" : "end"}(${random.chance(0.8) ? known() : "a"}); ${next()}`;
    const opening = [
      output,
      input,
      input,
      (): string => `new ${x}: bitstring; ${next(bound)}`,
      (): string => `insert rows(${this.term(1, scope)}); ${next()}`,
      (): string =>
        `get rows(${x}) ${random.chance(0.4) ? `suchthat ${this.condition(bound)} ` : ""}in ${branches(bound)}`,
      ...(scope.isEarly
        ? [0, 1].map(() => (): string => `${this.waiting} 1; ${next({ ...scope, isEarly: false })}`)
        : []),
      ...(this.counts
        ? [(): string => `in(${channel()}, ${x}: nat); ${next({ ...scope, numbers: [...scope.numbers, x] })}`]
        : []),
      ...(this.counts ? [(): string => `out(d, ${this.number(scope)}); ${next()}`] : []),
    ];
    const tests = [
      (): string => `if ${this.condition(scope)} then ${branches()}`,
      (): string => `if ${this.condition(scope)} then ${branches()}`,
      (): string =>
        `let ${x} = ${random.pick(["sdec", "sdec", "adec"])}(${known()}, ${this.key(scope)}) in ${branches(bound)}`,
      (): string => `let (=${this.term(0, scope)}, ${x}: bitstring) = ${known()} in ${branches(bound)}`,
      (): string => `((${this.process(1, { ...scope, isEarly: false })}) | (${next()}))`,
    ];
    const ending = this.hasTwoSides ? [output] : [output, event, event];
    if (length === 1) return random.pick([...ending, ...ending, ...opening.slice(0, 1)])();
    return random.pick([...opening, ...ending, ...(scope.messages.length + scope.numbers.length > 0 ? tests : [])])();
  }

  private condition(scope: Scope): string {
    const { random } = this;
    if (scope.numbers.length > 0 && (scope.messages.length === 0 || random.chance(0.7))) {
      return `${random.pick(scope.numbers)} ${random.pick(["<", "<=", ">", ">=", "=", "<>"])} ${this.number(scope)}`;
    }
    const comparison = (): string =>
      `${this.recent(scope)} ${random.pick(["=", "=", "=", "<>"])} ${this.term(1, scope)}`;
    return random.chance(0.15) ? `(${comparison()} ${random.pick(["&&", "||"])} ${comparison()})` : comparison();
  }

  private number({ numbers }: Scope): string {
    const { random } = this;
    return numbers.length > 0 && random.chance(0.5)
      ? `${random.pick(numbers)} + ${random.below(2) + 1}`
      : `${random.below(3)}`;
  }

  private recent({ messages }: Scope): string {
    return this.random.pick([...messages, ...messages.slice(-1)]);
  }

  private key(scope: Scope): string {
    const key = this.random.pick(["k", "k", "k", "l", "a", ...scope.messages.slice(-1)]);
    return this.hasTwoSides && this.random.chance(0.1) ? `⟦${key}¦l⟧` : key;
  }

  private term(depth: number, scope: Scope): string {
    const { random } = this;
    if (depth === 0 || random.chance(0.3)) {
      const atom = (): string => random.pick(["a", "b", "s", "s", "k", ...scope.messages, ...scope.messages]);
      return this.hasTwoSides && random.chance(0.25) ? `⟦${atom()}¦${atom()}⟧` : atom();
    }
    const inner = this.term(depth - 1, scope);
    return random.pick([
      (): string => `senc(${inner}, ${this.key(scope)})`,
      (): string => `senc(${inner}, ${this.key(scope)})`,
      (): string => `aenc(${inner}, pk(${this.key(scope)}))`,
      (): string => `(${inner}, ${this.term(depth - 1, scope)})`,
      (): string => `${random.pick(["h", "f", "pk"])}(${inner})`,
    ])();
  }
}
