import type { Model } from "../../language/index.ts";
import type { FunctionSymbol } from "../../terms/index.ts";
import type { Source } from "./clause.ts";
import { Evaluator } from "./evaluator.ts";
import type { Node } from "../nodes/node.ts";
import type { Premises } from "./premises.ts";
import { isBuildable } from "../nodes/vocabulary.ts";
import type { Workspace } from "../nodes/workspace.ts";

/** A phase, and whether facts in it have one side or two. */
export interface Stage {
  readonly phase: number;
  readonly sides: number;
}

/** Writes the clauses for what the attacker can do, and for the tests by which he tells two sides apart. */
export class Attacker {
  private readonly types: readonly string[];
  private readonly evaluator: Evaluator;

  constructor(
    private readonly workspace: Workspace,
    private readonly premises: Premises,
    private readonly model: Model,
  ) {
    this.types = model.settings.ignoreTypes
      ? [""]
      : [...new Set(["bitstring", "bool", "channel", ...(model.signature.naturals ? ["nat"] : []), ...model.types])];
    this.evaluator = new Evaluator(workspace, premises, 1);
  }

  computes(stage: Stage): void {
    for (const symbol of this.model.signature.symbols) {
      if (this.workspace.laws?.governs(symbol)) continue;
      if (isBuildable(symbol) || (symbol.kind === "destructor" && !symbol.isPrivate)) this.applies(stage, symbol);
      if (symbol.isData || this.workspace.vocabulary.symbol(symbol).transparent) this.takesApart(stage, symbol);
    }
    // With one side his own names need no clause: attacker(x) is never resolved, and is taken to hold.
    if (stage.sides === 1) return;
    this.forEachType(1, (type, [index]) => {
      if (type === "nat" && !this.model.types.includes(type)) return;
      const name = this.workspace.store.make(this.workspace.vocabulary.ownName, [index]);
      this.clause([], this.knows(stage, type, [name, name]), { kind: "own value" });
    });
  }

  /** He listens on the channels that he knows, and if active he sends on them. */
  communicates(stage: Stage, types: Iterable<string>): void {
    const { vocabulary, disequations } = this.workspace;
    const { phase, sides } = stage;
    for (const type of types) {
      this.premises.withFreshVariables(2 * sides + 1, (variables) => {
        const channels = variables.slice(0, sides);
        const messages = variables.slice(sides, 2 * sides);
        const sent = vocabulary.fact(
          "message",
          phase,
          sides,
          type,
          channels.flatMap((channel, i) => [channel, messages[i]]),
        );
        const knowsChannel = this.knows(stage, "channel", channels);
        const knowsMessage = this.knows(stage, type, messages);
        this.clause([sent, knowsChannel], knowsMessage, { kind: "listen" });
        if (this.model.settings.attacker === "active")
          this.clause([knowsChannel, knowsMessage], sent, { kind: "send" });
        if (sides === 1) return;
        const awaited = (pair: readonly Node[]): Node => vocabulary.fact("input", phase, 2, "", pair);
        this.clause([knowsChannel], awaited(channels), { kind: "listen" });
        const other = variables[4];
        for (const side of [0, 1]) {
          this.premises.withConstraints(disequations.different([other], [channels[side]]), () =>
            this.clause([sent, awaited(channels.with(side, other))], vocabulary.bad, { kind: "compare" }),
          );
        }
      });
    }
  }

  /** Knowledge and tables outlast a phase. From one side to two, he knows the same on both. */
  remembers(from: Stage, to: Stage): void {
    const { vocabulary } = this.workspace;
    this.forEachType(from.sides, (type, values) => {
      const later = from.sides === to.sides ? values : [values[0], values[0]];
      this.clause([this.knows(from, type, values)], this.knows(to, type, later), { kind: "next phase" });
    });
    if (from.sides !== to.sides) return;
    this.premises.withFreshVariables(from.sides, (rows) => {
      const [before, after] = [from, to].map(({ phase, sides }) => vocabulary.fact("table", phase, sides, "", rows));
      this.clause([before], after, { kind: "next phase" });
    });
  }

