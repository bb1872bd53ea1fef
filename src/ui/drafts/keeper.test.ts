import { describe, expect, it } from "vitest";
import { FORMAT_1 } from "../../scenes/format-1.fixture.ts";
import { newScene } from "../../scenes/scene.ts";
import { Keeper } from "./keeper.ts";
import { Shelf } from "./shelf.ts";

function fakeStorage(entries: Record<string, string> = {}) {
  return {
    entries,
    full: false,
    get length() {
      return Object.keys(entries).length;
    },
    key: (index: number) => Object.keys(entries)[index],
    getItem: (key: string) => entries[key] ?? null,
    setItem(key: string, value: string) {
      if (this.full) throw new Error("Quota exceeded");
      entries[key] = value;
    },
    removeItem: (key: string) => void delete entries[key],
  };
}

const example = newScene("Example", "original");
const edited = (text: string) => ({ ...example, text });
const contents = (shelf: Shelf) => shelf.list().map(({ scene }) => `${scene?.name}: ${scene?.text}`);

describe("saving a document", () => {
  it("makes no draft of an example that was only looked at", () => {
    const shelf = new Shelf(fakeStorage());
    expect(new Keeper(shelf, example).save({ ...example, view: "attack", step: 3 }, 1)).toBeUndefined();
    expect(shelf.list()).toEqual([]);
  });

  it("keeps one draft through many edits", () => {
    const shelf = new Shelf(fakeStorage());
    const keeper = new Keeper(shelf, example);
    keeper.save(edited("one"), 1);
    keeper.save(edited("two"), 2);
    expect(contents(shelf)).toEqual(["Example: two"]);
  });

  it("counts a played run as work", () => {
    const script = { sessions: [{ party: "initiator", identity: 0 }], moves: [] } as const;
    expect(new Keeper(new Shelf(fakeStorage()), example).save({ ...example, script }, 1)?.stored).toBe(true);
  });

  it("never overwrites a draft of the same name", () => {
    const shelf = new Shelf(fakeStorage());
    new Keeper(shelf, example).save(edited("one"), 1);
    new Keeper(shelf, example).save(edited("two"), 2);
    expect(contents(shelf)).toEqual(["Example (2): two", "Example: one"]);
  });

  it("keeps both versions when two tabs edit one draft", () => {
    const storage = fakeStorage();
    const first = new Keeper(new Shelf(storage), example);
    const { id } = first.save(edited("shared"), 1)!;
    const second = new Keeper(new Shelf(storage), edited("shared"), id);
    first.save(edited("first"), 2);
    expect(second.save({ ...edited("shared"), view: "honest" }, 3)).toBeUndefined();
    expect(second.save(edited("second"), 4)).toMatchObject({ forked: true });
    expect(contents(new Shelf(storage))).toEqual(["Example (2): second", "Example: first"]);
  });

  it("keeps the name that another tab gave the draft", () => {
    const shelf = new Shelf(fakeStorage());
    const keeper = new Keeper(shelf, example);
    shelf.write(keeper.save(edited("one"), 1)!.id, { ...edited("one"), name: "Homework" }, 1);
    keeper.save(edited("two"), 2);
    expect(contents(shelf)).toEqual(["Homework: two"]);
  });

  it("saves a deleted draft again only when it is edited again", () => {
    const shelf = new Shelf(fakeStorage());
    const keeper = new Keeper(shelf, example);
    shelf.remove(keeper.save(edited("one"), 1)!.id);
    expect(keeper.save(edited("one"), 2)).toBeUndefined();
    expect(keeper.save(edited("two"), 3)).toMatchObject({ forked: false, stored: true });
  });

  it("holds in memory what a full storage refuses, and stores it once there is room", () => {
    const storage = fakeStorage();
    const shelf = new Shelf(storage);
    const keeper = new Keeper(shelf, example);
    storage.full = true;
    expect(keeper.save(edited("one"), 1)?.stored).toBe(false);
    expect([shelf.hasUnsaved, contents(shelf)]).toEqual([true, ["Example: one"]]);
    storage.full = false;
    keeper.save(edited("two"), 2);
    expect([shelf.hasUnsaved, contents(new Shelf(storage))]).toEqual([false, ["Example: two"]]);
  });

  it("works with no storage at all", () => {
    const shelf = new Shelf(undefined);
    expect(new Keeper(shelf, undefined).save(example, 1)?.stored).toBe(false);
    expect(contents(shelf)).toEqual(["Example: original"]);
  });
});

describe("reading drafts", () => {
  it.each(FORMAT_1)("of format 1 still works: $scene.name", ({ draft, scene }) => {
    const shelf = new Shelf(fakeStorage({ "sosie.draft.a": draft, other: "x" }));
    expect(shelf.list().map((read) => [read.id, read.savedAt, read.scene])).toEqual([["a", 1700000000000, scene]]);
  });

  it.each(['5 {"format":3}', "rubbish"])("lists one that it cannot read, and leaves it alone: %s", (value) => {
    const storage = fakeStorage({ "sosie.draft.a": value });
    const shelf = new Shelf(storage);
    expect(shelf.list()).toMatchObject([{ id: "a", scene: undefined }]);
    new Keeper(shelf, example, "a").save(edited("mine"), 9);
    expect(storage.entries["sosie.draft.a"]).toBe(value);
  });
});
