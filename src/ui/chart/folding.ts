import { isClaim } from "../../engine/narration/index.ts";
import type { Run, RunStep } from "../../engine/report/index.ts";

/** A name that stands for a long term. */
export interface Abbreviation {
  readonly name: string;
  readonly term: string;
}

/** One choice of names for the long terms of some runs, so that a name means the same in the chart and beside it. */
export interface Folding {
  /** The term with its long parts replaced by names. Its outermost symbol always stays. */
  readonly fold: (term: string) => string;
  /** The names needed to read these terms once folded, in order. */
  readonly legend: (terms: readonly string[]) => Abbreviation[];
}

/** A written term, split at its outermost brackets: `glue[0] + parts[0] + glue[1] + ...` is its text. */
interface Split {
  readonly glue: readonly string[];
  readonly parts: readonly string[];
}

interface Naming {
  /** By the term that they stand for. */
  readonly names: Map<string, string>;
  readonly prefix: string;
  /** Parts that are to stay written out. */
  readonly settled: ReadonlySet<string>;
}

const LABEL_LENGTH = 27;
const LONGEST_DRAWN_RECIPE = 18;
const DEFINITION_LENGTH = 44;
/** A name saves too little on a term shorter than this to be worth looking up. */
const SHORTEST_FOLDED = 10;

function split(term: string): Split {
  const glue: string[] = [];
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  const cut = (pieces: string[], end: number): void => {
    pieces.push(term.slice(start, end));
    start = end;
  };
  for (let at = 0; at < term.length; at++) {
    if (term[at] === '"') at = Math.max(at, term.indexOf('"', at + 1));
    else if ("({".includes(term[at]) && depth++ === 0) cut(glue, at + (term.startsWith("{|", at) ? 2 : 1));
    else if (")}".includes(term[at]) && --depth === 0) cut(parts, term[at - 1] === "|" ? at - 1 : at);
    else if (term[at] === "," && depth === 1) {
      cut(parts, at);
      cut(glue, at + (term[at + 1] === " " ? 2 : 1));
    }
  }
  cut(glue, term.length);
  return { glue, parts };
}

function write(term: string, names: ReadonlyMap<string, string>): string {
  const { glue, parts } = split(term);
  const written = parts.map((part) => names.get(part) ?? write(part, names));
  return glue.map((piece, index) => piece + (written[index] ?? "")).join("");
}

/** The parts of a term, at any depth, that are still written out, each as often as it is. */
function writtenParts(term: string, names: ReadonlyMap<string, string>): string[] {
  return split(term).parts.flatMap((part) => (names.has(part) ? [] : [part, ...writtenParts(part, names)]));
}

/** Names parts of `term` until it fits in `length` or only short ones remain: repeated ones first, then the longest. */
function shorten(term: string, length: number, naming: Naming): void {
  const { names, prefix, settled } = naming;
  while (write(term, names).length > length) {
    const counts = new Map<string, number>();
    for (const part of writtenParts(term, names)) counts.set(part, (counts.get(part) ?? 0) + 1);
    const [best] = [...counts]
      .map(([part, count]) => ({ part, repeated: Number(count > 1), size: write(part, names).length }))
      .filter(({ part, size }) => part.includes("(") && !settled.has(part) && size >= SHORTEST_FOLDED)
      .sort((a, b) => b.repeated - a.repeated || b.size - a.size);
    if (best === undefined) return;
    shorten(best.part, DEFINITION_LENGTH, naming);
    names.set(best.part, prefix + String(names.size + 1));
  }
}

/** `others` are folded too, but without changing how `terms` are written. */
export function foldTerms(terms: readonly string[], length: number, others: readonly string[] = []): Folding {
  const words = [...terms, ...others].flatMap((term) => term.split(/[\s(),]+/));
  let prefix = "M";
  while (words.some((word) => word.startsWith(prefix) && /^\d+$/.test(word.slice(prefix.length)))) prefix += "M";

  const names = new Map<string, string>();
  for (const term of terms) shorten(term, length, { names, prefix, settled: new Set() });
  const settled = new Set([...terms, ...names.keys()].flatMap((term) => writtenParts(term, names)));
  for (const term of others) shorten(term, DEFINITION_LENGTH, { names, prefix, settled });

  const legend = (shown: readonly string[]): Abbreviation[] => {
    const used = new Set<string>();
    const visit = (term: string): void => {
      for (const part of split(term).parts) {
        if (used.has(part)) continue;
        used.add(part);
        visit(part);
      }
    };
    shown.forEach(visit);
    return [...names].filter(([term]) => used.has(term)).map(([term, name]) => ({ name, term: write(term, names) }));
  };
  return { fold: (term) => write(term, names), legend };
}

/** What stands on a step's arrow or in its box. A short recipe says more than its message, and a long one less. */
export function drawnTerm(step: Exclude<RunStep, { kind: "phase" }>): string {
  return step.kind === "input" && !step.casting && step.recipe.length <= LONGEST_DRAWN_RECIPE
    ? step.recipe
    : step.message;
}

export function foldedCaption(step: RunStep, fold: Folding["fold"]): string {
  switch (step.kind) {
    case "input":
      return fold(drawnTerm(step));
    case "output":
    case "direct":
      if (step.kind === "direct" && step.cell) return `${step.channel} = ${fold(step.message)}`;
      return (step.handle === undefined ? "" : `${step.handle}: `) + fold(step.message);
    case "phase":
      return `phase ${step.phase}`;
    default:
      if (isClaim(step)) return fold(step.message);
      return `${step.kind} ${fold(step.message)}`;
  }
}

function drawnTerms(run: Run): string[] {
  return run.steps.flatMap((step) => (step.kind === "phase" || step.setUp ? [] : [drawnTerm(step)]));
}

export function termsOf(run: Run): string[] {
  return run.steps.flatMap((step) => (step.kind === "phase" ? [] : [step.message]));
}

/** The folding for a chart of `run`. `others` are terms shown beside it. */
export function foldRun(run: Run, others: readonly string[] = []): Folding {
  return foldTerms(drawnTerms(run), LABEL_LENGTH, [...termsOf(run), ...others]);
}
