import { apply, isFailure, variablesOf, type FunctionSymbol, type RewriteRule, type Term } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import { LIMITS } from "../limits.ts";

/** A rule as written. An argument that `acceptsFailure` is `fail`, or a variable declared `or fail`. */
export interface WrittenRule extends RewriteRule {
  readonly acceptsFailure: readonly boolean[];
}

/**
 * The destructors that may succeed though some arguments fail. Each set of such arguments gives a destructor of its
 * own, on the others. It is as public as the first, since the attacker can make a term fail too.
 */
export class LenientDestructors {
  private readonly forms = new Map<FunctionSymbol, { tolerant: number[]; byFailed: Map<string, FunctionSymbol> }>();

  has(symbol: FunctionSymbol): boolean {
    return this.forms.has(symbol);
  }

  tolerates(symbol: FunctionSymbol, index: number): boolean {
    return this.forms.get(symbol)?.tolerant.includes(index) ?? false;
  }

  /** Undefined if no rule accepts these failures. */
  form(symbol: FunctionSymbol, failed: readonly number[]): FunctionSymbol | undefined {
    return failed.length === 0 ? symbol : this.forms.get(symbol)?.byFailed.get(failed.join());
  }

  define(
    symbol: FunctionSymbol,
    groups: readonly (readonly WrittenRule[])[],
    { signature, problems }: TypingEnvironment,
  ): void {
    const tolerant = symbol.argumentTypes.flatMap((_, i) =>
      groups.flat().some((rule) => rule.acceptsFailure[i]) ? [i] : [],
    );
    if (tolerant.length === 0) return;
    if (tolerant.length > LIMITS.failingArguments && symbol.range !== undefined)
      problems.abandon(
        symbol.range,
        `Too many arguments of ${symbol.name} may fail: the limit is ${LIMITS.failingArguments}.`,
      );
    const byFailed = new Map<string, FunctionSymbol>();
    const subsets = tolerant.reduce<number[][]>((all, i) => all.flatMap((set) => [set, [...set, i]]), [[]]);
    for (const failed of subsets.slice(1)) {
      const rules = rulesWhen(failed, groups, apply(signature.fail));
      if (rules.length === 0) continue;
      const name = `${symbol.name}_fail${failed.map((i) => i + 1).join("_")}`;
      const form = signature.declare({
        ...symbol,
        name,
        argumentTypes: symbol.argumentTypes.filter((_, i) => !failed.includes(i)),
      });
      form.rules.push(...rules);
      byFailed.set(failed.join(), form);
    }
    this.forms.set(symbol, { tolerant, byFailed });
  }
}

/** The rules that apply when these arguments fail, on the others. Those at the end that only fail are left out. */
export function rulesWhen(
  failed: readonly number[],
  groups: readonly (readonly WrittenRule[])[],
  failure: Term,
): RewriteRule[][] {
  const applicable = groups.map((group) =>
    group.flatMap(({ args, result, range, acceptsFailure }) => {
      const lost = failed.map((i) => args[i]);
      const others = args.filter((_, i) => !failed.includes(i));
      const isLost = (terms: readonly Term[]): boolean =>
        variablesOf(terms).some((variable) => lost.includes(variable));
      if (!failed.every((i) => acceptsFailure[i]) || others.some(isFailure) || isLost(others)) return [];
      return [{ args: others, result: isLost([result]) ? failure : result, range }];
    }),
  );
  const last = applicable.findLastIndex((group) => group.some(({ result }) => !isFailure(result)));
  return applicable.slice(0, last + 1).filter((group) => group.length > 0);
}
