export {
  describeCast,
  describeImitation,
  describeImpasse,
  explainAttack,
  explainSuspect,
  frameTestClaim,
  type Ending,
} from "./observations.ts";
export { agentOf, identityLetter, listInWords, partnersOf, runNumber, sessionName } from "./sessions.ts";
export {
  actorOf,
  describeEffects,
  describeSetUp,
  describeStep,
  describeTest,
  isClaim,
  knownMessages,
  onlySetsUp,
  type KnownMessage,
} from "./steps.ts";
export * from "./alignment.ts";
export * from "./playing.ts";
export * from "./reasons.ts";
export * from "./verdicts.ts";
