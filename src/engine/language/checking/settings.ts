import type { Settings } from "../model.ts";
import { replaceWith, type Problems } from "../problems.ts";
import type { Declaration, DeclarationOf } from "../syntax/tree.ts";
import { closestSpelling } from "../text/spelling.ts";

const IGNORE_TYPES = new Map([
  ["true", true],
  ["all", true],
  ["false", false],
  ["none", false],
  ["attacker", false],
]);

const ATTACKERS = new Map<string, Settings["attacker"]>([
  ["active", "active"],
  ["passive", "passive"],
]);

const PRECISE_ACTIONS = new Map([
  ["true", true],
  ["trueWithoutArgsInNames", true],
  ["false", false],
]);

const COMPROMISES = new Map<string, Settings["keyCompromise"]>([
  ["none", undefined],
  ["approx", "approx"],
  ["strict", "strict"],
]);

const BOOLEANS = new Map([
  ["true", true],
  ["false", false],
]);

const UNHEARD = ["privateCommOnPublicTerms", "privateCommOnPublicFreeNames"];

/** Settings that change how ProVerif searches or what it prints, and not what is true. */
const STEERING = (
  "abbreviateClauses abbreviateDerivation allowDiffPatterns color displayDerivation eqInNames " +
  "expandIfTermsToTerms expandSimplifyIfCst explainDerivation " +
  "interactiveSwapping maxDepth maxHyp " +
  "movelet movenew nounifIgnoreAFewTimes nounifIgnoreNtimes preciseLetExpand " +
  "predicatesImplementable reconstructDerivation reconstructTrace redundancyElim redundantHypElim " +
  "rejectChoiceTrueFalse rejectNoSimplif removeEventsForLemma removeUselessClausesBeforeDisplay " +
  "saturationApplication selFun simpEqAll simplifyDerivation simplifyProcess stopTerm swapping symbOrder " +
  "traceBacktracking traceDisplay unifyDerivation verificationApplication"
).split(" ");
const STEERING_FAMILIES = /^(?:verbose|feature)[A-Z]/;

/** Settings hold for the whole file, wherever they stand. Of two, the later wins. */
export function readSettings(declarations: readonly Declaration[], problems: Problems): Settings {
  let settings: Settings = { ignoreTypes: true, attacker: "active" };
  for (const declaration of declarations) {
    if (declaration.kind !== "set") continue;
    const { text } = declaration.name;
    if (text === "ignoreTypes")
      settings = { ...settings, ignoreTypes: choose(declaration, IGNORE_TYPES, problems) ?? true };
    else if (text === "attacker")
      settings = { ...settings, attacker: choose(declaration, ATTACKERS, problems) ?? "active" };
    else if (text === "preciseActions")
      settings = { ...settings, preciseActions: choose(declaration, PRECISE_ACTIONS, problems) };
    else if (text === "keyCompromise")
      settings = { ...settings, keyCompromise: choose(declaration, COMPROMISES, problems) };
    else if (UNHEARD.includes(text))
      settings = { ...settings, overheard: choose(declaration, BOOLEANS, problems) === false };
    else if (text === "inductionQueries" || text === "inductionLemmas")
      settings = { ...settings, [text]: choose(declaration, BOOLEANS, problems) };
    else checkOtherSetting(declaration, problems);
  }
  return settings;
}

function choose<T>(
  { name, value }: DeclarationOf<"set">,
  values: ReadonlyMap<string, T>,
  problems: Problems,
): T | undefined {
  if (!values.has(value.text)) {
    const expected = [...values.keys()].slice(0, -1).join(", ");
    problems.error(
      value.range,
      `Expected ${expected} or ${[...values.keys()].at(-1)} for ${name.text}, but found "${value.text}".`,
    );
  }
  return values.get(value.text);
}

function checkOtherSetting({ name, range }: DeclarationOf<"set">, problems: Problems): void {
  if (STEERING.includes(name.text) || STEERING_FAMILIES.test(name.text)) {
    problems.note(range, `set ${name.text} only steers ProVerif, and has no effect here.`);
  } else {
    const meant = closestSpelling(name.text, [
      "ignoreTypes",
      "attacker",
      "preciseActions",
      "keyCompromise",
      ...STEERING,
    ]);
    const message = `The setting ${name.text} is not supported.`;
    if (meant === undefined) problems.error(name.range, message);
    else problems.error(name.range, `${message} Did you mean ${meant}?`, replaceWith(meant));
  }
}
