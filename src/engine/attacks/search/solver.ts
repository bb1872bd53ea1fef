import {
  clash,
  occursIn,
  renameRule,
  sameTerm,
  sizeOf,
  Unifier,
  type Application,
  type Term,
} from "../../terms/index.ts";
import type { Cast, Root } from "./cast.ts";
import { Exposure } from "./exposure.ts";
import { components, Extractor } from "./extraction.ts";
import { Partners } from "./partners.ts";
import { advance, keepsApart, needing, sequence, type Act, type Goal, type Moment, type Shape } from "./shape.ts";

export type Refinement =
  /** The attacker can supply every input, whatever values he gives to the unknowns that are left. */
  | { readonly kind: "solved"; readonly shape: Shape }
  /** One shape for each way to meet one goal. None, if the shape is impossible. */
  | { readonly kind: "cases"; readonly cases: readonly Shape[] };

const IMPOSSIBLE: Refinement = { kind: "cases", cases: [] };
const EFFORT_PER_TICK = 300;
const EFFORT_PER_REFINEMENT = 20;
/** A derivation longer than this is taken to be going round in circles. */
const MAX_LEARNT_PER_SESSION = 12;

/**
 * Finds out where the attacker gets the inputs of a shape: he builds each, or takes it from an output of a
 * session, old or new. It only proposes runs, so it may miss some and need not be exact.
 */
export class Solver {
  readonly unifier: Unifier;
  /** Binders and private constants that the attacker is known not to learn. */
  readonly secrets = new Set<Root>();
  private readonly extractor: Extractor;
  private readonly exposure: Exposure;
  private readonly partners: Partners;
  private surcharge = 0;
  private lastTick = 0;

  constructor(
    readonly cast: Cast,
    /** How many identities, or groups, may take part. */
    readonly breadth: number,
  ) {
    this.unifier = new Unifier(cast.theory);
    const publicSymbols = cast.theory.signature.symbols.filter(({ isPrivate }) => !isPrivate);
    this.extractor = new Extractor(this.unifier, publicSymbols, (term) => this.isSecret(term));
    this.exposure = new Exposure(cast, this.unifier);
    this.partners = new Partners(cast, this.unifier, this.exposure, breadth);
  }

  /** Counted in steps of unification. */
  get effort(): number {
    return this.unifier.steps + this.surcharge;
  }

  charge(effort: number): void {
    this.surcharge += effort;
  }

  isTickDue(): boolean {
    if (this.effort < this.lastTick + EFFORT_PER_TICK) return false;
    this.lastTick = this.effort;
    return true;
  }

  refine(unsimplified: Shape): Refinement {
    this.charge(EFFORT_PER_REFINEMENT);
    const shape = this.simplify(unsimplified);
    if (shape === undefined) return IMPOSSIBLE;
    const open = shape.goals.filter(({ term, within }) => (within ?? term).kind !== "variable");
    // What a thread takes tells more about the goals. An output may yet find its receiver on the way.
    const lonely = shape.lonely.filter(({ node }) => !shape.partnered.includes(node));
    const act =
      lonely.find(({ performance }) => performance.action.kind !== "output") ??
      (open.length === 0 ? lonely[0] : undefined);
    if (act !== undefined) {
      return {
        kind: "cases",
        cases: this.partners.of({ ...shape, lonely: lonely.filter((other) => other !== act) }, act),
      };
    }
    if (open.length === 0) {
      // An unknown that nothing fixes is the attacker's own, and he learns nothing by opening it.
      return shape.goals.some(({ within }) => within !== undefined) ? IMPOSSIBLE : { kind: "solved", shape };
    }
    const goal = open.reduce((best, each) => (this.urgency(each) > this.urgency(best) ? each : best));
    const rest = { ...shape, goals: shape.goals.filter((each) => each !== goal) };
    if (goal.within !== undefined) return { kind: "cases", cases: this.extract(rest, goal, goal.within) };
    if (goal.term.kind === "variable" || shape.learnt.length > MAX_LEARNT_PER_SESSION * (shape.sessions.length + 1)) {
      return IMPOSSIBLE;
    }
    const node = shape.nodeCount;
    const learning: Shape = {
      ...rest,
      nodeCount: node + 1,
      order: { from: node, to: goal.before, next: shape.order },
      learnt: goal.besides === undefined ? [...shape.learnt, { term: goal.term, node }] : shape.learnt,
    };
    const overheard = this.overhear(learning, { ...goal, term: goal.term, before: node });
    return {
      kind: "cases",
      cases: [...this.build(learning, goal.term, { before: node, phase: goal.phase }), ...overheard],
    };
  }

  /** Goals with few solutions come first. Sums come last, when their unknowns are most likely to be fixed. */
  private urgency({ term, within }: Goal): number {
    if (within !== undefined) return Infinity;
    if (this.unifier.isSum(term)) return 0;
    return term.kind === "application" && term.args.length === 0 ? Number.MAX_SAFE_INTEGER : sizeOf(term);
  }

  private isSecret(term: Term): boolean {
    if (term.kind === "variable") return false;
    const { symbol, args } = term;
    if (symbol.isPrivate && this.secrets.has(this.cast.rootOf(term))) return true;
    if (this.exposure.isExposed(term) || this.cast.theory.variantRules(symbol).length > 0) return false;
    return symbol.isPrivate || args.some((arg) => this.isSecret(arg));
  }

