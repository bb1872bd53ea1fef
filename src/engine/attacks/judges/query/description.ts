import type { Conclusion } from "../../../language/index.ts";
import type { Attack, Observation } from "../../../report/index.ts";
import type { Machine, Notation } from "../../../runtime/index.ts";
import type { FunctionSymbol } from "../../../terms/index.ts";
import type { Presenter } from "../../trace/presenter.ts";
import type { Instance } from "./correspondence.ts";
import type { Violation } from "./violation.ts";

/** A run that breaks a query, as plain data. */
export function describeViolation(run: Machine, violation: Violation, presenter: Presenter): Attack {
  const shown = presenter.run(run);
  return { ...shown, observation: observe(run, violation, presenter), script: presenter.script(run) };
}

function observe({ knowledge, steps }: Machine, violation: Violation, presenter: Presenter): Observation {
  const { notation } = presenter;
  switch (violation.kind) {
    case "learnt":
      return { kind: "learnt", secret: notation.show(violation.secret), recipe: notation.show(violation.recipe) };
    case "guessed": {
      notation.call(knowledge.algebra.vocabulary.handle(knowledge.frame.length), "guess");
      const test = notation.frameTest(violation.test, violation.right, violation.wrong);
      return { kind: "guessed", secret: notation.show(violation.secret), test };
    }
    default: {
      const premises = violation.instances.flatMap((instance) => presentPremises(instance, notation));
      if (violation.kind === "reached") return { kind: "reached", premises };
      const { instances, query } = violation;
      if (query?.account === undefined) {
        if (instances.length > 1) return { kind: "violated", premises, replayed: true };
        const events = steps.flatMap(({ move, message }) => (move.kind === "event" && message ? [message] : []));
        const awaited = [...new Set(query?.kind === "correspondence" ? eventsOf(query.conclusion) : [])].map(
          (event) => ({
            event: event.name,
            recorded: events.filter(({ symbol }) => symbol === event).map((value) => presenter.message(value)),
          }),
        );
        return { kind: "violated", premises, replayed: false, awaited };
      }
      const replayed = premises.length > 1;
      const args = instances[0].premises[0].args.map((value) => notation.show(value));
      return { kind: "violated", premises, replayed, account: query.account(args, replayed) };
    }
  }
}

function eventsOf(conclusion: Conclusion): FunctionSymbol[] {
  if (conclusion.kind === "and" || conclusion.kind === "or") return conclusion.parts.flatMap(eventsOf);
  if (conclusion.kind === "nested") return [conclusion.fact.event, ...eventsOf(conclusion.before)];
  return conclusion.kind === "fact" && conclusion.fact.kind === "event" ? [conclusion.fact.event] : [];
}

function presentPremises({ premises }: Instance, notation: Notation): string[] {
  return premises.map(({ fact, args }) => {
    const list = args.map((value) => notation.show(value)).join(", ");
    if (fact.kind === "attacker") return `attacker(${list})`;
    if (fact.kind === "message") return `mess(${list})`;
    const { name } = fact.kind === "event" ? fact.event : fact.table;
    return `${fact.kind}(${args.length === 0 ? name : `${name}(${list})`})`;
  });
}
