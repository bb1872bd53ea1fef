import type { Action, ProcessSyntax } from "../syntax/tree.ts";
import { ANY_TYPE, type Scope } from "./entities.ts";
import type { TypingEnvironment } from "./environment.ts";
import type { TermChecker } from "./terms.ts";

/** Resolves the names of a process and checks its types. A macro is checked once, where it is defined. */
export class ProcessChecker {
  constructor(
    private readonly environment: TypingEnvironment,
    private readonly terms: TermChecker,
  ) {}

  process(process: ProcessSyntax, scope: Scope): void {
    if (process.range.end > process.range.start) this.environment.enter(process.range, scope);
    switch (process.kind) {
      case "nil":
        return;
      case "parallel":
        return process.branches.forEach((branch) => this.process(branch, scope));
      case "replicate":
        return this.process(process.next, scope);
      case "step": {
        const inner = this.action(process.action, process.next, scope);
        this.environment.enter(process.range, inner, process.range.end + 1);
        this.process(process.next, inner);
        return this.process(process.otherwise, scope);
      }
    }
  }

  /** The scope of what follows the action. */
  private action(action: Action, next: ProcessSyntax, scope: Scope): Scope {
    const { environment, terms } = this;
    switch (action.kind) {
      case "invalid":
        return this.damaged(action, scope);
      case "new":
        return terms.restriction(action, scope);
      case "let":
        return terms.binding(action, scope);
      case "input": {
        terms.expect(action.channel, "channel", "The first argument of in", scope);
        const patterns = terms.patterns(scope);
        patterns.pattern(action.pattern);
        return patterns.scope;
      }
      case "output":
        terms.expect(action.channel, "channel", "The first argument of out", scope);
        terms.message(action.message, next, scope);
        return scope;
      case "if":
        terms.expect(action.condition, "bool", "A condition", scope);
        return scope;
      case "call":
        terms.arguments(action.name, environment.resolve(action.name, "process"), action.args, scope);
        return scope;
      case "event":
      case "insert":
      case "get":
      case "suchthat":
        return terms.effect(action, scope);
      case "phase":
      case "sync":
        return scope;
    }
  }

  /** A word of a damaged step keeps its meaning if it has one, and may otherwise be a new variable. */
  private damaged({ binds, mentions }: Extract<Action, { kind: "invalid" }>, outer: Scope): Scope {
    const { environment } = this;
    let scope = outer;
    for (const name of binds) scope = environment.bind(name, ANY_TYPE, "pattern", scope);
    for (const name of mentions) {
      const entity = environment.lookUp(name.text, "term", scope);
      if (entity === undefined) scope = environment.bind(name, ANY_TYPE, "guess", scope);
      else environment.meanings.set(name, entity);
    }
    return scope;
  }
}
