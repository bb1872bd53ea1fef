import {
  expressionsAt,
  markSequential,
  readModel,
  recogniseForm,
  stepsOf,
  variablesBoundBy,
} from "../../language/index.ts";
import type { Party } from "../../report/index.ts";
import type { TwoPartySystem } from "../protocol.ts";
import { mentionedVariables } from "../system/expressions.ts";
import { levelsOf, type Branch } from "../system/layout.ts";
import { recogniseSystem, writtenRoles } from "../system/recognise.ts";
import { type Step } from "../system/steps.ts";
import { insertion, Source, type Edit, type Span } from "./source.ts";

/** The text with the role's sessions sequential or concurrent. Throws an error in plain words if it cannot be done. */
export function setSequential(text: string, party: Party, on: boolean): string {
  if (recogniseForm(text) !== undefined) return setSequentialInNotation(text, party, on);
  const source = new Source(text);
  const system = source.model && recogniseSystem(source.model).system;
  const roles = source.model && writtenRoles(source.model);
  if (system === undefined || roles === undefined || "message" in roles) {
    throw new Error("Only the roles of a two-party protocol can be made sequential.");
  }
  if (system[party].sequential === on) return text;
  const otherParty = party === "initiator" ? "responder" : "initiator";
  const [own, other] = [roles[party].branch, roles[otherParty].branch];
  const repetition = own.replications[own.replications.length - 1];
  const isShared = other.replications.includes(repetition);
  const mustLeave = system[party].identityNames.length === 0 && (isShared || own.replications.length === 2);
  const layout = new Fork(source, own, other);
  const edits = mustLeave ? layout.moveOut() : isShared ? layout.separate(on) : [marking(repetition, on)];
  const result = source.edited(edits);
  if (!hasChanged(result, system, party, otherParty)) {
    const form = mustLeave ? "! I | ! new k: t; ! R" : "! new k: t; (! I | ! R)";
    throw new Error(`The process cannot be rearranged for you. Write it in the form "${form}" first.`);
  }
  return result;
}

function setSequentialInNotation(text: string, party: Party, on: boolean): string {
  const { model } = readModel(text);
  const system = model && recogniseSystem(model.aliceAndBob?.privacyModel ?? model).system;
  if (system === undefined) throw new Error("Only the roles of a two-party protocol can be made sequential.");
  return system[party].sequential === on ? text : markSequential(text, system[party].name, on);
}

function hasChanged(text: string, before: TwoPartySystem, party: Party, other: Party): boolean {
  const { model } = readModel(text);
  const after = model && recogniseSystem(model).system;
  return (
    after?.sharing === before.sharing &&
    after.unfaithful?.message === before.unfaithful?.message &&
    after[party].sequential !== before[party].sequential &&
    after[other].sequential === before[other].sequential
  );
}

function marker(sequential: boolean): string {
  return sequential ? "¡" : "!";
}

function marking({ range }: Step<"replicate">, sequential: boolean): Edit {
  return { ...range, text: marker(sequential) };
}

/** The `|` at which the two roles part. */
class Fork {
  private readonly fork: Step<"parallel">;
  /** The session names and definitions that stand above it, under a `!` that the roles share. */
  private readonly common: Step<"new" | "let">[];

  constructor(
    private readonly source: Source,
    private readonly own: Branch,
    private readonly other: Branch,
  ) {
    const shared = own.path.filter((step) => other.path.includes(step));
    const fork = shared.findLast((step) => step.kind === "parallel");
    if (fork === undefined) throw new Error("Two branches of one process part at a parallel composition.");
    this.fork = fork;
    const { session } = levelsOf(own);
    // A macro's parameters are `let`s too, but have no text of their own to move.
    this.common = shared
      .filter((step) => step.kind === "new" || step.kind === "let")
      .filter((step) => session.includes(step) && source.within(step.range).at(0)?.text === step.kind);
  }

  /** `! (I | R)` becomes `(¡ I | ! R)`, each role with the session names that it mentions. */
  separate(on: boolean): Edit[] {
    const { range, sequential } = this.own.replications[1];
    return [
      { ...this.source.withSpacing(range), text: "" },
      ...this.common.map((step) => this.removal(step)),
      { ...this.spanOf(this.own), text: this.repeated(this.own, on) },
      { ...this.spanOf(this.other), text: this.repeated(this.other, sequential) },
    ];
  }

  /** `! new k; ! (I | R)` becomes `(¡ I) | ! new k; ! (R)`. */
  moveOut(): Edit[] {
    const [outer] = this.own.replications;
    const inner = this.own.replications.find((step) => step !== outer && !this.other.replications.includes(step));
    const span = this.spanOf(this.own);
    const rest = this.spanOf(this.other);
    const cut = span.start < rest.start ? { start: span.start, end: rest.start } : { start: rest.end, end: span.end };
    const marked = inner === undefined ? [] : [marking(inner, true)];
    const moved = inner === undefined ? this.repeated(this.own, true) : this.source.edited(marked, span);
    const staying = this.neededBy(this.other);
    if (this.other.replications[0] !== outer) return [{ ...this.source.withSpacing(outer.range), text: "" }, ...marked];
    return [
      insertion(outer.range.start, `${moved.startsWith("(") ? moved : `(${moved})`} | `),
      ...this.common.filter((step) => !staying.includes(step)).map((step) => this.removal(step)),
      ...marked.filter((edit) => edit.start < span.start || edit.end > span.end),
      { ...cut, text: "" },
    ];
  }

  private spanOf(branch: Branch): Span {
    const index = this.fork.branches.findIndex(
      (start) => start === branch.body || branch.path.some((s) => s === start),
    );
    return this.source.split(this.fork.range, "|")[index];
  }

  private repeated(branch: Branch, sequential: boolean): string {
    const names = this.neededBy(branch).map((step) => `${this.source.edited([], this.withSeparator(step))} `);
    const text = `${marker(sequential)} ${names.join("")}${this.source.edited([], this.spanOf(branch))}`;
    return names.length === 0 ? text : `(${text})`;
  }

  private neededBy(branch: Branch): Step<"new" | "let">[] {
    const below = [...branch.path.slice(branch.path.indexOf(this.fork)), ...stepsOf(branch.body)];
    const mentioned = new Set(mentionedVariables(below.flatMap(expressionsAt)));
    const needed = this.common.toReversed().filter((step) => {
      const binders = step.kind === "new" ? [step.variable] : variablesBoundBy(step.pattern);
      if (!binders.some((binder) => mentioned.has(binder))) return false;
      for (const variable of mentionedVariables(expressionsAt(step))) mentioned.add(variable);
      return true;
    });
    return needed.reverse();
  }

  private withSeparator({ range }: Step<"new" | "let">): Span {
    return { start: range.start, end: (this.source.after(range) ?? range).end };
  }

  private removal(step: Step<"new" | "let">): Edit {
    return { ...this.source.withSpacing(this.withSeparator(step)), text: "" };
  }
}
