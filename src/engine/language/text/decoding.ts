import { LIMITS, figure } from "../limits.ts";
import { diagnostic, type Diagnostic } from "../model.ts";
import { Lines } from "./lines.ts";

export interface DecodedText {
  /** Without a byte-order mark. Empty if the bytes are not text. */
  readonly text: string;
  readonly diagnostics: Diagnostic[];
}

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

const BYTE_ORDER_MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
];

const DOCUMENTS: readonly (readonly [opening: string, name: string])[] = [
  ["%PDF-", "a PDF document"],
  ["PK\x03\x04", "a zip archive or an office document"],
  ["{\\rtf", "a rich-text document"],
  ["\x1f\x8b", "a compressed archive"],
];

/** Bytes 0x80 to 0x9F. Node 20's own decoder takes Windows-1252 for Latin-1, which has controls there. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The text of a file saved as UTF-8, UTF-16, UTF-32, Latin-1 or Windows-1252. */
export function decodeBytes(bytes: Uint8Array): DecodedText {
  if (bytes.length > 4 * (LIMITS.characters + 1)) {
    return refusal(`The file is too large: a model has at most ${figure(LIMITS.characters)} characters.`);
  }
  const opening = String.fromCharCode(...bytes.subarray(0, 8));
  const document = DOCUMENTS.find(([start]) => opening.startsWith(start));
  if (document !== undefined) return refusal(`This is ${document[1]}, not a model. Save the model as plain text.`);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  const body = bytes.subarray(marked?.[1].length ?? 0);
  const encoding = marked?.[0] ?? unmarkedEncoding(body);
  const decoded = encoding === "utf-8" ? decodeNarrow(body) : { text: decodeWide(body, encoding), diagnostics: [] };
  const text = withoutPadding(decoded.text);
  if (isBinary(text)) return refusal("This is a binary file, not a model. Save the model as plain text.");
  return { text, diagnostics: decoded.diagnostics };
}

function refusal(message: string): DecodedText {
  return { text: "", diagnostics: [diagnostic("error", new Lines("").range(0, 0), message)] };
}

/** A stray control character is left to the lexer, which says where it is. */
function isBinary(text: string): boolean {
  const sample = text.slice(0, 4096);
  return sample.replace(/[\P{Cc}\s]/gu, "").length > sample.length / 20;
}

function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === "\0") end--;
  return text.slice(0, end);
}

/** A model is mostly ASCII, so a wide encoding shows as zero bytes at regular places. */
function unmarkedEncoding(bytes: Uint8Array): Encoding {
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0, 0, 0];
  sample.forEach((byte, i) => (zeros[i % 4] += byte === 0 ? 1 : 0));
  const shape = zeros.map((count) => (count > sample.length / 8 ? "0" : "x")).join("");
  const shapes: Record<string, Encoding> = {
    x0x0: "utf-16le",
    "0x0x": "utf-16be",
    x000: "utf-32le",
    "000x": "utf-32be",
  };
  return shapes[shape] ?? "utf-8";
}

function decodeWide(bytes: Uint8Array, encoding: Encoding): string {
  const width = encoding.startsWith("utf-16") ? 2 : 4;
  const isLittleEndian = encoding.endsWith("le");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: Math.floor(bytes.length / width) }, (_, i) => {
    const code = width === 2 ? view.getUint16(2 * i, isLittleEndian) : view.getUint32(4 * i, isLittleEndian);
    return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }).join("");
}

/** One well-formed UTF-8 sequence, or else one byte above ASCII, in a string that has a character per byte. */
const HIGH_BYTES = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** UTF-8, with Windows-1252 for the bytes that are not: a file edited on two machines may hold both. */
function decodeNarrow(bytes: Uint8Array): DecodedText {
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
  const plain = utf8.decode(bytes);
  const firstFault = plain.indexOf("\uFFFD");
  if (firstFault < 0) return { text: plain, diagnostics: [] };
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte))
    .join("")
    .replace(HIGH_BYTES, (found: string, offset: number) =>
      found.length > 1
        ? utf8.decode(bytes.subarray(offset, offset + found.length))
        : (WINDOWS_1252[bytes[offset] - 0x80] ?? found),
    );
  if (text === plain) return { text, diagnostics: [] };
  const range = new Lines(text).range(firstFault, firstFault + 1);
  return { text, diagnostics: [diagnostic("note", range, "The file is not UTF-8, and was read as Windows-1252.")] };
}
