import { stepsOf, type Model, type Query, type Side } from "../language/index.ts";
import type { PrivacySystem } from "../privacy/index.ts";
import type { Attack, SearchBounds, SuspectRun, VerifyOptions } from "../report/index.ts";
import type { Theory, Work } from "../terms/index.ts";
import { Arena } from "./arena.ts";
import { ComparisonExaminer, privacyExaminers } from "./examiners/comparisonExaminer.ts";
import { QueryExaminer } from "./examiners/queryExaminer.ts";
import { sideComparison, type PrivacyProperty } from "./judges/imitation/comparison.ts";
import { isInjective } from "./judges/query/correspondence.ts";
import { queryTargets } from "./search/queryTargets.ts";
import { inStages, Search, type Attempt } from "./search/search.ts";
import { tellingTargets } from "./search/targets.ts";

export interface SearchResult {
  readonly attack?: Attack;
  /** Without an attack: a run that would be one if the attacker could tell which session makes each move. */
  readonly suspect?: SuspectRun;
  readonly searched: SearchBounds;
}

export interface SearchSettings extends Pick<VerifyOptions, "attacker"> {
  readonly onBounds?: (bounds: SearchBounds) => void;
}

type Stage = (search: Search) => Attempt;

/** The effort allowed for runs of one session, of two, and so on. */
const PRIVACY_EFFORTS = [40_000, 120_000, 160_000, 160_000];
const EQUIVALENCE_EFFORTS = [10_000, 30_000, 40_000, 40_000];
const QUERY_EFFORTS = [4000, 6000, 6000, 6000];
const MOST_SESSIONS = 8;
const MAX_APPLICATIONS = { privacy: 30_000_000, equivalence: 6_000_000, query: 500_000 };

const SIDES: readonly Side[] = ["left", "right"];

/** Looks for a certified attack on unlinkability or anonymity. */
export function* searchAttack(
  system: PrivacySystem,
  theory: Theory,
  property: PrivacyProperty,
  { attacker, onBounds }: SearchSettings = {},
): Work<SearchResult> {
  const examiners = privacyExaminers(new Arena(system, theory), property, attacker);
  const searches = examiners.map(
    (examiner) =>
      new Search(examiner, (cast) => ({ targets: tellingTargets(cast), inPairs: true, withDistinctConstants: false })),
  );
  const suspect = (): SuspectRun | undefined => examiners.find(({ disguised }) => disguised !== undefined)?.disguised;
  const bounds = boundsOf(searches, examiners);
  const attack =
    (yield* inStages(
      searches,
      [
        (search) => search.repeatHonestRun(),
        ...levels(PRIVACY_EFFORTS, () => onBounds?.(bounds())),
        (search) => (search.sessions < PRIVACY_EFFORTS.length ? search.replayLate() : none()),
      ],
      MAX_APPLICATIONS.privacy,
    )) ??
    // A run that only a disguise saves is the likely explanation, and what is left to try is the less likely to work.
    (suspect() === undefined
      ? yield* inStages(searches, furtherStages(30_000), MAX_APPLICATIONS.privacy)
      : undefined) ??
    (yield* insist(examiners));
  return attack === undefined ? { suspect: suspect(), searched: bounds() } : { attack, searched: bounds() };
}

/** Looks for a certified attack on `choice` or `equivalence P Q`, with each side as the one that runs. */
export function* searchDistinction(model: Model, theory: Theory): Work<SearchResult> {
  const arena = new Arena(model, theory);
  const examiners = SIDES.map((side) => new ComparisonExaminer(sideComparison(arena, side), arena.start(side)));
  const searches = examiners.map(
    (examiner) =>
      new Search(examiner, (cast) => ({ targets: tellingTargets(cast), inPairs: true, withDistinctConstants: true })),
  );
  // With replication, an attack is seldom long and then seldom certified.
  const isBounded = !stepsOf(model.process).some(({ kind }) => kind === "replicate");
  const efforts = EQUIVALENCE_EFFORTS.map((effort) => (isBounded ? effort : effort / 3));
  // Few targets name what tells two processes apart, so chance gets as much effort as they do.
  const stages = levels(efforts).flatMap((level, i): Stage[] => [(search) => search.walk(efforts[i]), level]);
  const attack =
    (yield* inStages(
      searches,
      [(search) => search.repeatHonestRun(), ...stages, ...furtherStages(isBounded ? 12_000 : 4000)],
      MAX_APPLICATIONS.equivalence,
    )) ?? (yield* insist(examiners));
  return { attack, searched: boundsOf(searches, examiners)() };
}

/** Looks for a run that breaks the query, without the prover's help. */
export function* searchViolation(model: Model, theory: Theory, query: Query): Work<SearchResult> {
  const inPairs = query.kind === "correspondence" && query.premises.some(isInjective);
  const search = new Search(new QueryExaminer(new Arena(model, theory), query), (cast) =>
    query.kind === "weaksecret"
      ? { targets: tellingTargets(cast), inPairs: true, withDistinctConstants: false }
      : { targets: queryTargets(cast, query), inPairs, withDistinctConstants: true },
  );
  const attack = yield* inStages(
    [search],
    [(one) => one.repeatHonestRun(), ...levels(QUERY_EFFORTS), ...furtherStages(4000)],
    MAX_APPLICATIONS.query,
  );
  return { attack, searched: boundsOf([search], [])() };
}

function levels(efforts: readonly number[], onDone?: () => void): Stage[] {
  return efforts.map(
    (effort, i) =>
      function* (search) {
        const attack = yield* search.explore(i + 1, effort);
        if (attack === undefined) onDone?.();
        return attack;
      },
  );
}

/** For attacks that take luck, two identities, or more sessions. */
function furtherStages(effort: number): Stage[] {
  const from = PRIVACY_EFFORTS.length + 1;
  const more = Array.from({ length: MOST_SESSIONS - from + 1 }, (_, i) => from + i);
  return [
    (search) => search.walk(effort),
    (search) => search.repeatOften(),
    ...[2, 3, 4, 5].map(
      (sessions): Stage =>
        (search) =>
          search.hasBreadth ? search.explore(sessions, effort, 2) : none(),
    ),
    ...more.map(
      (sessions): Stage =>
        function* (search) {
          const before = search.sessions;
          const attack = yield* search.explore(sessions, effort / 2);
          // With more sessions than these, only a little is tried, and with one identity.
          search.sessions = before;
          return attack;
        },
    ),
  ];
}

function* none(): Attempt {
  return undefined;
}

function* insist(examiners: readonly ComparisonExaminer[]): Attempt {
  for (const examiner of examiners) {
    const attack = yield* examiner.insist();
    if (attack !== undefined) return attack;
  }
  return undefined;
}

function boundsOf(searches: readonly Search[], examiners: readonly ComparisonExaminer[]): () => SearchBounds {
  return () => {
    const isUndecided = examiners.some(({ undecided }) => undecided !== undefined);
    return {
      sessions: Math.min(...searches.map(({ sessions }) => sessions)),
      traces: searches.reduce((sum, { examiner }) => sum + examiner.traces, 0),
      ...(isUndecided && { undecided: true }),
    };
  };
}
