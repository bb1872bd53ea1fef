import { addressOf, isValue, type Address, type Algebra, type Machine } from "../../runtime/index.ts";
import { apply, type FunctionSymbol, type Pair, type Term, type Theory, type Variable } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import type { Guard } from "../symbolic/evaluator.ts";
import { pathOn, scopeOf, type Layout, type Route } from "../trace/layout.ts";
import { unfold, type Action, type Unfolding } from "./unfolding.ts";

/** An action in some copies of the replications above it. It has their names and unknowns, the same in every shape. */
export interface Performance extends Guard {
  readonly action: Action;
  readonly copies: readonly number[];
  readonly thread: Address;
  /** The session that it counts for: its copy of an innermost replication, or a thread that the attacker feeds. */
  readonly session: Address | undefined;
  readonly parent: Performance | undefined;
  readonly message: Term;
  readonly channel: Term | undefined;
}

/** How many copies of each replication are in use, by the address of the thread that spawns them. */
export type Usage = ReadonlyMap<Address, number>;

/** A term's symbol, or the binder of a created name. */
export type Root = FunctionSymbol | Variable;

/** The actions of a process, and the copies that perform them, made on demand. */
export class Cast {
  readonly algebra: Algebra;
  readonly theory: Theory;
  readonly layout: Layout;
  readonly unfolding: Unfolding;
  private readonly performances = new Map<Action, Map<string, Performance>>();
  private readonly unknowns = new Map<string, Variable>();

  constructor(
    readonly arena: Arena,
    readonly start: Machine,
  ) {
    this.algebra = arena.algebra;
    this.theory = arena.algebra.theory;
    this.layout = arena.layout(start.model);
    this.unfolding = unfold(start, this.layout);
  }

  /**
   * The action in each copy that is in use, and in one more. Of a replication that makes identities or groups,
   * at most `breadth` copies are used.
   */
  choices(action: Action, usage: Usage, breadth: number): Performance[] {
    let ways = [{ address: "", copies: [] as number[] }];
    for (const turn of action.place.route) {
      ways = ways.flatMap(({ address, copies }) => {
        if (typeof turn === "number") return [{ address: `${address}.${turn}`, copies }];
        const length = Math.min((usage.get(address) ?? 0) + 1, this.layout.makers.has(turn) ? breadth : Infinity);
        return Array.from({ length }, (_, copy) => ({ address: `${address}.${copy}`, copies: [...copies, copy] }));
      });
    }
    return ways.map(({ copies }) => this.perform(action, copies));
  }

  /** Copies that are not given are the first. */
  perform(action: Action, given: readonly number[] = []): Performance {
    const copies = fit(action.place.route, given);
    let known = this.performances.get(action);
    if (known === undefined) this.performances.set(action, (known = new Map()));
    let performance = known.get(copies.join());
    if (performance === undefined) known.set(copies.join(), (performance = this.create(action, copies)));
    return performance;
  }

  /** A term of the unfolding as these copies have it, in normal form. */
  instantiate(term: Term, copies: readonly number[] = [], done = new Map<Term, Term>()): Term {
    if (isValue(term)) return term;
    let result = done.get(term);
    if (result !== undefined) return result;
    if (term.kind === "variable") result = this.own(term, copies);
    else {
      const args = term.args.map((arg) => this.instantiate(arg, copies, done));
      result = this.theory.normaliseRoot(apply(term.symbol, args));
    }
    done.set(term, result);
    return result;
  }

  rootOf(term: Extract<Term, { kind: "application" }>): Root {
    return this.algebra.binderOf(term) ?? term.symbol;
  }

  private create(action: Action, copies: readonly number[]): Performance {
    const done = new Map<Term, Term>();
    const own = (term: Term): Term => this.instantiate(term, copies, done);
    const pair = ([left, right]: Pair): Pair => [own(left), own(right)];
    const { route } = action.place;
    const path = pathOn(route, copies);
    const last = route.findLastIndex((turn) => typeof turn !== "number" && !this.layout.makers.has(turn));
    const isFed = action.kind === "input" && action.isOpen;
    return {
      action,
      copies,
      thread: addressOf(path),
      session: last >= 0 ? addressOf(path.slice(0, last + 1)) : isFed ? addressOf(path) : undefined,
      parent: action.parent && this.perform(action.parent, copies),
      message: own(action.message),
      channel: action.channel && own(action.channel),
      equal: action.equal.map(pair),
      different: action.different.map(pair),
    };
  }

  private own(variable: Variable, copies: readonly number[]): Term {
    const { names, routes } = this.unfolding;
    const scope = scopeOf(fit(routes.get(variable) ?? [], copies));
    if (names.has(variable)) {
      const { disclosure } = this.start.variation;
      return (
        (disclosure?.scope === scope ? disclosure.names.get(variable) : undefined) ?? this.algebra.name(variable, scope)
      );
    }
    const key = `${variable.id}${scope}`;
    let unknown = this.unknowns.get(key);
    if (unknown === undefined) this.unknowns.set(key, (unknown = this.algebra.signature.variable("x", variable.type)));
    return unknown;
  }
}

/** The usage once a thread has taken the route in these copies. */
export function using(usage: Usage, route: Route, copies: readonly number[]): Usage {
  const path = pathOn(route, copies);
  let grown: Map<Address, number> | undefined;
  route.forEach((turn, i) => {
    const address = typeof turn === "number" ? undefined : addressOf(path.slice(0, i));
    if (address !== undefined && (usage.get(address) ?? 0) <= path[i])
      (grown ??= new Map(usage)).set(address, path[i] + 1);
  });
  return grown ?? usage;
}

/** One copy for each replication of the route. */
function fit(route: Route, copies: readonly number[]): number[] {
  return route.filter((turn) => typeof turn !== "number").map((_, level) => copies[level] ?? 0);
}
