import { typeOf, type Expression } from "../../language/index.ts";
import type { Environment, Value } from "../../runtime/index.ts";
import { apply, type FunctionSymbol, type Term, type Variable } from "../../terms/index.ts";
import { inputVariables, sendsOf } from "../class/roles.ts";
import type { Role, Send, TwoPartySystem } from "../protocol.ts";
import { mentionedVariables, termOf } from "../system/expressions.ts";
import { Fingerprints } from "../system/fingerprints.ts";
import { identifiersOf, unusedName } from "../system/spelling.ts";
import { recipesOverInputs } from "./recipes.ts";
import type { Rehearsal } from "./rehearsal.ts";

/** How much of each message an idealisation keeps. `value` is what the part holds in the honest run. */
export interface Heuristic {
  readonly keepsInputs: boolean;
  /** A variable that is not kept takes on the shape of its honest value, as far as `keepsSymbol` allows. */
  readonly copiesShapes: boolean;
  /** Whether an application stays, with its arguments idealised in turn. */
  keepsSymbol(symbol: FunctionSymbol, value: Value | undefined): boolean;
  /** Whether a bound variable is written as a recipe over the inputs, if it has one. */
  keepsRecipe(value: Value | undefined): boolean;
}

/** Honest values are shared in memory and may be huge as trees. Nothing larger than this is copied. */
const MAX_COPIED_SIZE = 1_000;

/**
 * Idealises the outputs. Each part that is not kept becomes a name variable, the same wherever that part occurs in
 * its role, since the real messages have that equality too. A part that is the same for everyone stays.
 */
export function abstractProtocol(heuristic: Heuristic, rehearsal: Rehearsal): Map<Send, Term> {
  const { initiator, responder } = rehearsal.protocol;
  const numbering = { last: 0 };
  return new Map(
    [initiator, responder].flatMap((role) => {
      const abstraction = new Abstraction(role, heuristic, rehearsal, numbering);
      return sendsOf(role).map((send) => [send, abstraction.of(send.message)] as const);
    }),
  );
}

class Abstraction {
  private readonly system: TwoPartySystem;
  private readonly honest: Environment;
  private readonly recipes: ReadonlyMap<Variable, Term>;
  private readonly taken: Set<string>;
  private readonly fingerprints = new Fingerprints();
  /** The term for each part of a message, by its fingerprint, and for each part of a copied value. */
  private readonly terms = new Map<number | Value, Term>();

  constructor(
    private readonly role: Role,
    private readonly heuristic: Heuristic,
    rehearsal: Rehearsal,
    /** Shared by the roles, so that two messages of theirs do not both read `n1`. */
    private readonly numbering: { last: number },
  ) {
    this.system = rehearsal.protocol.system;
    this.honest = rehearsal.runs[0].environments[role.party];
    this.recipes = recipesOverInputs(role, rehearsal);
    this.taken = identifiersOf(this.system.model);
  }

  of(part: Expression): Term {
    return this.once(this.fingerprints.ofExpression(part), () => this.uniform(part) ?? this.varying(part));
  }

  private uniform(part: Expression): Term | undefined {
    const isUniform = mentionedVariables([part]).every((variable) => this.system.constants.includes(variable));
    return isUniform ? termOf(part) : undefined;
  }

  private varying(part: Expression): Term {
    const { role, heuristic } = this;
    const value = this.honest.evaluate(part);
    if (part.kind === "apply" && heuristic.keepsSymbol(part.symbol, value)) {
      return apply(
        part.symbol,
        part.args.map((arg) => this.of(arg)),
      );
    }
    if (part.kind !== "variable") return this.nameVariable(typeOf(part));
    const { variable } = part;
    if (role.sessionNames.includes(variable)) return variable;
    if (heuristic.keepsInputs && inputVariables(role).includes(variable)) return variable;
    const recipe = heuristic.keepsRecipe(value) ? this.recipes.get(variable) : undefined;
    if (recipe !== undefined) return recipe;
    return value !== undefined && this.isCopied(value) ? this.copy(value) : this.nameVariable(variable.type, variable);
  }

  private isCopied(value: Value): boolean {
    if (!this.heuristic.copiesShapes || value.size > MAX_COPIED_SIZE) return false;
    const binder = this.honest.algebra.binderOf(value);
    if (binder !== undefined) return this.system.constants.includes(binder);
    return value.args.length === 0 || this.heuristic.keepsSymbol(value.symbol, value);
  }

  private copy(value: Value): Term {
    return this.once(value, () => {
      if (!this.isCopied(value)) return this.nameVariable(value.symbol.resultType);
      return (
        this.honest.algebra.binderOf(value) ??
        apply(
          value.symbol,
          value.args.map((arg) => this.copy(arg)),
        )
      );
    });
  }

  /** `k'` in place of the variable `k`, and `n1`, `n2` and so on in place of other terms. */
  private nameVariable(type: string, original?: Variable): Term {
    const name = unusedName(original === undefined ? this.nextNumbered() : `${original.name}'`, this.taken);
    return this.system.model.signature.variable(name, type);
  }

  private nextNumbered(): string {
    const name = `n${++this.numbering.last}`;
    return this.taken.has(name) ? this.nextNumbered() : name;
  }

  private once(key: number | Value, make: () => Term): Term {
    const term = this.terms.get(key) ?? make();
    this.terms.set(key, term);
    return term;
  }
}
