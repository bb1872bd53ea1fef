import type { Process } from "../model.ts";
import { patternsOf, variablesBoundBy } from "../traversal.ts";
import { ExpressionPrinter } from "./expressions.ts";
import { AS_WRITTEN, type Notation } from "./notation.ts";

type Step = Exclude<Process, { kind: "nil" | "parallel" | "replicate" | "call" }>;

const INDENT = "  ";

/** One step to a line, with the names of the source. A macro shows as its expansion. */
export function printProcess(process: Process): string {
  return processLines(process, AS_WRITTEN).join("\n");
}

export function processLines(process: Process, notation: Notation, indent = ""): string[] {
  const printer = new ProcessPrinter(notation);
  printer.process(process, indent);
  return printer.lines;
}

/** Puts parentheses around each branch of a `|`, under a `!` and before an `else`, so precedence never matters. */
class ProcessPrinter {
  readonly lines: string[] = [];
  private readonly terms: ExpressionPrinter;

  constructor(notation: Notation) {
    this.terms = new ExpressionPrinter(notation);
  }

  process(process: Process, indent: string): void {
    const write = (text: string): void => void this.lines.push(indent + text);
    const inner = indent + INDENT;
    switch (process.kind) {
      case "nil":
        return write("0");
      case "call":
        write(`(* ${process.name} *)`);
        return this.process(process.next, indent);
      case "parallel":
        if (process.branches.length === 0) return write("0");
        process.branches.forEach((branch, i) => {
          write(i === 0 ? "(" : ") | (");
          this.process(branch, inner);
        });
        return write(")");
      case "replicate":
        write(process.sequential ? "repeat (" : "! (");
        if (process.index !== undefined && process.index.type !== "sid")
          write(`${INDENT}new ${this.terms.declared(process.index)};`);
        this.process(process.next, inner);
        return write(")");
      case "if":
      case "let":
      case "get": {
        const head = `${this.head(process)} ${process.kind === "if" ? "then" : "in"}`;
        if (isEmpty(process.otherwise)) {
          write(head);
          return this.continuation(process, indent);
        }
        write(`${head} (`);
        this.continuation(process, inner);
        write(") else (");
        this.process(process.otherwise, inner);
        return write(")");
      }
      default:
        if (isEmpty(process.next)) return write(this.head(process));
        write(`${this.head(process)};`);
        return this.continuation(process, indent);
    }
  }

  private continuation(step: Step, indent: string): void {
    for (const copy of this.copies(step)) this.lines.push(indent + copy);
    this.process(step.next, indent);
  }

  private copies(step: Step): string[] {
    return this.terms.copies(step.kind === "new" ? [step.variable] : patternsOf(step).flatMap(variablesBoundBy));
  }

  private head(step: Step): string {
    const { terms } = this;
    switch (step.kind) {
      case "new":
        return `new ${terms.declared(step.variable)}`;
      case "input":
        return `in(${terms.expression(step.channel, "channel")}, ${terms.pattern(step.pattern)})${optionsOf(step)}`;
      case "output":
        return `out(${terms.expression(step.channel, "channel")}, ${terms.expression(step.message)})`;
      case "if":
        return `if ${terms.expression(step.condition, "bool", 1)}`;
      case "let":
        return terms.binding(step.pattern, step.value);
      case "event":
        return `event ${terms.application(step.event, step.args)}`;
      case "insert":
        return `insert ${terms.application(step.table, step.args)}`;
      case "get": {
        if (step.table.builtin !== undefined && step.condition !== undefined) {
          const variables = step.patterns.map((pattern) => terms.pattern(pattern)).join(", ");
          return `let ${variables} suchthat ${terms.expression(step.condition, "bool", 1)}${optionsOf(step)}`;
        }
        const row = terms.patterns(step.table, step.patterns);
        if (step.condition === undefined) return `get ${row}${optionsOf(step)}`;
        const condition = terms.expression(step.condition, "bool", 1);
        const copies = this.copies(step);
        const test = copies.length === 0 ? condition : `(${copies.join(" ")} ${condition})`;
        return `get ${row} suchthat ${test}${optionsOf(step)}`;
      }
      case "phase":
        return `phase ${step.phase}`;
    }
  }
}

function isEmpty(process: Process): boolean {
  return process.kind === "call" ? isEmpty(process.next) : process.kind === "nil";
}

function optionsOf({ precise }: { readonly precise?: true }): string {
  return precise ? " [precise]" : "";
}
