import { storeScene } from "../../scenes/restore.ts";
import type { Scene } from "../../scenes/scene.ts";
import type { Shelf } from "./shelf.ts";

export interface Saved {
  readonly id: string;
  /** A new draft may have had to take a number. */
  readonly name: string;
  readonly stored: boolean;
  /** Another tab had changed the draft, so this is a copy. */
  readonly forked: boolean;
}

/**
 * Saves one open document. An example or a link becomes a draft of its own with the first work done on it, and
 * a draft is only ever overwritten if it still holds the work that this keeper last saw in it.
 */
export class Keeper {
  constructor(
    private readonly shelf: Shelf,
    /** The scene as last read or written. Without one, the document exists nowhere else and is saved at once. */
    private base: Scene | undefined,
    private id?: string,
  ) {}

  /** Nothing, if there was nothing to save. */
  save(scene: Scene, now: number): Saved | undefined {
    const onShelf = this.id === undefined ? undefined : this.shelf.read(this.id);
    if (onShelf?.scene && this.base && sameWork(onShelf.scene, this.base)) {
      if (storeScene(scene) === storeScene(this.base)) return undefined;
      // Unless it was renamed here, it keeps any name that another tab has given it.
      const name = scene.name === this.base.name ? onShelf.scene.name : this.shelf.unusedName(scene.name, onShelf.id);
      return this.write(onShelf.id, { ...scene, name }, now, false);
    }
    if (this.base && sameWork(scene, this.base) && scene.name === this.base.name) return undefined;
    return this.write(newId(), { ...scene, name: this.shelf.unusedName(scene.name) }, now, onShelf !== undefined);
  }

  private write(id: string, scene: Scene, now: number, forked: boolean): Saved {
    this.id = id;
    this.base = scene;
    return { id, name: scene.name, stored: this.shelf.write(id, scene, now), forked };
  }
}

/** Work is what would hurt to lose: the texts and the played run, not where one was looking. */
function sameWork(left: Scene, right: Scene): boolean {
  return left.text === right.text && librariesIn(left) === librariesIn(right) && playedRun(left) === playedRun(right);
}

function librariesIn({ options }: Scene): string {
  return JSON.stringify(options.libraries?.map(({ name, text }) => [name, text]) ?? []);
}

function playedRun({ script }: Scene): string {
  const sessions = script?.sessions.map(({ party, identity, known = false }) => [party, identity, known]) ?? [];
  return JSON.stringify([sessions, script?.moves.map(({ session, recipe }) => [session, recipe]) ?? []]);
}

/** Not `randomUUID`, which pages served over plain HTTP do not have. */
function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(2)), (word) => word.toString(36)).join("");
}
