import { compile } from "../compilation.ts";
import { recogniseForm } from "../syntax/recognition.ts";
import { charterOf, type Charter } from "./charter.ts";
import { piModelsOf, type PiModel } from "./piCalculus.ts";
import { sheetsOf, type RoleSheet } from "./sheets.ts";

/** What the compiler made of a protocol, for people to read. */
export interface Translation {
  readonly roles: readonly RoleSheet[];
  /** None if a goal has a fault. */
  readonly models: readonly PiModel[];
  readonly charter: Charter;
}

/** Nothing, if the text is not in Alice-and-Bob notation or its roles cannot be worked out. */
export function translate(text: string): Translation | undefined {
  const form = recogniseForm(text);
  const { protocol, rehearsals, model } = form === undefined ? {} : compile(text, form);
  if (protocol === undefined || rehearsals === undefined) return undefined;
  return {
    roles: sheetsOf(protocol, rehearsals),
    models: model === undefined ? [] : piModelsOf(protocol, model),
    charter: charterOf(protocol, rehearsals),
  };
}
