import { isFailure, type FunctionSymbol } from "../../terms/index.ts";
import type { Model } from "../model.ts";
import { Naming } from "./naming.ts";
import { processLines } from "./processes.ts";
import { QuantifiedPrinter } from "./quantified.ts";

/**
 * A text that reads back as the same model, up to the names of variables and with macros expanded.
 * ProVerif 2.05 accepts it unless the model has sequential sessions, xor or a query for privacy.
 * Symbols and types that the
 * model uses without listing them are declared too.
 */
export function printModel(model: Model): string {
  const naming = new Naming(model);
  const main =
    model.secondProcess === undefined
      ? ["process", ...processLines(model.process, naming, "  ")]
      : [
          "equivalence",
          ...[model.process, model.secondProcess].flatMap((side) => [
            "  (",
            ...processLines(side, naming, "    "),
            "  )",
          ]),
        ];
  const requests = (model.privacyRequests ?? []).map(({ property }) => `query ${property}.`);
  const claims = [...model.assumptions, ...(model.assertions ?? []), ...model.queries].map((claim) =>
    new QuantifiedPrinter(naming).claim(claim),
  );
  const equations = model.equations.map((equation) => `equation ${new QuantifiedPrinter(naming).equation(equation)}.`);

  const { xor } = model.signature;
  const symbols: string[] = [];
  const destructors: string[] = [];
  // A rule may bring in further symbols, which the iteration then reaches too.
  for (const symbol of naming.symbols.keys()) {
    if (symbol.builtin?.kind === "predicate") {
      symbols.push(
        `pred ${naming.symbol(symbol)}(${argumentList(symbol, naming)})${symbol.builtin.blocking ? " [block]" : ""}.`,
      );
      for (const clause of symbol.builtin.clauses)
        destructors.push(`clauses ${new QuantifiedPrinter(naming).clause(symbol, clause)}.`);
    } else if (symbol.kind === "destructor") destructors.push(destructorDeclaration(symbol, naming));
    else if (symbol !== xor?.plus && symbol !== xor?.zero) symbols.push(symbolDeclaration(symbol, naming));
  }
  const converters = [...naming.converters.values()].map(
    ({ name, from, to }) => `fun ${name}(${naming.type(from)}): ${naming.type(to)} [typeConverter].`,
  );
  const types = [...naming.types.values()].map((name) => `type ${name}.`);

  return [
    settingLines(model, naming),
    types,
    symbols,
    converters,
    equations,
    destructors,
    [...claims, ...requests],
    main,
  ]
    .filter((section) => section.length > 0)
    .map((section) => `${section.join("\n")}\n`)
    .join("\n");
}

function settingLines({ settings, signature }: Model, naming: Naming): string[] {
  return [
    ...(settings.ignoreTypes ? [] : ["set ignoreTypes = false."]),
    ...(settings.attacker === "active" ? [] : ["set attacker = passive."]),
    ...(settings.preciseActions ? ["set preciseActions = true."] : []),
    ...(naming.hasChoicePattern ? ["set allowDiffPatterns = true."] : []),
    ...(signature.xor === undefined ? [] : ["builtin xor."]),
  ];
}

function symbolDeclaration(symbol: FunctionSymbol, naming: Naming): string {
  const name = naming.symbol(symbol);
  if (symbol.kind === "event" || symbol.kind === "table")
    return `${symbol.kind} ${name}(${argumentList(symbol, naming)}).`;
  const keyword = symbol.kind === "name" ? "free" : "const";
  const head =
    symbol.arity === 0 ? `${keyword} ${name}: ${naming.type(symbol.resultType)}` : functionHead(symbol, naming);
  return `${head}${options(symbol)}.`;
}

function destructorDeclaration(symbol: FunctionSymbol, naming: Naming): string {
  const rules = symbol.rules.flat().map((rule) => new QuantifiedPrinter(naming).rule(symbol, rule));
  if (rules.length === 0)
    rules.push(`${naming.symbol(symbol)}(${symbol.argumentTypes.map(() => "fail").join(", ")}) = fail`);
  const text =
    symbol.rules.length === 1 && !isFailure(symbol.rules[0][0].result)
      ? `reduc ${rules.join(";\n      ")}`
      : `${functionHead(symbol, naming)}\n  reduc ${rules.join("\n  otherwise ")}`;
  return `${text}${options(symbol)}.`;
}

function functionHead(symbol: FunctionSymbol, naming: Naming): string {
  return `fun ${naming.symbol(symbol)}(${argumentList(symbol, naming)}): ${naming.type(symbol.resultType)}`;
}

function argumentList(symbol: FunctionSymbol, naming: Naming): string {
  return symbol.argumentTypes.map((type) => naming.type(type)).join(", ");
}

function options({ kind, isPrivate, isData }: FunctionSymbol): string {
  return isPrivate ? " [private]" : isData && kind === "constructor" ? " [data]" : "";
}
