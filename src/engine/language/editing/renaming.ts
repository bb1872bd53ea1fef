import type { Range } from "../../terms/index.ts";
import { read } from "../reading.ts";
import { RESERVED_BY_PROVERIF } from "../syntax/keywords.ts";
import { lastAtOrBefore } from "../text/lines.ts";
import { Outline, type Occurrence } from "./outline.ts";

export type Renaming =
  | { readonly kind: "edits"; readonly edits: readonly { readonly range: Range; readonly replacement: string }[] }
  | { readonly kind: "refused"; readonly message: string };

/** Renames what the occurrence stands for, provided that every name of the text then means what it did. */
export function rename(outline: Outline, occurrence: Occurrence | undefined, name: string): Renaming {
  if (occurrence === undefined) return refused("There is no name here to rename.");
  const [entity] = occurrence.entities;
  const ranges = outline.related(occurrence).map(({ range }) => range);
  if (!ranges.some(({ start }) => start === entity.range?.start) || isXor(outline, entity.range)) {
    return refused(`${entity.name} is built in, and cannot be renamed.`);
  }
  const { sources } = outline;
  if (ranges.some(({ file }) => file !== sources.file)) return refused(`${entity.name} also stands in another file.`);
  if (
    ranges.some(
      ({ start, end }, i) =>
        start === ranges[i + 1]?.start ||
        outline.text.slice(start, end) !== outline.text.slice(ranges[0].start, ranges[0].end),
    ) &&
    outline.declarations.some(({ kind }) => kind === "expand")
  )
    return refused(`${entity.name} comes from a def, where it has another name or serves several expansions.`);
  if (!/^\p{L}[\p{L}\p{M}\p{Nd}_']*$/u.test(name)) {
    return refused("A name is a letter followed by letters, digits, underscores and primes.");
  }
  if (RESERVED_BY_PROVERIF.has(name)) return refused(`${name} is a keyword.`);

  const kept = [{ end: 0 }, ...ranges].map(({ end }, i) => outline.text.slice(end, ranges.at(i)?.start));
  const text = kept.join(name);
  const libraries = sources.libraries.map((library) =>
    library.name === sources.file ? { ...library, text } : library,
  );
  const edited = { ...sources, libraries, text: sources.file === undefined ? text : sources.text };
  const renamed = new Outline(edited, read(edited.text, libraries));
  const isRedeclared =
    name !== entity.name && entity.kind !== "local" && outline.globals.some((other) => other.name === name);
  if (isRedeclared) return refused(`${name} is already declared.`);
  const line = firstChangeOfMeaning(outline, renamed);
  if (line !== undefined) return refused(`With that name, a name at line ${line} would stand for something else.`);
  return { kind: "edits", edits: ranges.map((range) => ({ range, replacement: name })) };
}

function refused(message: string): Renaming {
  return { kind: "refused", message };
}

function isXor(outline: Outline, range: Range | undefined): boolean {
  return range !== undefined && outline.declarationAt(range)?.kind === "xor";
}

function firstChangeOfMeaning(before: Outline, after: Outline): number | undefined {
  const old = bindings(before);
  const now = bindings(after);
  return before.tokens.find((_, i) => old.get(i) !== now.get(i))?.range.line;
}

/** For each token that is a name, the tokens that declare it. Renaming moves offsets, but no token. */
function bindings({ tokens, occurrences }: Outline): Map<number, string> {
  const indexOf = ({ start }: Range): number => lastAtOrBefore(tokens, start, ({ range }) => range.start);
  return new Map(
    occurrences.map(({ range, entities }) => [
      indexOf(range),
      entities
        .map((entity) =>
          entity.range === undefined || entity.range.file !== range.file ? entity.name : indexOf(entity.range),
        )
        .join(),
    ]),
  );
}
