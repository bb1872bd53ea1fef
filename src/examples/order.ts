/** The order in which a newcomer should meet the examples. Each group's files stand together. */
const READING_ORDER = [
  "intro-deterministic.pi",
  "intro-unchecked.pi",
  "replay.pi",
  "hashed-id.pi",
  "feldhofer.pi",
  "hash-lock.pi",
  "lak-xor.pi",
  "lak-fixed.pi",
  "basic-hash.pi",
  "basic-hash-database.pv",
  "aka.pv",
  "bac-french.pi",
  "bac-uk.pi",
  "bac-pa-aa.pi",
  "bac-aa-pa.pi",
  "pace-dec-fails.pi",
  "pace-no-test.pi",
  "pace-no-tags.pi",
  "pace-tags.pi",
  "toy-concurrent.pi",
  "toy-sequential.pi",
  "xor-two-tags.pi",
  "daa-like.pi",
  "daa-like-many-issuers.pi",
  "daa-sign.pi",
  "daa-sign-many-issuers.pi",
  "daa-join.pi",
  "abcdh.pi",
  "encrypted-id.pi",
  "randomised-id.pi",
  "needham-schroeder.pv",
  "needham-schroeder-lowe.pv",
  "diffie-hellman.pv",
  "signed-diffie-hellman.pv",
  "guessable-password.pv",
  "private-authentication-no-decoy.pv",
  "private-authentication.pv",
  "ballot-copying.pv",
  "ballot-copying-fixed.pv",
];

/** Sorts file names for the gallery. Files that a teacher has added come last, by name. */
export function inReadingOrder(files: readonly string[]): string[] {
  const added = files.filter((file) => !READING_ORDER.includes(file)).sort();
  return [...READING_ORDER.filter((file) => files.includes(file)), ...added];
}