  /** Meets the goals that leave no choice. */
  private simplify(start: Shape): Shape | undefined {
    const resolve = (term: Term): Term => this.unifier.resolve(term, start.bindings);
    if (!keepsApart(start.different, start.bindings, this.unifier)) return undefined;
    const goals: Goal[] = [];
    const pending: Goal[] = [];
    for (const goal of start.goals) {
      const term = resolve(goal.term);
      if (goal.within !== undefined) goals.push({ ...goal, term, within: resolve(goal.within) });
      else if (goal.besides !== undefined) goals.push({ ...goal, term });
      else pending.push(...components(term).map((part) => ({ ...goal, term: part })));
    }
    const supplied = new Set(pending.map(({ term }) => term).filter((term) => term.kind === "variable"));
    const isOwn = (term: Term): boolean =>
      term.kind === "variable" ? supplied.has(term) : !term.symbol.isPrivate && term.args.every(isOwn);
    if (goals.some(({ within }) => within?.kind === "variable" && supplied.has(within))) return undefined;
    let shape: Shape | undefined = {
      ...start,
      learnt: start.learnt.map(({ term, node }) => ({ term: resolve(term), node })),
    };
    for (const goal of pending) {
      const { term, before } = goal;
      if (this.isSecret(term)) return undefined;
      if (term.kind === "variable") goals.push(goal);
      else if (isOwn(term)) pending.push(...term.args.map((arg) => ({ ...goal, term: arg })));
      else {
        const node: number | undefined = shape.learnt.find((each) => sameTerm(each.term, term))?.node;
        if (node === undefined) goals.push(goal);
        else shape = sequence(shape, node, before);
        if (shape === undefined) return undefined;
      }
    }
    return { ...shape, goals };
  }

  /** The attacker applies the term's symbol himself, to the arguments of any of its forms. */
  private build(shape: Shape, term: Application, when: Moment): Shape[] {
    const { theory } = this.unifier;
    if (term.symbol.isPrivate) return [];
    if (this.unifier.isSum(term)) return [this.buildSum(shape, term, when)];
    const cases = [needing(shape, term.args, when)];
    for (const original of theory.variantRules(term.symbol)) {
      if (clash(original.args, term.args, theory)) continue;
      const { args, result } = renameRule(original, theory.signature);
      const parts = theory.permutations.has(term.symbol) && result.kind === "application" ? result.args : [result];
      const pairs = args.map((arg, i) => [arg, term.args[i]] as const);
      for (const bindings of this.unifier.unify(pairs, shape.bindings)) {
        cases.push(needing({ ...shape, bindings }, parts, when));
      }
    }
    return cases;
  }

  /** A summand that is a free unknown absorbs the others. Failing that, one summand is derived on its own. */
  private buildSum(shape: Shape, sum: Term, when: Moment): Shape {
    const { unifier } = this;
    const summands = unifier.theory.summands(sum);
    const free = summands
      .filter((term) => term.kind === "variable")
      .find(
        (variable) =>
          shape.goals.every(({ term }) => term !== variable) &&
          summands.every((other) => other === variable || !occursIn(variable, other)),
      );
    if (free === undefined) {
      const first = summands.find(({ kind }) => kind !== "variable") ?? summands[0];
      return needing(shape, [first, unifier.add(sum, first)], when);
    }
    const chosen = unifier.theory.signature.variable("x");
    const bindings = new Map(shape.bindings).set(free, unifier.add(sum, free, chosen));
    return needing({ ...shape, bindings }, [chosen], when);
  }

  /** The attacker takes the term from some output. */
  private overhear(shape: Shape, goal: Goal & { readonly term: Application }): Shape[] {
    const cases: Shape[] = [];
    for (const action of this.cast.unfolding.actions) {
      if (action.phase > goal.phase || !this.exposure.isExposedBy(action, goal.term, (key) => this.isSecret(key)))
        continue;
      for (const performance of this.cast.choices(action, shape.usage, this.breadth)) {
        if (performance.channel !== undefined && this.isSecret(performance.channel)) continue;
        for (const [advanced, act] of advance(shape, performance, this.unifier)) {
          if (act.node === goal.besides) continue;
          for (const extracted of this.extract(this.listening(advanced, act), goal, performance.message)) {
            const ordered = sequence(extracted, act.node, goal.before);
            if (ordered !== undefined) cases.push(ordered);
          }
        }
      }
    }
    return cases;
  }

  /** To hear an output the attacker needs its channel and, if he is passive, someone to receive it. */
  listening(shape: Shape, act: Act): Shape {
    const { action, channel } = act.performance;
    if (action.isOpen || channel === undefined) return shape;
    const [taken] = this.partners.withAttacker(shape, act);
    return (
      taken ??
      needing({ ...shape, lonely: [...shape.lonely, act] }, [channel], { before: act.node, phase: action.phase })
    );
  }

  private extract(shape: Shape, { term, before, phase }: Goal, message: Term): Shape[] {
    return this.extractor.extract(term, message, shape.bindings).map(({ bindings, needs, within }) => {
      const goals = within === undefined ? shape.goals : [...shape.goals, { term, before, phase, within }];
      return needing({ ...shape, bindings, goals }, needs, { before, phase });
    });
  }
}
