import type { Range } from "../../terms/index.ts";
import { localsOf, roleOf, type Entity, type Role } from "../checking/entities.ts";
import { DECLARATION_KEYWORDS, STEP_KEYWORDS } from "../syntax/keywords.ts";
import type { Token } from "../text/lexer.ts";
import { Lines, lastAtOrBefore } from "../text/lines.ts";
import { signatureOf } from "./hover.ts";
import type { Outline } from "./outline.ts";

export interface Completion {
  /** The word being typed, which an item replaces. */
  readonly range: Range;
  /** The nearest variables come first. The editor filters by what is typed. */
  readonly items: readonly CompletionItem[];
}

export interface CompletionItem {
  readonly label: string;
  readonly kind: "variable" | "name" | "function" | "type" | "process" | "event" | "table" | "keyword";
  readonly detail: string;
}

interface Expectation {
  readonly roles: readonly Role[];
  readonly keywords: readonly string[];
}

const NOTHING: Expectation = { roles: [], keywords: [] };
const QUERY_KEYWORDS = [
  "attacker",
  "event",
  "inj-event",
  "mess",
  "table",
  "secret",
  "new",
  "phase",
  "unlinkability",
  "anonymity",
  "public_vars",
  "subterm",
];
const TERM_KEYWORDS = ["choice", "not", "then", "else", "in", "suchthat", "fail", "is_nat"];
const CLAIMS = ["query", "not", "lemma", "axiom", "restriction", "noninterf", "nounif", "noselect", "select"];
const CLAIM_OPTIONS = ["induction", "noInduction", "real_or_random", "fullSat", "noneSat"];

export function complete(outline: Outline, offset: number): Completion {
  const { tokens, text } = outline;
  const index = lastAtOrBefore(tokens, offset - 1, ({ range }) => range.start);
  const touched: Token | undefined = tokens[index];
  const isTyping = touched?.kind === "word" && offset <= touched.range.end;
  const range = isTyping ? touched.range : new Lines(text, outline.sources.file).range(offset, offset);
  const before = tokens.slice(0, isTyping ? index : index + 1).filter(({ kind }) => kind !== "end");
  if (isInComment(text.slice(before.at(-1)?.range.end ?? 0, range.start))) return { range, items: [] };

  const statement = before.slice(before.findLastIndex((token) => token.text === ".") + 1).map((token) => token.text);
  const { roles, keywords } = expectation(statement);
  const seesAll = CLAIMS.includes(statement[0]);
  const locals = [...localsOf(outline.scopeAt(range.start))].filter(({ origin }) => origin !== "guess");
  const declarationStart = before.at(-statement.length)?.range.start ?? 0;
  const globals = outline.globals.filter(
    (entity) => seesAll || entity.range === undefined || outline.precedes(entity.range, declarationStart),
  );
  const items = new Map<string, CompletionItem>();
  for (const entity of [...locals, ...globals]) {
    if (roles.includes(roleOf(entity)) && !items.has(entity.name)) {
      items.set(entity.name, { label: entity.name, kind: kindOf(entity), detail: signatureOf(entity) });
    }
  }
  for (const label of keywords) if (!items.has(label)) items.set(label, { label, kind: "keyword", detail: "" });
  return { range, items: [...items.values()] };
}

/** Whether a stretch without tokens ends inside a comment. */
function isInComment(gap: string): boolean {
  return gap.split("(*").length > gap.split("*)").length;
}

/** What may come after these words, which begin a declaration or the main process. */
function expectation(statement: readonly string[]): Expectation {
  const only = (role: Role): Expectation => ({ roles: [role], keywords: [] });
  const [first] = statement;
  const last = statement.at(-1);
  if (last === undefined) return { roles: [], keywords: [...DECLARATION_KEYWORDS] };
  if (last === ":") return { roles: ["type"], keywords: CLAIMS.includes(first) ? ["nat", "time", "sid"] : ["nat"] };
  if (["fun", "event", "table", "pred"].includes(first) && !statement.includes("reduc")) {
    if (last === "[")
      return { roles: [], keywords: first === "pred" ? ["block"] : ["private", "data", "typeConverter"] };
    if (last === "(" || last === ",") return { roles: ["type"], keywords: ["nat"] };
    return statement.includes(":") ? { roles: [], keywords: ["reduc"] } : NOTHING;
  }
  if (["free", "const", "channel", "type", "set"].includes(first))
    return last === "[" ? { roles: [], keywords: ["private"] } : NOTHING;
  if (first === "builtin") return { roles: [], keywords: ["xor"] };
  if (first === "noninterf") return { roles: ["term"], keywords: ["among"] };
  if (first === "expand") return statement.length === 1 ? NOTHING : { roles: ["type", "term"], keywords: [] };
  if (CLAIMS.includes(first)) {
    if (last === "[" && statement.at(-3) !== "new" && statement.at(-2) !== "choice")
      return { roles: [], keywords: CLAIM_OPTIONS };
    const opened = last === "(" ? statement.at(-2) : undefined;
    if (opened === "event" || opened === "inj-event") return only("event");
    return opened === "table" ? only("table") : { roles: ["term"], keywords: QUERY_KEYWORDS };
  }
  if (["fun", "reduc", "equation", "clauses", "elimtrue"].includes(first))
    return { roles: ["term"], keywords: ["forall", "otherwise", "fail"] };
  if (last === "new" || (statement.length === 1 && (first === "let" || first === "letfun"))) return NOTHING;
  if (last === "event") return only("event");
  if (last === "insert" || last === "get") return only("table");
  const mayBeProcess =
    first !== "letfun" &&
    [";", "|", "!", "¡", "repeat", "then", "else", "in", "process", "equivalence", "(", "="].includes(last);
  if (mayBeProcess)
    return { roles: ["term", "process"], keywords: [...STEP_KEYWORDS, "repeat", "sync", ...TERM_KEYWORDS] };
  return { roles: ["term"], keywords: [...TERM_KEYWORDS, "if", "let", "new"] };
}

function kindOf(entity: Entity): CompletionItem["kind"] {
  const role = roleOf(entity);
  if (role !== "term") return role;
  if (entity.kind === "local") return entity.origin === "new" ? "name" : "variable";
  return entity.kind === "symbol" && entity.symbol.arity === 0 ? "name" : "function";
}
