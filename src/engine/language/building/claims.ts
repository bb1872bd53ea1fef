import type { Variable } from "../../terms/index.ts";
import type { TypingEnvironment } from "../checking/environment.ts";
import { LIMITS } from "../limits.ts";
import type { Assertion, Assumption, Hint, Model, Process, Query, Statement } from "../model.ts";
import type { Claim, DeclarationOf, Name } from "../syntax/tree.ts";
import { hasChoice, mentionsChoice } from "../traversal.ts";
import type { Binders } from "./binders.ts";
import type { Budget } from "./budget.ts";
import type { Compromise } from "./compromise.ts";
import { MessageBuilder } from "./messages.ts";
import { QueryBuilder } from "./queries.ts";
import { Variants } from "./variants.ts";

type Claims = DeclarationOf<"claims">;

/** The claims that are about one process: the model's own, or one that shows some variables to the attacker. */
interface Group {
  readonly shown: readonly Variable[];
  readonly randomised: readonly Variable[];
  readonly lemmas: Query[];
  readonly queries: (Query | ((variants: Variants, assertions: readonly Assertion[]) => Query))[];
  readonly assertions: Assertion[];
}

/** Builds all that a model claims or asks. */
export class ClaimBuilder {
  private readonly groups = new Map<string, Group>();
  private readonly assumptions: Assumption[] = [];
  private readonly hints: Hint[] = [];
  private inductions = 0;

  constructor(
    private readonly environment: TypingEnvironment,
    private readonly binders: Binders,
    private readonly budget: Budget,
    private readonly compromise: Compromise | undefined,
  ) {}

  add({ role, claims, options }: Claims): void {
    const { environment } = this;
    const byDefault = role === "lemma" ? environment.settings.inductionLemmas : environment.settings.inductionQueries;
    const induction =
      options.includes("induction") || (byDefault && !options.includes("noInduction"))
        ? { induction: this.inductions++ }
        : {};
    const use: Partial<Statement> = options.includes("noneSat")
      ? { inSaturation: "none" }
      : options.includes("fullSat")
        ? { inSaturation: "full" }
        : {};
    for (const claim of claims) {
      const { text, range } = claim;
      const builder = new QueryBuilder(environment, this.binders, this.budget, role);
      const group = this.groupOf(claim);
      switch (claim.kind) {
        case "privacy":
          break;
        case "assumption":
          if (builder.isIdleAssumption(claim.formula))
            environment.problems.note(range, "An assumption about a predicate or with choice has no effect here.");
          else this.assumptions.push({ fact: builder.assumption(claim.formula), text, range });
          break;
        case "avoid":
        case "prefer": {
          const hint = environment.problems.tolerating(() => builder.hint(claim.formula));
          if (hint === undefined)
            environment.problems.note(range, "This advice is not understood, and has no effect here.");
          else this.hints.push({ ...hint, avoid: claim.kind === "avoid" });
          break;
        }
        case "weaksecret":
          group.queries.push({
            kind: "weaksecret",
            secret: environment.meaning(claim.name, "symbol").symbol,
            text,
            range,
          });
          break;
        case "secret":
          group.queries.push(
            claim.randomised
              ? { kind: "indistinguishable", text, range }
              : { kind: "secret", binders: this.binders.variables(claim.name), text, range },
          );
          break;
        case "noninterf":
          group.queries.push(this.strongSecrecy(claim));
          break;
        case "formula": {
          const { subterms, enumerated, ...statement } = { ...builder.statement(claim.formula), ...use, text, range };
          if (enumerated.length > 0 && (role !== "query" || group.shown.length > 0))
            environment.problems.abandon(
              range,
              `In this ${role}, a predicate before ==> needs a fact beside it that holds its variables, such as event(e(x)).`,
            );
          if (role === "axiom" || role === "restriction") {
            group.assertions.push({ kind: role, ...statement, subterms });
            break;
          }
          const premises = statement.premises.map((fact) => this.compromise?.premise(fact) ?? fact);
          const query: Query = { kind: "correspondence", ...statement, premises, ...induction };
          if (role === "lemma") group.lemmas.push({ ...query, lemma: true });
          else if (enumerated.length === 0) group.queries.push(query);
          else
            group.queries.push((variants, assertions) => {
              const { process, facts } = variants.enumerating(enumerated, range);
              const variant = { processes: [process], assertions };
              return { kind: "correspondence", ...statement, premises: [...premises, ...facts], variant };
            });
        }
      }
    }
  }

