import type { Range } from "../terms/index.ts";
import { LIMITS } from "./limits.ts";
import { diagnostic, type Diagnostic } from "./model.ts";

export type Fix = NonNullable<Diagnostic["fix"]>;

/** Thrown when reading cannot go on. The reason is already among the problems. */
class Abandoned extends Error {}

/** The diagnostics of one reading. The same message at the same place is kept once. */
export class Problems {
  private readonly found: Diagnostic[] = [];
  private readonly seen = new Set<string>();
  private errors = 0;

  get hasErrors(): boolean {
    return this.errors > 0;
  }

  error(range: Range, message: string, fix?: Fix): void {
    if (!this.add("error", range, message, fix) || this.errors < LIMITS.errors) return;
    this.abandon(range, `Reading stopped after ${LIMITS.errors} errors.`);
  }

  warning(range: Range, message: string, fix?: Fix): void {
    this.add("warning", range, message, fix);
  }

  /** A note is given at its first place only. */
  note(range: Range, message: string): void {
    if (this.seen.has(message)) return;
    this.seen.add(message);
    this.add("note", range, message);
  }

  /** Refuses a construct of ProVerif's language that is outside this one. */
  unsupported(range: Range, construct: string, advice?: string): void {
    this.error(range, `${construct} is not supported.${advice === undefined ? "" : ` ${advice}`}`);
  }

  /** Reports an error and leaves the enclosing `attempt`. */
  abandon(range: Range, message: string): never {
    this.add("error", range, message);
    throw new Abandoned(message);
  }

  /** The result of one stage of reading, or nothing if the stage was abandoned. */
  attempt<T>(stage: () => T): T | undefined {
    try {
      return stage();
    } catch (thrown) {
      if (thrown instanceof Abandoned) return undefined;
      throw thrown;
    }
  }

  /** For advice that may be ignored: if the stage finds an error, it gives nothing and reports nothing. */
  tolerating<T>(stage: () => T): T | undefined {
    const { errors } = this;
    const { length } = this.found;
    const result = this.attempt(stage);
    if (this.errors === errors) return result;
    this.found.length = length;
    this.errors = errors;
    return undefined;
  }

  /** In the order of the text, the libraries first. */
  list(): Diagnostic[] {
    const files = [...new Set(this.found.flatMap(({ file }) => file ?? [])), undefined];
    return [...this.found].sort(
      (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }

  private add(severity: Diagnostic["severity"], range: Range, message: string, fix?: Fix): boolean {
    const key = `${range.file} ${range.start} ${message}`;
    if (this.seen.has(key)) return false;
    this.seen.add(key);
    if (severity === "error") this.errors++;
    this.found.push({ ...diagnostic(severity, range, message), ...(fix && { fix }) });
    return true;
  }
}

export function replaceWith(replacement: string): Fix {
  return { title: replacement === "" ? "Remove it" : `Replace with ${replacement}`, replacement };
}

export function plural(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}
