import type { Charter } from "../engine/language/index.ts";

/**
 * What a repair in Alice-and-Bob notation has given up, as a clause, if anything. Secrecy and authentication are easy
 * to get by trusting more, so a repair of those may assume nothing new.
 */
export function breachOf(before: Charter, after: Charter, hasQueries: boolean): string | undefined {
  const missing = [...before.senders];
  for (const sender of after.senders) if (sender === missing[0]) missing.shift();
  if (missing.length > 0)
    return `${missing[0]} has lost a message. You may change or add messages, not drop them or rename a role`;
  const assumption = hasQueries ? after.assumptions.find((one) => !before.assumptions.includes(one)) : undefined;
  if (assumption !== undefined)
    return `only by assuming that ${assumption}. Change the messages, and not what is assumed`;
  const service = before.services.find((one) => !after.services.includes(one));
  return service && `it is no longer true that ${service}`;
}
