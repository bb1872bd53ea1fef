import { isDecided, propertyTitle } from "../../engine/narration/index.ts";
import type { Party, Property, ProtocolSummary, Report, Run, Verdict } from "../../engine/report/index.ts";

export type Standing = Verdict | "checking";
type Judged = Pick<Property, "kind" | "verdict" | "pending">;

const WORST_FIRST: readonly Standing[] = ["attack", "inconclusive", "checking", "proved"];

export function standingOf(property: Judged): Standing {
  return isDecided(property) ? property.verdict : "checking";
}

export function isPrivacy({ kind }: Pick<Property, "kind">): boolean {
  return kind === "unlinkability" || kind === "anonymity";
}

export interface Summary {
  readonly label: string;
  readonly standing: Standing;
  /** The first property that it stands for. */
  readonly property: number;
}

/** One entry for each named property, then the queries counted by verdict, the bad news first. */
export function summarise(properties: readonly Judged[]): Summary[] {
  const entries = properties.map((judged, property) => ({ kind: judged.kind, standing: standingOf(judged), property }));
  const queries = entries.filter(({ kind }) => kind === "query" || kind === "lemma" || kind === "weaksecret");
  const named = entries
    .filter((entry) => !queries.includes(entry))
    .map(({ kind, standing, property }) => ({ label: propertyTitle({ kind, text: "" }), standing, property }));
  const counted = WORST_FIRST.flatMap((standing) => {
    const alike = queries.filter((query) => query.standing === standing);
    const label = queries.length === 1 ? "Query" : `${alike.length} ${alike.length === 1 ? "query" : "queries"}`;
    return alike.length === 0 ? [] : [{ label, standing, property: alike[0].property }];
  });
  return [...named, ...counted];
}

export interface Indexed {
  readonly index: number;
  readonly property: Property;
}

export function propertiesWhere(report: Report, wanted: (property: Property) => unknown): Indexed[] {
  return report.properties.flatMap((property, index) => (wanted(property) ? [{ index, property }] : []));
}

/** Attacks, then what is open, then proofs, each in the order of the source. */
export function badNewsFirst(properties: readonly Indexed[]): Indexed[] {
  return WORST_FIRST.flatMap((standing) => properties.filter(({ property }) => standingOf(property) === standing));
}

/** The properties that the attack view has something to show for, those with a real attack first. */
export function withCounterexample(report: Report): Indexed[] {
  return [
    ...propertiesWhere(report, ({ attack }) => attack),
    ...propertiesWhere(report, ({ attack, suspect, derivation }) => !attack && (suspect ?? derivation)),
  ];
}

export function pick(candidates: readonly Indexed[], chosen: number | undefined): Indexed | undefined {
  return candidates.find(({ index }) => index === chosen) ?? candidates[0];
}

export function counterexampleRun(report: Report, chosen: number | undefined): Run | undefined {
  const property = pick(withCounterexample(report), chosen)?.property;
  return property?.attack ?? property?.suspect;
}

export function roleName(protocol: ProtocolSummary | undefined, party: Party): string {
  return protocol?.roles.find((role) => role.party === party)?.name ?? party;
}
