import type { Random } from "./random.ts";

/** Gives every text that one fault of its kind makes of a model. They rely on the layout of the examples. */
type Mutation = (text: string) => string[];

const MUTATIONS: Readonly<Record<string, Mutation>> = {
  "nonce made public and constant": (text) => fixNonces(text, ""),
  "nonce made secret and constant": (text) => fixNonces(text, " [private]"),
  "nonce dropped": dropNonces,
  "test dropped": (text) => replacements(text, /\bif .*? then\b/gs, () => ""),
  "comparison dropped": (text) =>
    replacements(text, /(?<=[(,]\s*)=\w+(?=[,)])/g, (match) => `unchecked${match.index}: bitstring`),
  "tag dropped": mergeTags,
  "key reused": reuseKeys,
  "message made constant": (text) =>
    replacements(text, /\bout\((\w+), .*?\)(?=[;.]|\s+else)/gs, ([, channel]) => `out(${channel}, true)`),
  "value leaked": leakValues,
  "sessions made sequential": (text) => replacements(text, /! (?=[A-Z])/g, () => "repeat "),
  "sessions made concurrent": (text) => replacements(text, /\brepeat /g, () => "! "),
  "channel shared": (text) =>
    replacements(
      text,
      /^free (\w+), (\w+): channel\.([^]*)/gm,
      ([, kept, other, rest]) => `free ${kept}: channel.${rename(rest, other, kept)}`,
    ),
};

/** The model with one to three faults, which may leave it without an honest run. */
export function mutate(example: string, random: Random): { text: string; faults: string[] } {
  let text = example.replace(/\(\*.*?\*\)\s*/gs, "");
  const faults: string[] = [];
  for (let left = random.pick([1, 1, 2, 2, 3]); left > 0; left--) {
    const options = Object.entries(MUTATIONS).map(([fault, mutation]) => ({ fault, mutants: mutation(text) }));
    const { fault, mutants } = random.pick(options.filter((option) => option.mutants.length > 0));
    faults.push(fault);
    text = random.pick(mutants);
  }
  return { text, faults };
}

/** One text for each match, with that match replaced. */
export function replacements(text: string, pattern: RegExp, replace: (match: RegExpExecArray) => string): string[] {
  return [...text.matchAll(pattern)].map((match) => splice(text, match, replace(match)));
}

function splice(text: string, match: RegExpExecArray, replacement: string): string {
  return text.slice(0, match.index) + replacement + text.slice(match.index + match[0].length);
}

function rename(text: string, name: string, replacement: string): string {
  return text.replace(new RegExp(`\\b${name}\\b`, "g"), replacement);
}

/** The `new`s of the roles, each with its name and its type. */
function nonces(text: string): RegExpExecArray[] {
  return [...text.slice(0, text.search(/^process\b/m)).matchAll(/\bnew (\w+): (\w+);/g)];
}

function fixNonces(text: string, options: string): string[] {
  return nonces(text).map((match) => {
    const [, name, type] = match;
    const constant = `fixed${match.index}`;
    const fixed = splice(text, match, `let ${name} = ${constant} in`);
    return fixed.replace(/^let /m, `free ${constant}: ${type}${options}.\nlet `);
  });
}

/** A role's nonce gives way to the last message that the role received. */
function dropNonces(text: string): string[] {
  return nonces(text).flatMap((match) => {
    const [, name, type] = match;
    const role = text.slice(text.lastIndexOf("\nlet ", match.index), match.index);
    const input = [...role.matchAll(new RegExp(`\\bin\\(\\w+, (\\w+): ${type}\\)`, "g"))].at(-1);
    return input === undefined ? [] : [splice(text, match, `let ${name} = ${input[1]} in`)];
  });
}

/** Two constants that are declared together become one. */
function mergeTags(text: string): string[] {
  return [...text.matchAll(/^const (\w+(?:, \w+)+): \w+\./gm)].flatMap((match) => {
    const end = match.index + match[0].length;
    return pairs(match[1].split(", ")).map(
      ([kept, other]) => text.slice(0, end) + rename(text.slice(end), other, kept),
    );
  });
}

/** One long-term name of the main process is passed in place of another of its type. */
function reuseKeys(text: string): string[] {
  const main = text.search(/^process\b/m);
  const names = [...text.slice(main).matchAll(/\bnew (\w+): (\w+);/g)];
  return pairs(names)
    .filter(([kept, other]) => kept[2] === other[2])
    .map(([kept, other]) => text.slice(0, main) + rename(text.slice(main).replace(other[0], ""), other[1], kept[1]));
}

/** A role's last message also shows one of its parameters or variables. */
function leakValues(text: string): string[] {
  return [...text.matchAll(/\bout\((\w+), ([^;.]*)\)\.$/gm)].flatMap((match) => {
    const role = text.slice(text.lastIndexOf("\nlet ", match.index), match.index);
    return [...role.matchAll(/(\w+): \w+/g)].map(([, name]) =>
      splice(text, match, `out(${match[1]}, (${match[2]}, ${name})).`),
    );
  });
}

function pairs<Item>(items: readonly Item[]): [Item, Item][] {
  return items.flatMap((first, i) => items.slice(i + 1).map((second): [Item, Item] => [first, second]));
}
