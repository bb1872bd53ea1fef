import { printTerm, variablesOf, type Range } from "../../../terms/index.ts";
import type { TextAnalysis } from "../../editing/analysis.ts";
import type { Completion, CompletionItem } from "../../editing/completion.ts";
import type { Hover } from "../../editing/hover.ts";
import type { Renaming } from "../../editing/renaming.ts";
import { Lines, lastAtOrBefore } from "../../text/lines.ts";
import { compile, type Compilation } from "../compilation.ts";
import type { Form } from "../syntax/recognition.ts";
import { COMMENT, WORD, type Token } from "../syntax/tokens.ts";
import { messagesOf, partsOf, type ProtocolSyntax } from "../syntax/tree.ts";
import { glossaryOf, type Entry } from "./glossary.ts";
import { sheetsOf, wordDeed } from "./sheets.ts";

type Sort = "process" | "function" | "name";

/** A name means one thing throughout the text, so its occurrences are the words that are spelt like it. */
export function analyseNotation(text: string, form: Form): TextAnalysis {
  const compilation = compile(text, form);
  const { tokens, syntax, diagnostics } = compilation;
  const glossary = glossaryOf(form);
  const sorts = sortsOf(syntax, tokens, glossary);
  const tokenAt = (offset: number): Token | undefined => {
    const index = lastAtOrBefore(tokens, offset, ({ range }) => range.start);
    return [tokens[index], tokens[index - 1]].find(
      (token) => ["word", "arrow", "string"].includes(token?.kind) && offset <= token.range.end,
    );
  };
  const references = (offset: number): Range[] => {
    const name = tokenAt(offset)?.text ?? "";
    const isName = (token: Token): boolean => token.text === name && token.range.line !== titleLine;
    return sorts.has(name) ? tokens.filter(isName).map(({ range }) => range) : [];
  };
  const titleLine = syntax?.title === undefined ? undefined : tokens[0].range.line;

  return {
    diagnostics,
    references,
    definition: (offset) => references(offset).at(0),
    hover(offset): Hover | undefined {
      const token = tokenAt(offset);
      if (token === undefined) return undefined;
      const { kind, range } = token;
      if (kind === "arrow") return overArrow(compilation, range);
      if (kind === "string")
        return { range, code: token.text, description: "A public constant: the attacker knows it." };
      const entry = glossary.get(token.text);
      const description = sorts.has(token.text) ? describeName(compilation, token.text) : undefined;
      if (description !== undefined) return { range, code: token.text, description };
      return entry && { range, code: entry.example, description: entry.description };
    },
    rename(offset, name): Renaming {
      const ranges = references(offset);
      const old = tokenAt(offset)?.text ?? "";
      const isUpper = (word: string): boolean => /^\p{Lu}/u.test(word);
      const refuse = (message: string): Renaming => ({ kind: "refused", message });
      if (ranges.length === 0) return refuse("Only a name of the protocol can be renamed.");
      if (!new RegExp(`^${WORD}$`, "u").test(name)) return refuse(`${name} cannot be a name.`);
      if (name !== old && (sorts.has(name) || glossary.has(name) || name === "i"))
        return refuse(`${name} has a meaning already.`);
      if (form === "AnB" && isUpper(name) !== isUpper(old))
        return refuse("The case of the first letter tells a variable from a constant, so it must stay.");
      return { kind: "edits", edits: ranges.map((range) => ({ range, replacement: name })) };
    },
    complete(offset): Completion {
      const touched = tokenAt(offset);
      const isTyping = touched?.kind === "word" && touched.range.start < offset;
      const range = isTyping ? touched.range : new Lines(text).range(offset, offset);
      const previous = tokens.findLast((token) => token.kind !== "end" && token.range.start < range.start);
      const gap = text.slice(previous?.range.end ?? 0, range.start);
      if ([...`${gap}x`.matchAll(new RegExp(COMMENT, "g"))].some((found) => found.index + found[0].length > gap.length))
        return { range, items: [] };
      const wantsRole = previous?.kind === "arrow" || ["authenticates", "between"].includes(previous?.text ?? "");
      const isOnlyHere = (label: string): boolean =>
        isTyping && label === touched.text && references(offset).length < 2;
      const names = [...sorts].filter(([label, kind]) => !isOnlyHere(label) && (!wantsRole || kind === "process"));
      const items = names.map(([label, kind]): CompletionItem => ({
        label,
        kind,
        detail: kind === "process" ? "role" : "",
      }));
      const words = [...glossary].filter(([label]) => !wantsRole && !sorts.has(label));
      return {
        range,
        items: [...items, ...words.map(([label, { kind, example }]) => ({ label, kind, detail: example }))],
      };
    },
  };
}

