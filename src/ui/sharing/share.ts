import { notify } from "../workspace/notices.ts";
import type { Scene } from "../../scenes/scene.ts";
import { currentScene } from "../workspace/workspace.ts";
import { embedAddress, pageAddress } from "./address.ts";
import { copy } from "./clipboard.ts";
import { encodeLink } from "../../scenes/link.ts";

const TOO_LARGE = "This model is too large for a link. Download it from the Export menu and share the file.";

/** Throws if the scene is too large for a link. */
export function linkTo(scene: Scene): string {
  const fragment = encodeLink(scene);
  if (fragment === undefined) throw new Error(TOO_LARGE);
  return pageAddress(fragment);
}

export async function shareLink(): Promise<void> {
  const fragment = currentFragment();
  if (fragment === undefined) return;
  history.replaceState(history.state, "", pageAddress(fragment));
  if (await copy(location.href)) {
    notify({ topic: "share", kind: "confirmation", message: "Link copied. It opens what you see now." });
  } else {
    notify({ topic: "share", kind: "information", message: "The link is in the address bar: copy it from there." });
  }
}

export async function copyEmbedCode(): Promise<void> {
  const fragment = currentFragment();
  if (fragment === undefined) return;
  const address = embedAddress(fragment).replaceAll("&", "&amp;");
  if (await copy(`<iframe src="${address}" title="A protocol run in Sosie" width="100%" height="640"></iframe>`)) {
    notify({ topic: "share", kind: "confirmation", message: "Embed code copied. Paste it into a course page." });
  } else {
    const message = "The browser refused to copy. To embed a chart, press Share and put ?embed before the link’s #.";
    notify({ topic: "share", kind: "information", message });
  }
}

function currentFragment(): string | undefined {
  const fragment = encodeLink(currentScene());
  if (fragment === undefined) notify({ topic: "share", kind: "problem", message: TOO_LARGE });
  return fragment;
}