  /** ProVerif answers `real_or_random` first, and then the queries about each process together, after their lemmas. */
  build(process: Process, isPair: boolean): Pick<Model, "queries" | "assumptions" | "assertions" | "hints"> {
    const variants = new Variants(this.environment.signature, process);
    const rank = ({ randomised }: Group): number => (randomised.length > 0 ? 0 : 1);
    const isBiprocess = isPair || hasChoice(process);
    const queries = [...this.groups.values()]
      .sort((a, b) => rank(a) - rank(b))
      .flatMap((group) => {
        const { shown, randomised, assertions, lemmas } = group;
        const own = [
          ...lemmas,
          ...group.queries.map((query) => (typeof query === "function" ? query(variants, assertions) : query)),
        ];
        for (const claim of [...assertions, ...own]) {
          if ("premises" in claim && mentionsChoice(claim) && !isBiprocess && randomised.length === 0)
            this.environment.problems.error(claim.range, "This speaks of two sides, but the process has no choice.");
          if (claim.kind === "indistinguishable" && isBiprocess)
            this.environment.problems.error(
              claim.range,
              "This query compares two processes of its own, so the process cannot hold choice.",
            );
        }
        if (shown.length + randomised.length === 0) return own;
        const variant = { processes: [variants.disclosing(shown, randomised)], assertions };
        return own.map((query) => ({ ...query, variant }));
      });
    const { assumptions, hints } = this;
    const assertions = this.groups.get("")?.assertions ?? [];
    return { queries, assumptions, ...(assertions.length > 0 && { assertions }), ...(hints.length > 0 && { hints }) };
  }

  private groupOf({ publicVariables = [], randomised }: Claim): Group {
    const texts = [...new Set(publicVariables.map(({ text }) => text))].sort();
    const key = (randomised === undefined ? "" : `${randomised.text};`) + texts.join();
    const bindersOf = (names: readonly Name[]): Variable[] => names.flatMap((name) => this.binders.variables(name));
    const group = this.groups.get(key) ?? {
      shown: bindersOf(publicVariables),
      randomised: bindersOf(randomised ? [randomised] : []),
      lemmas: [],
      queries: [],
      assertions: [],
    };
    this.groups.set(key, group);
    if (randomised !== undefined && texts.includes(randomised.text))
      this.environment.problems.error(randomised.range, `${randomised.text} cannot be both secret and public.`);
    return group;
  }

  private strongSecrecy({ secrets, text, range }: Extract<Claim, { kind: "noninterf" }>): Group["queries"][number] {
    const { environment } = this;
    const builder = new MessageBuilder(environment, this.budget, "a query");
    const built = secrets.map(({ name, among }) => ({
      name: environment.meaning(name, "symbol").symbol,
      among: among && builder.messages(among),
    }));
    const combinations = built.reduce((count, { among }) => count * (among?.length ?? 1), 1);
    if (new Set(built.map(({ name }) => name)).size < built.length)
      environment.problems.abandon(range, "This names a secret twice.");
    if (combinations === 0) environment.problems.abandon(range, "among needs at least one value.");
    if (combinations > LIMITS.combinations)
      environment.problems.abandon(
        range,
        `This has too many combinations of values: the limit is ${LIMITS.combinations}.`,
      );
    return (variants, assertions) => {
      this.budget.repeat(range, combinations);
      return {
        kind: "indistinguishable",
        variant: { processes: variants.comparing(built, range), assertions },
        text,
        range,
      };
    };
  }
}
