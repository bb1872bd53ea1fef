import { languages } from "./features.ts";

export const LANGUAGE = "sosie";

const KEYWORDS = `
  builtin choice const diff else equation event fail forall free fun get if in inj-event insert let letfun new not
  otherwise out phase process query reduc repeat secret set suchthat table then type weaksecret yield attacker mess
  private data typeConverter`;

const IDENTIFIER = /[\p{L}_][\p{L}\p{M}\p{N}_']*/u;

export function registerGrammar(): void {
  languages.register({ id: LANGUAGE });
  languages.setLanguageConfiguration(LANGUAGE, {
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
  languages.setMonarchTokensProvider(LANGUAGE, {
    unicode: true,
    keywords: KEYWORDS.trim().split(/\s+/),
    constants: ["true", "false", "zero", "hole"],
    identifier: IDENTIFIER,
    tokenizer: {
      root: [
        [/\(\*/, "comment", "@comment"],
        [/(type)(\s+)(@identifier)/, ["keyword", "", "type"]],
        [/(:)(\s*)(@identifier)/, ["", "", "type"]],
        [/inj-event|==>|[!¡]/, "keyword"],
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
