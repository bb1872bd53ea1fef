import { EXAMPLES, type Example } from "../gallery/catalogue.ts";
import { newScene, type Scene } from "../../scenes/scene.ts";
import { decodeLink, explainLinkFault } from "../../scenes/link.ts";

const EXAMPLE_PREFIX = "example=";
const EMBED_PARAMETER = "embed";

export type Addressed = { readonly scene: Scene; readonly mended?: boolean } | { readonly fault: string };

/** What a fragment names: a bundled example, or a whole scene. */
export function readFragment(fragment: string): Addressed {
  if (fragment.startsWith(EXAMPLE_PREFIX)) {
    const example = EXAMPLES.find((candidate) => exampleFragment(candidate) === fragment);
    if (example) return { scene: newScene(example.title, example.text) };
    return { fault: "This link names an example that this version of Sosie does not have." };
  }
  const link = decodeLink(fragment);
  return link.kind === "scene" ? link : { fault: explainLinkFault(link) };
}

export function exampleFragment({ file }: Pick<Example, "file">): string {
  return EXAMPLE_PREFIX + file;
}

export function isEmbedded(): boolean {
  return new URLSearchParams(location.search).has(EMBED_PARAMETER);
}

export function pageAddress(fragment = ""): string {
  return location.href.split(/[?#]/)[0] + (fragment && `#${fragment}`);
}

export function embedAddress(fragment: string): string {
  return `${pageAddress()}?${EMBED_PARAMETER}#${fragment}`;
}
