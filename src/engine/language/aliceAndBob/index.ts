export { compile } from "./compilation.ts";
export { recogniseForm, type Form } from "./syntax/recognition.ts";
export { analyseNotation } from "./editing/analysis.ts";
export type { PiModel } from "./editing/piCalculus.ts";
export { wordDeed, type Deed, type RoleSheet, type SheetStep } from "./editing/sheets.ts";
export { translate, type Translation } from "./editing/translation.ts";
export { tokenise as tokeniseNotation } from "./syntax/tokens.ts";
