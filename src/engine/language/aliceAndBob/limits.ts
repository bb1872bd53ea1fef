import { LIMITS as GENERAL } from "../limits.ts";

/** How large a protocol in either form may be, besides what holds of any model. */
export const LIMITS = {
  ...GENERAL,
  /** Words and marks outside comments. */
  tokens: 20_000,
  messages: 100,
  agents: 30,
  goals: 100,
  /** Symbols of one message, with its abbreviations written out. */
  messageSize: 2_000,
  /** Symbols of all messages together. */
  protocolSize: 30_000,
  /** Different sums with xor. Each role solves equations over all that it holds. */
  sums: 40,
  /** Exponents of one power. A role compares each power with all that it holds. */
  exponents: 32,
  /** Abbreviations that are defined one by the other. */
  abbreviations: 10,
} as const;
