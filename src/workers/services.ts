import type { HonestRun, RecipePreview, Ruling } from "../engine/attacks/index.ts";
import { analyse, translate, type Translation } from "../engine/language/index.ts";
import type { TextAnalysis, Completion, Diagnostic, Hover, Renaming, Sources } from "../engine/language/index.ts";
import { setSequential, type Encodings } from "../engine/privacy/index.ts";
import type { IdealisationKind, Party, PlayQuestion, Script, VerifyOptions } from "../engine/report/index.ts";
import type { Range } from "../engine/terms/index.ts";
import { exportText, honestRunOfText, idealiseText, listClauses } from "../engine/verify/index.ts";
import { playText, previewInText, ruleOnText, unreachedInText } from "../engine/verify/index.ts";
import type { ClauseGroup, PlayInText } from "../engine/verify/index.ts";
import { finishInSlices } from "./slices.ts";

/** Less than the silence after which a worker is taken for dead. */
const SECONDS = 20;

/** What the page asks of the engine besides verdicts. Offsets are into the text. */
export interface Services {
  play(text: string, options: VerifyOptions, script: Script): PlayInText;
  honestRun(text: string, options: VerifyOptions): Promise<HonestRun>;
  unreachedSteps(text: string, options: VerifyOptions): Promise<Range[]>;
  previewRecipe(text: string, options: VerifyOptions, script: Script, recipe: string): RecipePreview;
  certify(text: string, options: VerifyOptions, question: PlayQuestion, script: Script): Promise<Ruling>;
  listClauses(text: string, options: VerifyOptions): Promise<ClauseGroup[]>;
  exportEncodings(text: string, options: VerifyOptions): Promise<Encodings>;
  writeIdealisation(text: string, options: VerifyOptions, kind: IdealisationKind): Promise<string>;
  setSequential(text: string, party: Party, on: boolean): string;
  translate(text: string): Translation | undefined;
  diagnose(text: string): readonly Diagnostic[];
  hover(sources: Sources, offset: number): Hover | undefined;
  definition(sources: Sources, offset: number): Range | undefined;
  references(sources: Sources, offset: number): Range[];
  rename(sources: Sources, offset: number, name: string): Renaming;
  complete(sources: Sources, offset: number): Completion;
}

export function createServices(): Services {
  let latest: { key: string; analysis: TextAnalysis } | undefined;
  const analysisOf = ({ text, libraries, file }: Sources): TextAnalysis => {
    const key = JSON.stringify([text, libraries, file]);
    if (latest?.key !== key) latest = { key, analysis: analyse(text, libraries, file) };
    return latest.analysis;
  };
  return {
    play: playText,
    previewRecipe: previewInText,
    unreachedSteps: (text, options) => finishInSlices(unreachedInText(text, options), SECONDS),
    honestRun: (text, options) => finishInSlices(honestRunOfText(text, options), SECONDS),
    certify: (text, options, question, script) => finishInSlices(ruleOnText(text, options, question, script), SECONDS),
    listClauses: (text, options) => finishInSlices(listClauses(text, options), SECONDS),
    exportEncodings: (text, options) => finishInSlices(exportText(text, options), SECONDS),
    writeIdealisation: (text, options, kind) => finishInSlices(idealiseText(text, options, kind), SECONDS),
    setSequential,
    translate,
    diagnose: (text) => analysisOf({ text, libraries: [] }).diagnostics,
    hover: (sources, offset) => analysisOf(sources).hover(offset),
    definition: (sources, offset) => analysisOf(sources).definition(offset),
    references: (sources, offset) => analysisOf(sources).references(offset),
    rename: (sources, offset, name) => analysisOf(sources).rename(offset, name),
    complete: (sources, offset) => analysisOf(sources).complete(offset),
  };
}
