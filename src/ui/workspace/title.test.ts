import { expect, test } from "vitest";
import { nameAfterEdit } from "./title.ts";

const example = "(* Title: Feldhofer\n   Group: RFID tags *)\nprocess 0";

test.each([
  ["a model pasted over an example loses its title", "Feldhofer", example, "process 0", "Untitled"],
  ["and that of its numbered draft", "Feldhofer (2)", example, "", "Untitled"],
  ["a pasted model brings its own", "Feldhofer", example, "(* Title: Mine *) process 0", "Mine"],
  ["as does one in Alice and Bob notation", "Untitled", "", "Protocol: NSPK\nTypes:", "NSPK"],
  ["undoing the paste brings the title back", "Untitled (3)", "process 0", example, "Feldhofer"],
  ["an edit keeps the name", "Feldhofer (2)", example, `${example} | 0`, "Feldhofer (2)"],
  ["a name that the reader gave stays", "Homework", example, "process 0", "Homework"],
])("%s", (_, name, before, after, expected) => {
  expect(nameAfterEdit(name, before, after)).toBe(expected);
});
