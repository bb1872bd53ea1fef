/**
 * Names a thread by the way to it: one number for each branch of a `|` and each copy of a `!` above it,
 * as in ".2.0". The main process is "".
 */
export type Address = string;

export const MAIN: Address = "";

export function childOf(parent: Address, index: number): Address {
  return `${parent}.${index}`;
}

export function addressOf(path: readonly number[]): Address {
  return path.reduce(childOf, MAIN);
}

/** The numbers of the address, if it is one. Each thread has one spelling, and numbers are small enough to index. */
export function pathOf(address: Address): number[] | undefined {
  const path: number[] = [];
  for (let i = 0; i < address.length;) {
    if (address[i++] !== ".") return undefined;
    const start = i;
    let index = 0;
    for (; i < address.length && address[i] >= "0" && address[i] <= "9"; i++)
      index = index * 10 + address.charCodeAt(i) - 48;
    if (i === start || i > start + 5 || (address[start] === "0" && i > start + 1)) return undefined;
    path.push(index);
  }
  return path;
}

/** Whether the first thread is the second or was spawned under it. */
export function isWithin(address: Address, ancestor: Address): boolean {
  return address.startsWith(ancestor) && (address.length === ancestor.length || address[ancestor.length] === ".");
}
