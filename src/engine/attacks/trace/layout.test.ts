import { expect, test } from "vitest";
import { readModel } from "../../language/index.ts";
import { isAction, Layout } from "./layout.ts";

test("calls of a macro are numbered apart from the threads of each", () => {
  const { model } = readModel(`free c: channel.
    let Server = in(c, x: bitstring); (out(c, x) | out(c, (x, x))).
    process ! Server | Server`);
  const acting = new Layout(model.process).places.filter(({ steps }) => steps.some(isAction));
  expect(acting.map(({ name }) => name)).toEqual(
    ["Server", "Server 2"].flatMap((call) => [call, `${call}, part 2`, `${call}, part 3`]),
  );
});
