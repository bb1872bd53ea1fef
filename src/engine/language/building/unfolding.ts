import { apply, isFailure, isGround, renameRule, subterms } from "../../terms/index.ts";
import type { Application, Condition, PredicateClause, Range, Term, Variable } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import type { Budget } from "./budget.ts";
import type { LenientDestructors } from "./failures.ts";

/** Writes a clause without destructors: once for each choice of the rules that they apply. */
export class Unfolder {
  constructor(
    private readonly environment: TypingEnvironment,
    private readonly budget: Budget,
    private readonly lenient: LenientDestructors,
    /** Whether the clause declares the variable `or fail`. */
    private readonly mayFail: (variable: Variable) => boolean,
  ) {}

  *clauses(clause: PredicateClause): Generator<PredicateClause> {
    const { args, conditions, range } = clause;
    const parts = [...args, ...conditions.flatMap((condition) => condition.args)].flatMap((term) => [
      ...subterms(term),
    ]);
    this.budget.count(range, parts.length + 1);
    const call = parts.find(isCall);
    if (call === undefined) return yield clause;
    this.checkStrict(call, range);
    for (const [rank, group] of call.symbol.rules.entries()) {
      for (const rule of group.filter(({ result }) => !isFailure(result))) {
        const { args: patterns, result } = renameRule(rule, this.environment.signature);
        const replace = (term: Term): Term =>
          term === call ? result : term.kind === "variable" ? term : apply(term.symbol, term.args.map(replace));
        const matched = patterns.map((pattern, i): Condition => ({ kind: "equal", args: [call.args[i], pattern] }));
        const others = conditions.map((condition) => ({ ...condition, args: condition.args.map(replace) }));
        for (const missed of this.misses(apply(call.symbol, patterns), rank, range))
          yield* this.clauses({ range, args: args.map(replace), conditions: [...matched, ...missed, ...others] });
      }
    }
  }

  /** The ways in which no rule of the first `rank` groups applies to the call: one difference from each rule. */
  private misses({ symbol, args }: Application, rank: number, range: Range): Condition[][] {
    return symbol.rules
      .slice(0, rank)
      .flat()
      .reduce<Condition[][]>(
        (ways, { args: patterns }) => {
          const differences = patterns.flatMap((pattern, i): Condition[] => {
            if (isGround(pattern)) return [{ kind: "different", args: [args[i], pattern] }];
            if (pattern.kind !== "variable")
              this.refuse(range, `${symbol.name}, since a rule before its otherwise takes an argument apart`);
            const first = patterns.indexOf(pattern);
            return first < i ? [{ kind: "different", args: [args[first], args[i]] }] : [];
          });
          this.budget.count(range, ways.length * differences.length * rank);
          return ways.flatMap((way) => differences.map((difference) => [...way, difference]));
        },
        [[]],
      );
  }

  /** The clauses written here hold only where every argument has a value. */
  private checkStrict({ symbol, args }: Application, range: Range): void {
    const canFail = (term: Term): boolean => (term.kind === "variable" ? this.mayFail(term) : isCall(term));
    if (args.some((arg, i) => this.lenient.tolerates(symbol, i) && [...subterms(arg)].some(canFail)))
      this.refuse(range, `${symbol.name} to catch the failure of an argument`);
  }

  private refuse(range: Range, what: string): never {
    return this.environment.problems.abandon(range, `A clause cannot use ${what}. Apply it in the process instead.`);
  }
}

function isCall(term: Term): term is Application {
  return term.kind === "application" && term.symbol.kind === "destructor";
}
