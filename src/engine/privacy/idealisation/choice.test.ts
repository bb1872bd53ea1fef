import { expect, test } from "vitest";
import { finish } from "../../terms/index.ts";
import { readProtocol, twoRoles } from "../models.fixture.ts";
import { chooseIdealisation } from "./choice.ts";
import { idealisations } from "./idealisations.ts";

function kinds(text) {
  const { protocol, theory } = readProtocol(text);
  const [first] = idealisations(protocol, theory);
  return { first: first.kind, chosen: finish(chooseIdealisation(protocol, theory)).kind };
}

test("an idealisation that fails is passed over for one that is proved", () => {
  const text = twoRoles("new a:_; out(c, h((a, k)))", "in(c, x:_); new b:_; out(c, choice[enc((b, ok), h(x)), hole])");
  expect(kinds(text)).toEqual({ first: "given", chosen: "quasi-syntactic" });
});

test("the first is chosen when none is proved", () => {
  const deterministic = twoRoles("new a:_; out(c, a)", "in(c, x:_); out(c, h((x, k)))");
  expect(kinds(deterministic)).toEqual({ first: "semantic", chosen: "semantic" });
});
