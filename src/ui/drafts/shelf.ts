import { restoreScene, storeScene } from "../../scenes/restore.ts";
import type { Scene } from "../../scenes/scene.ts";

/* One key for each draft, so that saving one can never damage another. Its value is `TIME SCENE`. */
const KEY_PREFIX = "sosie.draft.";

export interface Draft {
  readonly id: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
  /** Absent if this release cannot read the draft. It is then left as it is. */
  readonly scene?: Scene;
  readonly json: string;
}

export type DraftStorage = Pick<Storage, "length" | "key" | "getItem" | "setItem" | "removeItem">;

/** The drafts of this browser. Those that storage refuses are held in memory, for as long as the tab lives. */
export class Shelf {
  private readonly refused = new Map<string, string>();

  constructor(private readonly storage: DraftStorage | undefined) {}

  get hasUnsaved(): boolean {
    return this.refused.size > 0;
  }

  /** The most recent first. */
  list(): Draft[] {
    const keys = Array.from({ length: this.storage?.length ?? 0 }, (_, index) => this.storage?.key(index) ?? "");
    const stored = keys.filter((key) => key.startsWith(KEY_PREFIX)).map((key) => key.slice(KEY_PREFIX.length));
    return [...new Set([...stored, ...this.refused.keys()])]
      .flatMap((id) => this.read(id) ?? [])
      .sort((left, right) => right.savedAt - left.savedAt);
  }

  read(id: string): Draft | undefined {
    const value = this.refused.get(id) ?? this.storage?.getItem(KEY_PREFIX + id) ?? undefined;
    if (value === undefined) return undefined;
    const [head = "", time = 0] = /^(\d{1,15}) /.exec(value) ?? [];
    const json = value.slice(head.length);
    const restored = restoreScene(json);
    return { id, savedAt: Number(time), json, scene: restored.kind === "scene" ? restored.scene : undefined };
  }

  /** Whether storage took it. */
  write(id: string, scene: Scene, savedAt: number): boolean {
    return this.put({ id, savedAt, json: storeScene(scene) });
  }

  put({ id, savedAt, json }: Draft): boolean {
    const value = `${savedAt} ${json}`;
    this.refused.set(id, value);
    if (!this.storage) return false;
    try {
      this.storage.setItem(KEY_PREFIX + id, value);
    } catch {
      return false;
    }
    return this.refused.delete(id);
  }

  remove(id: string): void {
    this.refused.delete(id);
    this.storage?.removeItem(KEY_PREFIX + id);
  }

  /** The name itself if no draft but `own` has it, or else with the first free number. */
  unusedName(name: string, own?: string): string {
    const taken = new Set(this.list().flatMap(({ id, scene }) => (id === own ? [] : [scene?.name])));
    const stem = name.replace(/ \(\d+\)$/, "");
    let candidate = name;
    for (let copy = 2; taken.has(candidate); copy++) candidate = `${stem} (${copy})`;
    return candidate;
  }
}
