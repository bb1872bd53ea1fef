import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { encodeLink } from "../scenes/link.ts";
import { newScene } from "../scenes/scene.ts";
import { readList } from "./answers.ts";
import { engine } from "./judge.fixture.ts";
import { markAnswers, readPaper } from "./marking.ts";
import { CAR_KEY, TRAVEL_CARD } from "./protocols.ts";
import { csvOf } from "./table.ts";

const PAGE = "https://school.example/sosie/";
const REPAIRED = TRAVEL_CARD.replace("mac(ng, k)", "nc, mac(ng, nc, k)");
const task = (goal, model) => ({ kind: "task", task: { goal, model, title: "Week 3", statement: "", hints: [] } });
const link = (text, assignment, script?) => `${PAGE}#${encodeLink({ ...newScene("Mine", text), assignment, script })}`;

async function marks(set, sources: string[], files = {}) {
  const read = async (source) =>
    source in files ? new TextEncoder().encode(files[source]) : Promise.reject(new Error("No file."));
  const answers = sources.map((source) => ({ name: "", source, read: () => read(source) }));
  const found = [];
  for await (const mark of markAnswers(engine, readPaper(link("", set)), answers)) found.push(mark);
  return found;
}
const told = (found) => found.map(({ result, reason }) => `${result}: ${reason}`);

describe("marking", { timeout: 120_000 }, () => {
  const set = task("repair", TRAVEL_CARD);

  test("gives each answer its own reason, and goes on after a bad one", async () => {
    const good = link(REPAIRED, set);
    const sources = [
      good.slice(0, -30),
      "https://example.com/essay",
      "",
      `${PAGE}#example=feldhofer.pi`,
      link(TRAVEL_CARD, set),
      link("A -> B: {", set),
      "gone.AnB",
      "essay.pdf",
      "ada.AnB",
      "bob.url",
      `${good} (late, sorry)`,
      `https://mail.example/?url=${encodeURIComponent(good)}&data=1`,
    ];
    const files = { "ada.AnB": REPAIRED, "bob.url": `[InternetShortcut]\r\nURL=${good}\r\n`, "essay.pdf": "%PDF-1.7" };
    expect(told(await marks(set, sources, files))).toEqual(
      [
        /^unreadable: .*cut short/,
        /^unreadable: .*not a link that Sosie made/,
        /^unreadable: There is no link/,
        /^unreadable: .*one of the examples/,
        /^not solved: Unlinkability still has an attack/,
        /^not solved: .*error at line 1/,
        /^unreadable: No file/,
        /^unreadable: This is a PDF/,
        /^solved/,
        /^solved/,
        /^solved/,
        /^solved/,
      ].map((reason) => expect.stringMatching(reason)),
    );
  });

  test("judges a run on the teacher's model, whatever task the link holds", async () => {
    const card = { party: "responder", identity: 0 };
    const script = {
      sessions: [card, card],
      moves: [0, 1].flatMap((session) => [{ session, recipe: "a1" }, { session }]),
    };
    const forged = link(TRAVEL_CARD, task("link", TRAVEL_CARD), script);
    expect(told(await marks(task("link", TRAVEL_CARD), [forged]))[0]).toMatch(/^solved: [^.]*\.$/);
    const [mark] = await marks(task("link", REPAIRED), [forged]);
    expect(told([mark])[0]).toMatch(/^not solved: .*The task in this link is not yours/);
    expect(readPaper(mark.fragment).lesson.model).toBe(REPAIRED);
  });

  test("takes a lesson for a task, and refuses a link that sets none", async () => {
    expect(told(await marks({ kind: "lesson", id: "frame-opacity" }, [link(REPAIRED, undefined)]))[0]).toMatch(
      /^solved/,
    );
    expect(() => readPaper(link(CAR_KEY, undefined))).toThrow("sets no task");
  });
});

describe("a list of answers", () => {
  const [a, b] = [`${PAGE}#sosie.1.3.aaa.00000000`, `${PAGE}#sosie.1.3.bbb.00000000`];
  const both = [
    { name: "Ada Byron", answer: a },
    { name: "Zoë", answer: b },
  ];

  test.each([
    ["pasted cells", `Ada Byron\t${a}\r\nZoë\t${b}\r\n`],
    ["the link first", `${a}\tAda Byron\n\n${b}\tZoë`],
    ["a heading and semicolons", `\uFEFFsep=;\nName;Link\nAda Byron;${a}\n;\nZoë;${b}`],
    [
      "a form's export under a title",
      `Week 3,,,\nTimestamp,First name,Last name,Your answer\n1/2/2026,Ada,Byron,"${a}"\n1/2/2026,Zoë,,${b}`,
    ],
    ["a fenced block with a tab in a name", `\`\`\`csv\nAda\tByron,${a}\nZoë,${b}\n\`\`\``],
    ["names before links", `Ada Byron: ${a}\nZoë - ${b}`],
  ])("is read from %s", (_, text) => expect(readList(text)).toEqual(both));

  test("may have no names, files, and students who gave nothing", () => {
    expect(readList(`${a}\nLee,work/lee.AnB\n"Byron, Ada",\nkim.pi`)).toEqual([
      { name: "", answer: a },
      { name: "Lee", answer: "work/lee.AnB" },
      { name: "Byron, Ada", answer: "" },
      { name: "", answer: "kim.pi" },
    ]);
  });

  test("loses no row to a stray quotation mark", () => {
    expect(readList(`"Ada Byron,${a}\nZoë,${b}`).map(({ answer }) => answer)).toEqual([a, b]);
  });

  test("is refused if it is too long", () => {
    expect(() => readList(`${a}\n`.repeat(5001))).toThrow("too many answers");
    expect(() => readList("x".repeat(4_000_001))).toThrow("too large");
  });
});

test("a student's text stays text in the CSV", () => {
  const names = ['=HYPERLINK("x")', "+1", " -2", "@a", "\t=1", 'Ada, "the first"\nline'];
  const csv = csvOf(names.map((name) => ({ name, source: name, result: "unreadable", reason: name })));
  const rows = Papa.parse<string[]>(csv, { skipEmptyLines: true }).data.slice(1);
  const expected = ['\'=HYPERLINK("x")', "'+1", "'-2", "'@a", "'=1", 'Ada, "the first" line'];
  for (const column of [1, 3, 4]) expect(rows.map((row) => row[column])).toEqual(expected);
});
