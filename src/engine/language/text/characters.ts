/** What word processors and PDF viewers make of a model's characters, and the way back. */

/** Soft hyphens, zero-width marks, direction marks, variation selectors and the byte-order mark. */
export const INVISIBLE = "\\p{Default_Ignorable_Code_Point}";
export const PRIMES = "'\u2018\u2019\u02B9\u02BC\u2032\u00B4";
export const DOUBLE_PRIME = "\u2033";
export const DASHES = "\\-\u2010-\u2015\u2212";
export const ASTERISKS = "*\u2217\u204E\uFF0A";

const INVISIBLES = new RegExp(INVISIBLE, "gu");
const ANY_PRIME = new RegExp(`[${PRIMES}]`, "gu");
/** Ligatures, full-width letters and mathematical letters: other shapes of plain letters. */
const SHAPED_LETTERS = /[\uFB00-\uFB06\uFF10-\uFF5A\u210E\u{1D400}-\u{1D7FF}]/gu;

/** A word as it was before it was typeset. Two spellings of an accented letter become one. */
export function plainWord(word: string): string {
  if (/^[\w']*$/.test(word)) return word;
  return word
    .replace(INVISIBLES, "")
    .replace(ANY_PRIME, "'")
    .replaceAll(DOUBLE_PRIME, "''")
    .replace(SHAPED_LETTERS, (letter) => letter.normalize("NFKC"))
    .normalize("NFC");
}

interface StrayCharacter {
  readonly name: string;
  /** What was probably meant. */
  readonly replacement?: string;
}

const STRAYS: readonly (readonly [characters: string, name: string, replacement?: string])[] = [
  ["≠", "not-equal sign", "<>"],
  ["∧", "logical and", "&&"],
  ["∨", "logical or", "||"],
  ["¬", "not sign", "not"],
  ["⇒⟹⇝", "arrow", "==>"],
  ["→⟶", "arrow", "="],
  ["←⟵", "arrow", "<-"],
  ["≤", "less-than-or-equal sign", "<="],
  ["∣│¦", "vertical bar", "|"],
  ["∥‖", "double vertical bar", "|"],
  ["⟨〈‹", "angle bracket", "("],
  ["⟩〉›", "angle bracket", ")"],
  ["∀", "for-all sign", "forall "],
  ["⊕", "xor sign; declare `builtin xor.` and write xor(a, b)"],
  ["\u2010\u2011\u2012\u2013\u2014\u2015\u2212", "dash", "-"],
  ["\u2217\u204E", "asterisk", "*"],
  ["\u2018\u2019\u2032\u00B4", "curly prime", "'"],
  ["\u201C\u201D\u201E", "curly quotation mark", '"'],
  ["\u201A", "low quotation mark", ","],
  ["\u2236", "ratio sign", ":"],
  ["…", "ellipsis", ""],
  ["\uFFFD", "replacement character, left where a file was read in the wrong encoding"],
];

/** Names a character that has no place in a model. */
export function describeStray(character: string): StrayCharacter {
  const code = codePoint(character);
  if (character.startsWith("\x1B[")) return { name: `A terminal's colour code (${code})`, replacement: "" };
  if (/\p{C}/u.test(character)) return { name: `The unprintable character ${code}`, replacement: "" };
  const known = STRAYS.find(([characters]) => characters.includes(character));
  if (known !== undefined) return { name: `The character ${character} (${code}, ${known[1]})`, replacement: known[2] };
  const plain = character.normalize("NFKC");
  return { name: `The character ${character} (${code})`, replacement: /^[!-~]+$/.test(plain) ? plain : undefined };
}

export function codePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
