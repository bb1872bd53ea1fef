import { expect, it } from "vitest";
import type { Property } from "../../engine/report/index.ts";
import { gutterMarks } from "./marks.ts";

const privacy = (kind: string, statuses: string[], pending = false) =>
  ({
    kind,
    pending,
    wellAuthentication: { conditionals: statuses.map((status, index) => ({ status, range: { line: index + 1 } })) },
  }) as Property;

const signs = (...properties: Property[]) => gutterMarks({ properties }).map(({ line, sign }) => `${line} ${sign}`);

it("shows the worst result of a line", () => {
  const unlinkability = privacy("unlinkability", ["safe", "authenticated"]);
  expect(signs(privacy("anonymity", ["safe", "failing"]), unlinkability)).toEqual(["1 safe", "2 failing"]);
});

it("marks a query with its verdict, and nothing that is still being checked", () => {
  const query = { kind: "query", verdict: "attack", range: { line: 7 } } as Property;
  const pending = { ...query, pending: true, range: { ...query.range, line: 8 } };
  expect(signs(query, pending, privacy("unlinkability", ["unknown"], true))).toEqual(["7 attack"]);
});
