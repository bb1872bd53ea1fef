import type { Range } from "../../../terms/index.ts";

export interface Name {
  readonly text: string;
  readonly range: Range;
}

export type MessageSyntax = { readonly range: Range } & (
  | { readonly kind: "name"; readonly text: string }
  /** A number, or a text with its quotes. */
  | { readonly kind: "literal"; readonly text: string }
  /** `a ⊕ b` and `g^x` are calls of `xor` and `exp`. */
  | { readonly kind: "call"; readonly name: Name; readonly args: readonly MessageSyntax[] }
  | { readonly kind: "tuple"; readonly args: readonly MessageSyntax[] }
  /** `{content}key`, or `{|content|}key`. */
  | { readonly kind: "sealed"; readonly hasBars: boolean; readonly args: readonly [MessageSyntax, MessageSyntax] }
);

/** One end of an arrow. */
export interface EndSyntax {
  readonly name: Name;
  /** Written `[A]`. */
  readonly isPseudonymous: boolean;
  /** The arrow has a star at this end: only this agent can send, or only this agent can read. */
  readonly isProtected: boolean;
}

/** `A -> B: message`, as a step or as a goal. */
export interface TransferSyntax {
  readonly sender: EndSyntax;
  readonly receiver: EndSyntax;
  readonly message: MessageSyntax;
  readonly text: string;
  readonly range: Range;
}

export type CheckSyntax = { readonly role: Name; readonly range: Range } & (
  | { readonly kind: "checks"; readonly parts: readonly MessageSyntax[]; readonly reply?: MessageSyntax }
  | { readonly kind: "differs"; readonly parts: readonly MessageSyntax[]; readonly reply?: MessageSyntax }
  | { readonly kind: "ignores"; readonly parts: readonly MessageSyntax[] }
);

export interface StepSyntax extends TransferSyntax {
  /** What the receiver answers if a check fails. */
  readonly reply?: MessageSyntax;
  readonly checks: readonly CheckSyntax[];
}

export type GoalSyntax = { readonly text: string; readonly range: Range } & (
  | { readonly kind: "channel"; readonly transfer: TransferSyntax }
  | {
      readonly kind: "authentication";
      readonly verifier: Name;
      readonly partner: Name;
      readonly isWeak: boolean;
      readonly message?: MessageSyntax;
    }
  /** Without `between`, the secret is that of all roles that come to know it. */
  | {
      readonly kind: "secrecy";
      readonly message: MessageSyntax;
      readonly isGuessable: boolean;
      readonly between?: readonly Name[];
    }
  | { readonly kind: "unlinkability"; readonly names: readonly Name[] }
  | { readonly kind: "anonymity"; readonly names: readonly Name[] }
);

export interface AnBSyntax {
  readonly form: "AnB";
  readonly title?: string;
  readonly types: readonly { readonly type: Name; readonly names: readonly Name[] }[];
  readonly knowledge: readonly { readonly role: Name; readonly items: readonly MessageSyntax[] }[];
  readonly inequalities: readonly (readonly [Name, Name])[];
  readonly steps: readonly StepSyntax[];
  readonly goals: readonly GoalSyntax[];
}

export interface HoldingSyntax {
  /** `share`, `share … both ways`, `all share` or `looks up`. */
  readonly manner: "share" | "both ways" | "group" | "database";
  readonly roles: readonly Name[];
  readonly items: readonly MessageSyntax[];
  readonly range: Range;
}

export interface ShortSyntax {
  readonly form: "short";
  readonly title?: string;
  readonly holdings: readonly HoldingSyntax[];
  readonly trusted: readonly Name[];
  readonly sequential: readonly Name[];
  readonly abbreviations: readonly { readonly name: Name; readonly message: MessageSyntax }[];
  readonly steps: readonly StepSyntax[];
  readonly goals: readonly GoalSyntax[];
}

export type ProtocolSyntax = AnBSyntax | ShortSyntax;

/** The message and all that stand inside it, in the order of the text. */
export function partsOf(message: MessageSyntax, found: MessageSyntax[] = []): MessageSyntax[] {
  found.push(message);
  if ("args" in message) for (const arg of message.args) partsOf(arg, found);
  return found;
}

/** Those of the steps and goals. */
export function messagesOf({ steps, goals }: ProtocolSyntax): MessageSyntax[] {
  const ofChecks = (check: CheckSyntax): (MessageSyntax | undefined)[] => [
    ...check.parts,
    "reply" in check ? check.reply : undefined,
  ];
  return [
    ...steps.flatMap(({ message, reply, checks }) => [message, reply, ...checks.flatMap(ofChecks)]),
    ...goals.map((goal) =>
      goal.kind === "channel" ? goal.transfer.message : "message" in goal ? goal.message : undefined,
    ),
  ].filter((message) => message !== undefined);
}
