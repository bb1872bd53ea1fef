import { deflateSync, Inflate, strFromU8, strToU8 } from "fflate";
import type { Scene } from "./scene.ts";
import { FORMAT, formatOf, restoreScene, storeScene, type Restored } from "./restore.ts";

/*
 * A fragment reads `sosie.FORMAT.LENGTH.PAYLOAD.CHECKSUM`. The length comes first and the checksum last, so a
 * link that lost its end can be told from one that was changed on the way.
 */
const PREFIX = "sosie.";
const CHECKSUM_LENGTH = 8;

export const MOST_UNPACKED_BYTES = 2 * 1024 * 1024;
/** DEFLATE expands by at most 1,032 times, so unpacking stops within about a quarter of a megabyte of the cap. */
const SLICE_BYTES = 256;

export type LinkFault = Exclude<Restored, { kind: "scene" }> | { readonly kind: "cut short" | "mangled" | "too large" };
export type DecodedLink = LinkFault | { readonly kind: "scene"; readonly scene: Scene; readonly mended: boolean };

/** The fragment, without its `#`; or nothing, if the scene is too large for a link to be read back. */
export function encodeLink(scene: Scene): string | undefined {
  const bytes = strToU8(storeScene(scene));
  return bytes.length > MOST_UNPACKED_BYTES ? undefined : packLink(bytes, formatOf(scene));
}

export function packLink(bytes: Uint8Array, format: number = 1): string {
  const binary = strFromU8(deflateSync(bytes, { level: 9 }), true);
  const payload = btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${PREFIX}${format}.${payload.length}.${payload}.${checksum(payload)}`;
}

export function decodeLink(fragment: string): DecodedLink {
  const link = mend(fragment);
  if (PREFIX.startsWith(link)) return { kind: "cut short" };
  if (!link.startsWith(PREFIX)) return { kind: "mangled" };

  const [format, ...parts] = link.slice(PREFIX.length).split(".");
  if (!/^[1-9]\d*$/.test(format)) return { kind: "mangled" };
  if (Number(format) > FORMAT) return { kind: "newer" };

  const [length = "", payload = "", sum = ""] = parts;
  if (parts.length > 3 || !/^\d*$/.test(length) || !/^[\w-]*$/.test(payload)) return { kind: "mangled" };
  if (parts.length < 3) return { kind: payload.length <= Number(length) ? "cut short" : "mangled" };
  const expected = checksum(payload);
  if (payload.length !== Number(length) || !expected.startsWith(sum)) return { kind: "mangled" };
  if (sum !== expected) return { kind: "cut short" };

  const json = unpack(payload);
  if (typeof json !== "string") return json;
  const restored = restoreScene(json);
  return restored.kind === "scene" ? { ...restored, mended: link !== fragment } : restored;
}

/**
 * Undoes what mail and chat programs are known to do: escaping, wrapping lines, quoting them, and taking in
 * the punctuation that follows. None of these characters can be part of a link, and the checksum has the last word.
 */
function mend(fragment: string): string {
  const joined = fragment
    .replace(/%E2%80%A6$/i, "")
    .replace(/%([0-7][\da-f])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/=\r?\n|[\s>]/g, "");
  let end = joined.length;
  while (end > 0 && `.,;:!?)]"'`.includes(joined[end - 1])) end--;
  return joined.slice(0, end);
}

function unpack(payload: string): string | LinkFault {
  const text = new TextDecoder("utf-8", { fatal: true });
  let json = "";
  let size = 0;
  const inflate = new Inflate((bytes, last) => {
    size += bytes.length;
    json += text.decode(bytes, { stream: !last });
  });
  try {
    const packed = strToU8(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), true);
    for (let start = 0; start < packed.length; start += SLICE_BYTES) {
      inflate.push(packed.subarray(start, start + SLICE_BYTES), start + SLICE_BYTES >= packed.length);
      if (size > MOST_UNPACKED_BYTES) return { kind: "too large" };
    }
    return json;
  } catch {
    return { kind: "mangled" };
  }
}

/** FNV-1a on 32 bits. It detects accidents; it is not a signature. */
function checksum(payload: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < payload.length; index++) hash = Math.imul(hash ^ payload.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(16).padStart(CHECKSUM_LENGTH, "0");
}

export function explainLinkFault(fault: LinkFault): string {
  switch (fault.kind) {
    case "cut short":
      return "This link was cut short: its end is missing. Copy the whole of it, or ask for it again.";
    case "mangled":
      return "This link was mangled on its way, perhaps by a mail program. Ask for it again, or for the model as a file.";
    case "newer":
      return "This link was made by a newer version of Sosie than this one. Reload the page while online to update it.";
    case "too large":
      return `This link is too large: it would unpack to more than ${MOST_UNPACKED_BYTES / 2 ** 20} MB.`;
    case "invalid":
      return `This link is not one that Sosie made: ${fault.field} is not valid.`;
  }
}
