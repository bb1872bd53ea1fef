import type { Process } from "../../language/index.ts";
import type { Machine, Value } from "../../runtime/index.ts";
import type { Arena } from "../arena.ts";
import { Walker } from "./walk.ts";

const FIRST_WALKS = 8;
const MAX_CHOICES = 14;
/** Enough to use up the threads of a small process. */
const LONG_WALK = 20;
const MAX_KEPT_STEPS = 80;
const SKETCHED_LEVELS = 3;

/**
 * Walks, and variations on those that did something new: a step that had not been made, or had not had a message of
 * that form. As in the fuzzing of programs, this gets far behind tests that a walk from the start seldom passes.
 */
export class Breeder {
  /** How many runs it has given. */
  runs = 0;
  private readonly walker: Walker;
  private readonly kept: Machine[] = [];
  private readonly forms = new Map<Process, Set<string>>();

  constructor(arena: Arena, start: Machine) {
    this.walker = new Walker(arena, start);
  }

  get effort(): number {
    return this.walker.effort;
  }

  next(): Machine {
    const run = this.breed();
    this.runs++;
    if (this.countNew(run) > 0 && run.length <= MAX_KEPT_STEPS) {
      // The longest come last, and are the likeliest to be picked.
      this.kept.splice(this.kept.findLastIndex(({ length }) => length <= run.length) + 1, 0, run);
    }
    return run;
  }

  private breed(): Machine {
    const { walker, runs } = this;
    const { dice } = walker;
    if (runs < FIRST_WALKS || this.kept.length === 0 || dice.chance(0.3)) {
      return walker.walk(runs % 3 === 2 ? LONG_WALK : 2 + (runs % MAX_CHOICES));
    }
    const parent = dice.pickLate(dice.chance(0.5) ? this.kept.slice(-4) : this.kept);
    const inputs = parent.steps.flatMap(({ move }, index) => (move.kind === "input" ? index : []));
    if (inputs.length > 0 && dice.chance(0.6)) return walker.vary(parent, dice.pickLate(inputs));
    return walker.walk(2 + dice.below(MAX_CHOICES), parent.prefix(dice.below(parent.length + 1)));
  }

  private countNew({ steps }: Machine): number {
    return steps.filter(({ move, before, message }) => {
      const { action } = before[0].thread;
      const forms = this.forms.get(action) ?? new Set();
      this.forms.set(action, forms);
      const form = message === undefined || move.kind === "input" ? "" : sketch(message, SKETCHED_LEVELS);
      return forms.size < forms.add(form).size;
    }).length;
  }
}

/** Names from one binder look alike in it. */
function sketch({ symbol, args }: Value, levels: number): string {
  return levels === 0 ? "" : `${symbol.name}(${args.map((arg) => sketch(arg, levels - 1)).join()})`;
}