  /** He compares what he knew at `earlier` with what he knows at `later`, which may be the same stage. */
  compares(earlier: Stage, later: Stage): void {
    const { vocabulary, disequations } = this.workspace;
    this.forEachType(3, (type, [x, y, other]) => {
      const known = earlier.sides === 1 ? [x, x] : [x, y];
      for (const side of [0, 1]) {
        const hypotheses = [
          this.knows(earlier, type, known.slice(0, earlier.sides)),
          this.knows(later, type, known.with(side, other)),
        ];
        this.premises.withConstraints(disequations.different([known[side]], [other]), () =>
          this.clause(hypotheses, vocabulary.bad, { kind: "compare" }, true),
        );
      }
    });
  }

  /** He holds a guess that is right on one side and is a new name on the other. */
  guesses(stage: Stage, secret: FunctionSymbol): void {
    const { store, vocabulary } = this.workspace;
    const wrong = this.model.signature.fresh({
      name: "wrong_guess",
      kind: "name",
      resultType: secret.resultType,
      isPrivate: true,
    });
    const guess = [secret, wrong].map((symbol) => store.make(vocabulary.symbol(symbol), []));
    this.clause([], this.knows(stage, secret.resultType, guess), { kind: "guess" });
  }

  private applies(stage: Stage, symbol: FunctionSymbol): void {
    const { evaluator, premises } = this;
    const { arity } = symbol;
    const { transparent } = this.workspace.vocabulary.symbol(symbol);
    const learn = (...results: Node[]): void =>
      premises.add(this.knows(stage, symbol.resultType, results), { kind: "apply", symbol }, transparent);
    const bad = (): void => premises.add(this.workspace.vocabulary.bad, { kind: "test", symbol });
    premises.withFreshVariables(arity * stage.sides, (variables) => {
      const left = variables.slice(0, arity);
      const right = variables.slice(arity);
      const hypotheses = left.map((x, i) =>
        this.knows(stage, symbol.argumentTypes[i], stage.sides === 1 ? [x] : [x, right[i]]),
      );
      premises.withHypotheses(hypotheses, () => {
        if (stage.sides === 1) return evaluator.apply(symbol, left, learn);
        evaluator.apply(
          symbol,
          left,
          (first) => evaluator.apply(symbol, right, (second) => learn(first, second), bad),
          () => evaluator.apply(symbol, right, bad),
        );
      });
    });
  }

  private takesApart(stage: Stage, symbol: FunctionSymbol): void {
    const { store, vocabulary, disequations } = this.workspace;
    const { arity } = symbol;
    const head = vocabulary.symbol(symbol);
    this.premises.withFreshVariables(arity * stage.sides + 1, ([other, ...parts]) => {
      const values = Array.from({ length: stage.sides }, (_, side) =>
        store.make(head, parts.slice(side * arity, (side + 1) * arity)),
      );
      const whole = this.knows(stage, symbol.resultType, values);
      for (let index = 0; index < arity; index++) {
        this.clause([whole], vocabulary.component(whole, index), { kind: "project", symbol, index }, true);
      }
      if (stage.sides === 1) return;
      for (const side of [0, 1]) {
        const lopsided = this.knows(stage, symbol.resultType, values.with(side, other));
        this.premises.withConstraints(disequations.otherHead(other, head, arity), () =>
          this.clause([lopsided], vocabulary.bad, { kind: "test", symbol }, true),
        );
      }
    });
  }

  private forEachType(variables: number, next: (type: string, variables: Node[]) => void): void {
    for (const type of this.types) this.premises.withFreshVariables(variables, (fresh) => next(type, fresh));
  }

  private knows({ phase }: Stage, type: string, values: readonly Node[]): Node {
    return this.workspace.vocabulary.knows(phase, type, values);
  }

  private clause(hypotheses: readonly Node[], conclusion: Node, origin: Source["origin"], verbatim = false): void {
    this.premises.withHypotheses(hypotheses, () => this.premises.add(conclusion, origin, verbatim));
  }
}
