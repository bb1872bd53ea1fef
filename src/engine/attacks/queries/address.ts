/**
 * Names a thread by the way to it: one number for each branch of a `|` and each copy of a `!` above it,
 * as in ".2.0". The main process is "".
 */
export type Address = string;

export const MAIN: Address = "";

export function childOf(parent: Address, index: number): Address {
  return `${parent}.${index}`;
}

/** For any address but the main one. */
export function splitAddress(address: Address): { readonly parent: Address; readonly index: number } {
  const dot = address.lastIndexOf(".");
  return { parent: address.slice(0, dot), index: Number(address.slice(dot + 1)) };
}

/** Whether the first thread is the second or was spawned under it. */
export function isWithin(address: Address, ancestor: Address): boolean {
  return address === ancestor || address.startsWith(`${ancestor}.`);
}
