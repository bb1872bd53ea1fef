import texts from "virtual:examples";
import { inReadingOrder, readHeader, type ExampleHeader } from "../../examples/index.ts";

export interface Example extends ExampleHeader {
  readonly file: string;
  readonly text: string;
}

export const FIRST_EXAMPLE = "challenge-response.AnB";

export const EXAMPLES: readonly Example[] = inReadingOrder(Object.keys(texts)).map((file) => ({
  file,
  text: texts[file],
  ...readHeader(texts[file]),
}));
