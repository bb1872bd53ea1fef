import { NOTATION_LEXEMES, notationWords, recogniseForm, type Form } from "../../../engine/language/index.ts";
import { languages } from "./features.ts";

const PI_CALCULUS = "sosie";
const NOTATIONS: Readonly<Record<Form, string>> = { short: "sosie-short", AnB: "sosie-anb" };
export const LANGUAGES = [PI_CALCULUS, ...Object.values(NOTATIONS)];

export function languageOf(text: string): string {
  const form = recogniseForm(text);
  return form === undefined ? PI_CALCULUS : NOTATIONS[form];
}

const KEYWORDS = `
  builtin choice const diff else equation event fail forall free fun get if in inj-event insert let letfun new not
  otherwise out phase process query reduc repeat secret set suchthat table then type weaksecret yield attacker mess
  private data typeConverter equivalence lemma axiom restriction induction noninterf among real_or_random public_vars
  sync def expand pred clauses elimtrue block is_nat subterm nounif noselect select putbegin precise or`;

const IDENTIFIER = /[\p{L}_][\p{L}\p{M}\p{N}_']*/u;

export function registerGrammar(): void {
  registerPiCalculus();
  registerNotation("short");
  registerNotation("AnB");
}

function registerNotation(form: Form): void {
  const id = NOTATIONS[form];
  const pairs = ["()", "{}", "[]"].map(([open, close]): [string, string] => [open, close]);
  languages.register({ id });
  languages.setLanguageConfiguration(id, {
    comments: { lineComment: "#" },
    brackets: pairs,
    autoClosingPairs: pairs.map(([open, close]) => ({ open, close })),
    wordPattern: new RegExp(IDENTIFIER.source, "gu"),
  });
  languages.setMonarchTokensProvider(id, {
    unicode: true,
    keywords: [...notationWords(form, "keyword"), "is", "are", "and", "let", "Abstraction"],
    types: notationWords(form, "type"),
    identifier: IDENTIFIER,
    arrow: new RegExp(NOTATION_LEXEMES.arrow, "u"),
    tokenizer: {
      root: [
        [/(?:#|\/\/).*/, "comment"],
        [/\(\*/, "comment", "@comment"],
        [/(@arrow)(\s*\[?)(@identifier)/, ["keyword", "", "type"]],
        [/@identifier(?=\]?\s*@arrow)/, "type"],
        [/@arrow/, "keyword"],
        [/@identifier/, { cases: { "@keywords": "keyword", "@types": "type", "@default": "identifier" } }],
        [new RegExp(`\\d+|${NOTATION_LEXEMES.string}`, "u"), "number"],
      ],
      comment: [
        [/\*\)/, "comment", "@pop"],
        [/[^*]+|./, "comment"],
      ],
    },
  });
}

function registerPiCalculus(): void {
  languages.register({ id: PI_CALCULUS });
  languages.setLanguageConfiguration(PI_CALCULUS, {
    comments: { blockComment: ["(*", "*)"] },
    brackets: [
      ["(", ")"],
      ["[", "]"],
    ],
    autoClosingPairs: [
      { open: "(", close: ")" },
      { open: "[", close: "]" },
      { open: "(*", close: " *)", notIn: ["comment"] },
    ],
    wordPattern: new RegExp(IDENTIFIER.source, "gu"),
    onEnterRules: [{ beforeText: /=\s*$/, action: { indentAction: languages.IndentAction.Indent } }],
  });
  languages.setMonarchTokensProvider(PI_CALCULUS, {
    unicode: true,
    keywords: KEYWORDS.trim().split(/\s+/),
    constants: ["true", "false", "zero", "hole"],
    identifier: IDENTIFIER,
    tokenizer: {
      root: [
        [/\(\*/, "comment", "@comment"],
        [/(type)(\s+)(@identifier)/, ["keyword", "", "type"]],
        [/(:)(\s*)(@identifier)/, ["", "", "type"]],
        [/inj-event|==>|[!¡\x40]/, "keyword"],
        [/@identifier/, { cases: { "@keywords": "keyword", "@constants": "number", "@default": "identifier" } }],
        [/\d+/, "number"],
      ],
      comment: [
        [/\(\*/, "comment", "@push"],
        [/\*\)/, "comment", "@pop"],
        [/[^(*]+|./, "comment"],
      ],
    },
  });
}
