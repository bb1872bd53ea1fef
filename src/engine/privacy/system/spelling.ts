/** The wanted identifier, or the first of `wanted_2`, `wanted_3` and so on that is free. It is then taken. */
export function unusedName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let n = 2; taken.has(name); n++) name = `${wanted}_${n}`;
  taken.add(name);
  return name;
}
