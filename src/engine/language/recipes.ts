import { apply, type Term } from "../terms/index.ts";
import { LIMITS } from "./limits.ts";
import type { Diagnostic, Model, NameResolver } from "./model.ts";
import { Problems, plural, replaceWith } from "./problems.ts";
import { Cursor } from "./syntax/cursor.ts";
import { TermParser } from "./syntax/terms.ts";
import type { TermOf, TermSyntax } from "./syntax/tree.ts";
import { tokenise } from "./text/lexer.ts";
import { closestSpelling } from "./text/spelling.ts";

/** Reads a term made of names, functions and tuples. Arities are checked, and types are not. */
export function readTerm(
  model: Model,
  text: string,
  resolve?: NameResolver,
): { term?: Term; diagnostics: Diagnostic[] } {
  const problems = new Problems();
  const term = problems.attempt(() => {
    if (model.aliceAndBob !== undefined) return model.aliceAndBob.readRecipe(text, resolve, problems);
    const syntax = parseTerm(text, problems);
    return syntax === undefined || problems.hasErrors ? undefined : toTerm(syntax, model, resolve, problems);
  });
  return term === undefined || problems.hasErrors ? { diagnostics: problems.list() } : { term, diagnostics: [] };
}

function parseTerm(text: string, problems: Problems): TermSyntax | undefined {
  const cursor = new Cursor(tokenise(text.slice(0, LIMITS.characters), problems), problems);
  if (text.length > LIMITS.characters) problems.abandon(cursor.token.range, "This term is too large.");
  return cursor.recovering<TermSyntax | undefined>(
    () => {
      const term = new TermParser(cursor, "process").term();
      return cursor.atEnd() ? term : cursor.fail("the end of the term");
    },
    () => undefined,
  );
}

function toTerm(root: TermSyntax, model: Model, resolve: NameResolver | undefined, problems: Problems): Term {
  const { signature, settings } = model;
  const symbols = signature.symbols.filter(({ kind }) => kind !== "event" && kind !== "table" && kind !== "tuple");

  function build(syntax: TermSyntax): Term {
    if (syntax.kind === "named") return named(syntax);
    if (syntax.kind === "sum" && syntax.amount >= 0 && signature.naturals !== undefined)
      return signature.plus(syntax.amount, syntax.base && build(syntax.base));
    if (syntax.kind === "sum" && syntax.base !== undefined && signature.naturals !== undefined)
      return apply(signature.minus(-syntax.amount), [build(syntax.base)]);
    if (syntax.kind !== "tuple") problems.abandon(syntax.range, "Expected a term made of names, functions and tuples.");
    const args = syntax.args.map(build);
    const typeOf = (arg: Term): string => (arg.kind === "variable" ? arg.type : arg.symbol.resultType);
    return apply(signature.tuple(args.map((arg) => (settings.ignoreTypes ? "bitstring" : typeOf(arg)))), args);
  }

  function named({ name: { text, range }, args = [] }: TermOf<"named">): Term {
    const meaning = resolve?.(text, args.length) ?? symbols.find(({ name }) => name === text);
    if (meaning === undefined) {
      const meant = closestSpelling(
        text,
        symbols.map(({ name }) => name),
      );
      if (meant === undefined) problems.error(range, `${text} is not known.`);
      else problems.error(range, `${text} is not known. Did you mean ${meant}?`, replaceWith(meant));
      return apply(signature.false);
    }
    const arity = meaning.kind === "variable" ? 0 : meaning.arity;
    if (arity !== args.length)
      problems.error(range, `${text} takes ${plural(arity, "argument")}, but is given ${args.length}.`);
    return meaning.kind === "variable" ? meaning : apply(meaning, args.map(build));
  }

  return build(root);
}
