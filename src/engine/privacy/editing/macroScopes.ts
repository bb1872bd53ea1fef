import { patternsOf, variablesBoundBy, type Expression, type Model, type Process } from "../../language/index.ts";
import type { Variable } from "../../terms/index.ts";
import { unusedName } from "../system/spelling.ts";
import { definitionsOf, type Definitions, type Step } from "../system/steps.ts";
import { insertion, type Edit, type Source, type Span } from "./source.ts";

/** The stretch of a path that lies in one macro, or in the main process. */
interface Scope {
  readonly call?: Step<"call">;
  readonly binders: Variable[];
}

/** A macro sees only its parameters. This finds the name of a variable there, and passes it in if it has none. */
export class MacroScopes {
  private readonly definitions: Definitions;
  /** The new parameters of each call, by the variable that they carry. */
  private readonly passed = new Map<Step<"call">, Map<Variable, { parameter: Variable; argument: Variable }>>();

  /** `createdAt` gives the names that an edit creates just before a step. */
  constructor(
    private readonly model: Model,
    private readonly createdAt: (step: Process) => readonly Variable[],
  ) {
    this.definitions = definitionsOf(model.process);
  }

  /** The expression with the names that its variables have at the end of the path. */
  localise(expression: Expression, path: readonly Process[]): Expression {
    const scopes = this.scopesOf(path);
    const rename = (part: Expression): Expression => {
      if (part.kind === "variable") return { ...part, variable: this.reach(part.variable, scopes) };
      if (part.kind === "let") return { ...part, value: rename(part.value) };
      return part.kind === "apply" ? { ...part, args: part.args.map(rename) } : part;
    };
    return rename(expression);
  }

  /** Adds the new parameters to the macros and the new arguments to their calls. */
  edits(source: Source): Edit[] {
    return [...this.passed].flatMap(([call, added]) => {
      const parameters = [...added.values()].map(({ parameter: { name, type } }) => `${name}: ${type}`);
      const args = [...added.values()].map(({ argument }) => argument.name);
      return [extendList(source, macroHead(source, call.name), parameters), extendList(source, call.range, args)];
    });
  }

  private scopesOf(path: readonly Process[]): Scope[] {
    const scopes: Scope[] = [{ binders: [] }];
    for (const step of path) {
      if (step.kind === "call") scopes.push({ call: step, binders: [] });
      const bound = step.kind === "new" ? [step.variable] : patternsOf(step).flatMap(variablesBoundBy);
      scopes[scopes.length - 1].binders.push(...bound, ...this.createdAt(step));
    }
    return scopes;
  }

  private reach(variable: Variable, scopes: readonly Scope[]): Variable {
    const home = scopes.findIndex(({ binders }) => binders.includes(variable));
    return scopes.slice(home + 1).reduce((argument, { call, binders }) => {
      const alias = binders.find((binder) => this.origin(binder) === variable);
      if (alias !== undefined || call === undefined) return alias ?? argument;
      const added = this.passed.get(call) ?? new Map<Variable, { parameter: Variable; argument: Variable }>();
      this.passed.set(call, added);
      const { signature } = this.model;
      const others = [...signature.symbols, ...binders, ...[...added.values()].map(({ parameter }) => parameter)];
      const parameter =
        added.get(variable)?.parameter ??
        signature.variable(unusedName(variable.name, new Set(others.map(({ name }) => name))), variable.type);
      added.set(variable, { parameter, argument });
      return parameter;
    }, variable);
  }

  private origin(variable: Variable): Variable {
    const value = this.definitions.get(variable);
    return value?.kind === "variable" ? this.origin(value.variable) : variable;
  }
}

/** The `Name(parameters)` of the macro's declaration. */
function macroHead({ words }: Source, name: string): Span {
  const at = words.findIndex(
    (word, i) => word.text === name && words[i - 1]?.text === "let" && (i < 2 || words[i - 2].text === "."),
  );
  const equals = words.findIndex((word, i) => i > at && word.text === "=");
  return { start: words[at].start, end: words[equals - 1].end };
}

/** Appends to the list in `Name`, `Name()` or `Name(a, b)`. */
function extendList(source: Source, head: Span, items: readonly string[]): Edit {
  const words = source.within(head);
  const list = items.join(", ");
  if (words.length === 1) return insertion(head.end, `(${list})`);
  return insertion(words[words.length - 1].start, words.length === 3 ? list : `, ${list}`);
}
