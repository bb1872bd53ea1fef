import { fingerprint, relocation } from "../language/index.ts";
import type { VerifyOptions } from "../report/index.ts";
import type { Range } from "../terms/index.ts";
import type { Entry } from "./ledger.ts";

const CAPACITY = 16;

/** What the tasks of the last few verifications found, for use after an edit to comments or layout, or an undo. */
export class ResultCache {
  /** The least recently used first. */
  private readonly results = new Map<string, { readonly text: string; readonly entries: readonly Entry[] }>();

  /** `entries` are those of a verification that ran to its end. */
  remember(text: string, options: VerifyOptions, entries: readonly Entry[]): void {
    const key = keyOf(text, options);
    // A failure may be the machine's doing, and need not happen again.
    if (key === undefined || entries.some(({ findings }) => findings.some(({ kind }) => kind === "failure"))) return;
    this.results.delete(key);
    this.results.set(key, { text, entries });
    for (const oldest of [...this.results.keys()].slice(0, -CAPACITY)) this.results.delete(oldest);
  }

  /** The entries for a text with the same tokens, pointing into this one. */
  recall(text: string, options: VerifyOptions): readonly Entry[] | undefined {
    const known = this.results.size === 0 ? undefined : this.results.get(keyOf(text, options) ?? "");
    if (known === undefined) return undefined;
    const move = relocation(known.text, text);
    let linesMoved = false;
    const entries = relocate(known.entries, (range) => {
      const moved = range.file === undefined ? move(range) : range;
      linesMoved ||= moved.line !== range.line;
      return moved;
    });
    // A line number inside a sentence cannot be moved.
    return linesMoved && /\bline \d/.test(JSON.stringify(entries)) ? undefined : entries;
  }
}

function keyOf(text: string, { timeout, libraries = [], ...meaningful }: VerifyOptions): string | undefined {
  const tokens = fingerprint(text);
  return tokens === undefined
    ? undefined
    : JSON.stringify(meaningful, Object.keys(meaningful).sort()) + JSON.stringify(libraries) + tokens;
}

/** A copy of plain data, with every range moved. */
function relocate<Data>(data: Data, move: (range: Range) => Range): Data {
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map((item: unknown) => relocate(item, move)) as Data;
  if ("start" in data && "endColumn" in data) return move(data as unknown as Range) as Data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, relocate(value, move)])) as Data;
}
