import type { Range } from "../../terms/index.ts";

/** Ends the classification of a protocol at the first rule that it breaks. It never leaves `classify`. */
export class OutsideClass extends Error {
  constructor(
    readonly range: Range,
    message: string,
  ) {
    super(message);
  }
}
