import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { example } from "../../test/models.ts";
import { encodeLink } from "../scenes/link.ts";
import { newScene } from "../scenes/scene.ts";
import { TRAVEL_CARD } from "../teaching/protocols.ts";
import { file, sosie } from "./session.fixture.ts";

const LOWE = example("needham-schroeder.AnB");

test("an attack is told in the notation, whatever the file is called, and its script replays", async () => {
  const model = file(LOWE, "lowe.pv");
  const { status, stdout } = await sosie([model]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/\w+ as A sends a message.*\(line 7\)\n\s+w1 = \{na, \w+\}pk\(eve\)/);
  expect(stdout).toMatch(/He computes nb as adec\(w3, sk\(eve\)\)/);
  expect(stdout).toMatch(/Authentication fails\.\n\s+\w+ accepts \(na, nb\) as from \w+, but/);
  for (const { attack } of JSON.parse((await sosie([model, "--json"])).stdout).properties.slice(0, 2))
    expect((await sosie(["replay", model, "-"], JSON.stringify(attack.script))).status).toBe(1);
});

test("the honest run has an agent of its own in each role", async () => {
  const { stdout } = await sosie(["run", "-"], example("key-server.AnB"));
  expect(stdout).toContain("alice accepts (KAB, bob) as from s");
  expect(stdout).toContain("bob accepts (KAB, alice) as from s");
});

test("translate prints the roles, or a model with the same verdicts", async () => {
  expect((await sosie(["translate", "-", "--roles"], LOWE)).stdout).toContain("    opens {na, A}pk(B) with sk(B)\n");
  const printed = await sosie(["translate", "-", "--for-proverif"], LOWE);
  expect((await sosie(["-", "--less-verbose"], printed.stdout)).stdout.match(/attack$|proved$/gm)).toEqual([
    "attack",
    "attack",
    "proved",
  ]);
  expect(await sosie(["translate", "-"], "A -> B: {")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(":1:"),
  });
  expect((await sosie(["translate", "-"], example("feldhofer.pi"))).stderr).toContain("not in Alice-and-Bob notation");
});

test("mark takes a list of links and files, and saves the table", async () => {
  const task = { goal: "repair", title: "Week 3", statement: "", hints: [], model: TRAVEL_CARD } as const;
  const link = (text) =>
    `https://school.example/#${encodeLink({ ...newScene("", text), assignment: { kind: "task", task } })}`;
  const repaired = TRAVEL_CARD.replace("mac(ng, k)", "nc, mac(ng, nc, k)");
  file(repaired, "lee.AnB");
  const list = file(
    `Name,Answer\nAda\u001b[2J,${link(repaired)}\nBo,${link(TRAVEL_CARD)}\nLee,lee.AnB\nMo,mo.AnB\n`,
    "class.csv",
  );
  const csv = file("", "marks.csv");
  const { status, stdout } = await sosie([
    "mark",
    file(link(TRAVEL_CARD), "task.txt"),
    list,
    file(repaired, "kim.txt"),
    "--csv",
    csv,
  ]);
  expect([status, stdout.includes("\u001b")]).toEqual([0, false]);
  expect(stdout).toMatch(/2\. not solved {2}Bo\n\s+Unlinkability still has an attack/);
  expect(stdout).toMatch(/4\. unreadable {2}Mo\n[^]*there is no such file[^]*5\. solved +kim\n/);
  expect(stdout).toContain("5 marked: 3 solved, 1 not solved, 1 unreadable.");
  expect(readFileSync(csv, "utf8")).toMatch(/"3","Lee","solved",".*","https:\/\/school\.example\/#sosie\./);
  const spaced = file(`${"\n".repeat(900_000)}Lee,lee.AnB`, "spaced.csv");
  expect((await sosie(["mark", link(TRAVEL_CARD), spaced])).stdout).toContain("1 marked: 1 solved.");
  expect(await sosie(["mark", "https://school.example/", list])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("The task cannot be read"),
  });
});
