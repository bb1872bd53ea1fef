import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { verifyModel } from "../src/engine/index.ts";
import { describeEffects, describeStep } from "../src/engine/narration/index.ts";
import { replay } from "../src/index.ts";

describe.each(["shapes", "attacks", "theories", "tamarin"])("the cases in %s", (folder) => {
  const read = (file) => readFileSync(path.join(import.meta.dirname, "cases", folder, file), "utf8");

  it.each(Object.entries(JSON.parse(read("expected.json"))))("%s", async (file, { queries, ...privacy }) => {
    const options = folder === "tamarin" ? { as: "queries" } : {};
    const { properties, diagnostics } = verifyModel(read(file), options);
    // Nobody in that model can make the receipt, which is worth a warning.
    const warned = file === "update-on-receipt.pv" ? [13] : [];
    expect(diagnostics.filter(({ severity }) => severity !== "note").map(({ line }) => line)).toEqual(warned);
    expect(properties.map(({ verdict }) => verdict)).toEqual(queries ?? Object.values(privacy));
    for (const { kind, attack } of properties.filter(({ verdict }) => verdict === "attack")) {
      const again = await replay(read(file), kind, JSON.parse(JSON.stringify(attack.script)), options);
      expect(again.attack?.steps).toEqual(attack.steps);
    }
  });
});

it("an attack shows a cell as a value that is taken and put back, and the line that rules out a proof is named", () => {
  const text = readFileSync(path.join(import.meta.dirname, "cases", "theories", "update-on-receipt.pv"), "utf8");
  const { properties, diagnostics } = verifyModel(text);
  const [{ attack }] = properties;
  expect(describeStep(attack, 0)).toBe("Tag A takes the value out of the cell cell_A.");
  expect(attack.steps.flatMap(describeEffects)).toContain("Line 13 puts k_A in the cell cell_A.");
  expect(diagnostics).toContainEqual(
    expect.objectContaining({ severity: "note", line: 13, message: expect.stringContaining("may come twice") }),
  );
});
