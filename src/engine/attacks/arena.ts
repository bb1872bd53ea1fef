import { hasChoice, type Model, type Process, type Side } from "../language/index.ts";
import { anonymousNames, unusedName } from "../privacy/index.ts";
import type { IdentityKind, PrivacySystem, Replication } from "../privacy/index.ts";
import { PARTIES, type Party } from "../report/index.ts";
import { addressOf, Algebra, Knowledge, Machine, pathOf, readRecipe } from "../runtime/index.ts";
import type { Address, Value } from "../runtime/index.ts";
import { apply, type Theory, type Variable } from "../terms/index.ts";
import { copiesOn, Layout, scopeOf, type Route } from "./trace/layout.ts";

/** One copy of a block that makes identities. */
export interface Identity {
  readonly address: Address;
  readonly kind: IdentityKind;
  readonly scope: string;
}

/** What the runs of one model share, so that their messages and frames can be compared. */
export class Arena {
  readonly model: Model;
  readonly privacy: PrivacySystem | undefined;
  readonly algebra: Algebra;
  readonly emptyKnowledge: Knowledge;
  /** The public constant for each `id` name. Recipes may use them even when the known identity takes no part. */
  readonly knownNames = new Map<Variable, Value>();
  private readonly layouts = new Map<Process, Layout>();
  private isEquivalence: boolean | undefined;

  constructor(subject: Model | PrivacySystem, theory: Theory) {
    this.privacy = "identities" in subject ? subject : undefined;
    this.model = "identities" in subject ? subject.model : subject;
    this.algebra = new Algebra(theory, this.model.settings);
    this.emptyKnowledge = Knowledge.empty(this.algebra);
    const { signature } = theory;
    const taken = new Set(signature.symbols.map(({ name }) => name));
    for (const binder of this.privacy === undefined ? [] : anonymousNames(this.privacy)) {
      const name = unusedName(`${binder.name}_known`, taken);
      const value = this.algebra.evaluate(apply(signature.fresh({ name, kind: "name", resultType: binder.type })));
      if (value !== undefined) this.knownNames.set(binder, value);
    }
  }

  /** The model is an equivalence. Only then may threads talk on a public channel without an active attacker. */
  get hasTwoSides(): boolean {
    return (this.isEquivalence ??= this.model.secondProcess !== undefined || hasChoice(this.model.process));
  }

  get kinds(): readonly IdentityKind[] {
    return this.privacy?.identities ?? [];
  }

  /** The process as written, or one side of an equivalence. */
  start(side?: Side): Machine {
    const { secondProcess } = this.model;
    const model = side === "right" && secondProcess ? { ...this.model, process: secondProcess } : this.model;
    return Machine.start(model, this.emptyKnowledge, { side });
  }

  /** The process in which the attacker knows the `id` names of this identity. */
  startKnowing({ kind, scope }: Identity): Machine {
    const names = new Map([...this.knownNames].filter(([binder]) => kind.anonymousNames.includes(binder)));
    return Machine.start(this.model, this.emptyKnowledge, { disclosure: { scope, names } });
  }

  /** `S`: each identity runs each of its roles once. */
  startStrangers(): Machine {
    return Machine.start(this.model, this.emptyKnowledge, { once: new Set(this.kinds.flatMap(({ roles }) => roles)) });
  }

  layout({ process }: Model = this.model): Layout {
    let layout = this.layouts.get(process);
    if (layout === undefined) this.layouts.set(process, (layout = new Layout(process)));
    return layout;
  }

  /** The route of the replication's copies. */
  routeOf(replication: Replication): Route {
    return [...this.layout().placeOf(replication).route, replication];
  }

  /** The identity that the thread belongs to. */
  identityOf(thread: Address): Identity | undefined {
    const path = pathOf(thread) ?? [];
    for (const kind of this.kinds) {
      const route = this.routeOf(kind.block);
      const copies = copiesOn(route, path);
      if (copies !== undefined)
        return { address: addressOf(path.slice(0, route.length)), kind, scope: scopeOf(copies) };
    }
    return undefined;
  }

  /** In a two-party protocol, the route of each role's sessions. */
  get partyRoutes(): Readonly<Record<Party, Route>> | undefined {
    const twoParty = this.privacy?.twoParty;
    if (twoParty === undefined) return undefined;
    const [initiator, responder] = PARTIES.map(
      (party) =>
        this.layout().places.find(({ start }) => start.kind === "call" && start.name === twoParty[party].name)?.route,
    );
    return initiator && responder && { initiator, responder };
  }

  partyOf(thread: Address): Party | undefined {
    const routes = this.partyRoutes;
    return routes && PARTIES.find((party) => copiesOn(routes[party], pathOf(thread) ?? []) !== undefined);
  }

  /** Reads a recipe that may use the first `handles` handles and the known identity's `id` names. */
  readRecipe(text: string, handles: number): ReturnType<typeof readRecipe> {
    const constants = [...this.knownNames.values()].map(({ symbol }) => symbol);
    return readRecipe(this.model, this.algebra, text, handles, constants);
  }
}

/** Whether the run is one in which the attacker knows this identity. */
export function isKnown({ variation: { disclosure } }: Machine, { kind, scope }: Identity): boolean {
  return disclosure?.scope === scope && kind.anonymousNames.some((binder) => disclosure.names.has(binder));
}
