import { isHeard, type Machine, type Recipe, type Running, type Thread, type Value } from "../../runtime/index.ts";
import { Unifier, variablesOf, type Term, type Variable } from "../../terms/index.ts";
import type { Arena } from "../arena.ts";
import { formsFor } from "../candidates/offers.ts";
import { components } from "../search/extraction.ts";
import { isPublicMessage } from "../trace/deducer.ts";

const MAX_CUES_PER_INPUT = 16;
const MAX_WAYS = 200;
const MAX_CUE_SIZE = 1000;

/** Messages that tell a role what nobody sends it, such as whom to talk to: public constants, and what has been published. */
export class Cues {
  private readonly unifier: Unifier;
  private readonly forms = new WeakMap<Thread, Term[]>();

  constructor(private readonly arena: Arena) {
    this.unifier = new Unifier(arena.algebra.theory);
  }

  /** The likeliest first: those that name different agents, and none of the attacker's. */
  for(run: Machine, running: Running): Recipe[] {
    const { algebra } = this.arena;
    const pool = this.pool(run);
    const isPlain = (part: Term): boolean => {
      const value = algebra.evaluate(part);
      return part.kind === "variable" || (value !== undefined && (pool.includes(value) || isPublicMessage(value)));
    };
    const forms = this.forms.get(running.thread) ?? formsFor(running, this.unifier).reverse();
    this.forms.set(running.thread, forms);
    const values = forms
      .filter((form) => components(form).every(isPlain))
      .flatMap((form) => this.instances(form, pool));
    const oddness = (value: Value): number => {
      const parts = components(value) as Value[];
      return 2 * parts.filter((part) => !pool.includes(part)).length + parts.length - new Set(parts).size;
    };
    return [...new Set(values)]
      .sort((first, second) => oddness(first) - oddness(second))
      .slice(0, MAX_CUES_PER_INPUT)
      .flatMap((value) => run.knowledge.recipeFor(value) ?? []);
  }

  private instances(form: Term, pool: readonly Value[]): Value[] {
    const { algebra } = this.arena;
    let ways = [new Map<Variable, Value>()];
    for (const [i, unknown] of variablesOf([form]).entries()) {
      const alike = pool.filter(({ symbol }) => symbol.resultType === unknown.type);
      const own = algebra.ownConstant(i, unknown.type);
      // A bitstring is a payload as often as it is a name.
      const choices = unknown.type === "bitstring" ? [...alike, own] : alike.length > 0 ? alike : [own];
      ways = ways.flatMap((way) => choices.map((value) => new Map(way).set(unknown, value))).slice(0, MAX_WAYS);
    }
    return ways.flatMap((way) => algebra.evaluate(form, (unknown) => way.get(unknown)) ?? []);
  }

  /** What the threads that receive nothing have sent, and the public constants. */
  private pool(run: Machine): Value[] {
    const { algebra } = this.arena;
    const layout = this.arena.layout(run.model);
    const published = run.steps
      .filter(
        ({ move, before }) =>
          isHeard(move) && !layout.placeOfThread(before[0]).steps.some(({ kind }) => kind === "input"),
      )
      .flatMap(({ message }) => (message && message.size <= MAX_CUE_SIZE ? [message, ...components(message)] : []));
    const constants = algebra.signature.symbols.filter(
      ({ arity, isPrivate, kind }) => arity === 0 && !isPrivate && kind !== "event" && kind !== "table",
    );
    return [...new Set([...(published as Value[]), ...constants.flatMap((symbol) => algebra.apply(symbol) ?? [])])];
  }
}
