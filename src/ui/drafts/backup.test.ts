import { expect, test } from "vitest";
import { newScene } from "../../scenes/scene.ts";
import { readBackup, restoreDrafts, writeBackup } from "./backup.ts";
import { Shelf } from "./shelf.ts";

function shelfWith(...drafts) {
  const shelf = new Shelf(undefined);
  for (const [id, savedAt, text] of drafts) shelf.write(id, newScene(id, text), savedAt);
  return shelf;
}

const backupOf = (shelf) => writeBackup({ drafts: shelf.list(), lessons: { replay: 2 } });
const contents = (shelf) => shelf.list().map(({ scene }) => `${scene.name}: ${scene.text}`);
const saved = backupOf(shelfWith(["a", 10, "saved a"], ["b", 20, "saved b"]));

test("a backup brings everything back, even a draft that cannot be read", () => {
  const [first, second] = [shelfWith(["a", 10, "défi </script>"]), shelfWith()];
  first.put({ id: "future", savedAt: 5, json: '{"format":99}' });
  const { drafts, lessons } = readBackup(backupOf(first));
  restoreDrafts(second, drafts);
  expect([second.list(), lessons]).toEqual([first.list(), { replay: 2 }]);
});

test("a newer draft is left alone, and an older one is kept beside the file's", () => {
  const shelf = shelfWith(["a", 11, "newer a"], ["b", 5, "older b"]);
  expect(restoreDrafts(shelf, readBackup(saved).drafts)).toMatchObject({ restored: 1, newerHere: 1 });
  expect(contents(shelf)).toEqual(["b (2): saved b", "a: newer a", "b: older b"]);
  expect(restoreDrafts(shelf, readBackup(saved).drafts)).toMatchObject({ restored: 0, present: 1 });
});

test.each([
  ["process 0", "not a file of saved drafts"],
  ["[]", "not a file of saved drafts"],
  [saved.slice(0, -30), "cut short"],
  [saved.replace('"format": 1', '"format": 2'), "newer version"],
  [saved.replace('"saved a"', "7"), "Draft 2 is damaged: the field “text”"],
  [saved.replace('"savedAt": 20', '"savedAt": -1'), "Draft 1 is damaged: its date"],
  [saved.replace('"replay": 2', '"replay": "all"'), "lesson progress"],
])("a broken file says why: %#", (text, why) => {
  expect(() => readBackup(text)).toThrow(why);
});
