import type { Variable } from "../../terms/index.ts";
import { continuations, type Process } from "../model.ts";
import type { Problems } from "../problems.ts";
import type { Name } from "../syntax/tree.ts";
import { variablesBoundAt } from "../traversal.ts";

interface Binder {
  readonly variable: Variable;
  readonly isNew: boolean;
  /** The binder before it on the way from the root. */
  readonly outer: Binder | undefined;
}

/** The variables that the steps of the expanded process bind, for the queries that mention them by name. */
export class Binders {
  private readonly byName = new Map<string, Binder[]>();

  constructor(
    process: Process,
    /** The names bound by a `let` inside a term. No step holds their values, so no query can be about them. */
    private readonly boundInTerms: ReadonlySet<string>,
    private readonly problems: Problems,
  ) {
    this.collect(process, undefined);
  }

  /** For `secret x`. */
  variables(name: Name): Variable[] {
    if (this.boundInTerms.has(name.text)) {
      this.problems.abandon(
        name.range,
        `secret ${name.text} is not supported, since ${name.text} is bound inside a term or a letfun.`,
      );
    }
    return this.find(name, () => true).map(({ variable }) => variable);
  }

  /** For `new n[x = M]`. */
  names(name: Name, dependencies: readonly Name[]): Variable[] {
    const binders = this.find(name, ({ isNew }) => isNew);
    for (const { text, range } of dependencies) {
      if (binders.every(({ outer }) => binds(outer, text))) continue;
      const message = this.boundInTerms.has(text)
        ? `new ${name.text}[${text} = …] is not supported, since ${text} is bound inside a term or a letfun.`
        : text.startsWith("!")
          ? `new ${name.text} is not below that many replications.`
          : `The variable ${text} is not in scope at new ${name.text}.`;
      this.problems.abandon(range, message);
    }
    return binders.map(({ variable }) => variable);
  }

  private find({ text, range }: Name, isWanted: (binder: Binder) => boolean): Binder[] {
    const found = (this.byName.get(text) ?? []).filter(isWanted);
    if (found.length === 0)
      this.problems.abandon(range, `${text} is bound only in a macro that the main process never calls.`);
    return found;
  }

  private collect(process: Process, outer: Binder | undefined): void {
    const variables = variablesBoundAt(process);
    let inner = outer;
    for (const variable of variables) {
      inner = { variable, isNew: process.kind === "new", outer: inner };
      const namesakes = this.byName.get(variable.name);
      if (namesakes === undefined) this.byName.set(variable.name, [inner]);
      else namesakes.push(inner);
    }
    continuations(process).forEach((next, i) => this.collect(next, i === 0 ? inner : outer));
  }
}

function binds(innermost: Binder | undefined, name: string): boolean {
  for (let binder = innermost; binder !== undefined; binder = binder.outer)
    if (binder.variable.name === name) return true;
  return false;
}