/** The names of the text. Those at an arrow are found even in a line that cannot be read. */
function sortsOf(
  syntax: ProtocolSyntax | undefined,
  tokens: readonly Token[],
  glossary: ReadonlyMap<string, Entry>,
): Map<string, Sort> {
  const sorts = new Map<string, Sort>();
  const add = (name: string, sort: Sort): void => {
    if (!sorts.has(name) && !(sort === "function" && glossary.has(name))) sorts.set(name, sort);
  };
  tokens.forEach(({ kind }, i) => {
    const ends = kind === "arrow" ? [tokens[i - 1], tokens[i + 2]?.text === ":" ? tokens[i + 1] : undefined] : [];
    for (const end of ends) if (end?.kind === "word") add(end.text, "process");
  });
  if (syntax === undefined) return sorts;
  const held = syntax.form === "AnB" ? syntax.knowledge : syntax.holdings;
  if (syntax.form === "AnB") {
    for (const { type, names } of syntax.types)
      for (const { text } of names)
        add(text, type.text === "Agent" ? "process" : ["Function", "Format"].includes(type.text) ? "function" : "name");
  } else {
    for (const { text } of [...syntax.holdings.flatMap(({ roles }) => roles), ...syntax.trusted]) add(text, "process");
    for (const { name } of syntax.abbreviations) add(name.text, "name");
  }
  const abbreviated = syntax.form === "short" ? syntax.abbreviations.map(({ message }) => message) : [];
  const parts = [...held.flatMap(({ items }) => items), ...abbreviated, ...messagesOf(syntax)].flatMap((message) =>
    partsOf(message),
  );
  for (const part of parts) if (part.kind === "call") add(part.name.text, "function");
  for (const part of parts) if (part.kind === "name") add(part.text, "name");
  return sorts;
}

function overArrow({ protocol, rehearsals }: Compilation, range: Range): Hover | undefined {
  for (const { name, steps } of protocol && rehearsals ? sheetsOf(protocol, rehearsals) : []) {
    const step = steps.find(
      ({ kind, range: { start, end } }) => kind === "receives" && start <= range.start && range.end <= end,
    );
    if (step === undefined) continue;
    const code = step.deeds.map((deed) => `${name} ${wordDeed(deed)}`).join("\n");
    return {
      range,
      code,
      description: `What ${name} does with this message. The attacker carries it, and may drop or replace it.`,
    };
  }
  return undefined;
}

function describeName({ protocol, syntax, rehearsals }: Compilation, name: string): string | undefined {
  if (protocol === undefined) return undefined;
  const agent = protocol.agents.find((one) => one.name === name);
  if (agent !== undefined) {
    const knowledge = (rehearsals?.get(agent) ?? agent).knowledge.map((term) => printTerm(term)).join(", ");
    const nature =
      agent.variable === undefined
        ? "One honest agent"
        : agent.isCorruptible
          ? "A role that any agent may take, the attacker too"
          : "A role that any honest agent may take";
    return `${nature}. At the start it knows ${knowledge}.`;
  }
  const creation = protocol.exchanges.find(({ fresh }) => fresh.some((variable) => variable.name === name));
  if (creation !== undefined)
    return `New in each session of ${creation.sender.name}, which creates it at line ${creation.range.line}.`;
  if ([...protocol.sharedNames.keys()].some((variable) => variable.name === name)) {
    const holders = protocol.agents.filter(({ knowledge }) =>
      variablesOf(knowledge).some((variable) => variable.name === name),
    );
    return `A long-term secret of ${holders.map((holder) => holder.name).join(" and ")}. Each identity has its own.`;
  }
  const abbreviation =
    syntax?.form === "short" ? syntax.abbreviations.find((one) => one.name.text === name) : undefined;
  if (abbreviation !== undefined) return `Stands for the message at line ${abbreviation.name.range.line}.`;
  const symbol = protocol.primitives.signature.symbols.find((one) => one.name === name);
  if (symbol === undefined) return undefined;
  if (symbol.arity === 0)
    return symbol.isPrivate
      ? "A secret constant: the attacker does not know it at the start."
      : "A public constant: the attacker knows it.";
  if (symbol.isData) return "A format: anyone can build it and take it apart.";
  return symbol.isPrivate
    ? "A secret function: a role has only the values that it is given."
    : "A public hash: anyone can apply it, and nobody can undo it.";
}
