import { ALARM, DOORBELL, FRENCH_PASSPORT, LIBRARY_TAG, PHONE, SKI_PASS, TWO_MACS } from "./models.ts";
import { BADGE, CAR_KEY, FRIEND_OR_FOE, HANDSHAKE, LETTER, PAYMENT, TRAVEL_CARD } from "./protocols.ts";
import { THEORY_LESSONS } from "./theories.ts";
import type { Assignment, Opening, Task } from "../scenes/task.ts";

/** What the engine is to find true of an answer. Lessons have more goals than a teacher's tasks. */
export type Goal = Task["goal"] | "accept and refuse" | "repair by taking turns" | "repair with a database";

export interface Exercise {
  readonly goal: Goal;
  readonly statement: string;
  readonly hints: readonly string[];
  /** Shown once it is solved. */
  readonly moral?: string;
}

export interface Lesson {
  /** Links and saved progress hold it. A teacher's task has none. */
  readonly id?: string;
  readonly title: string;
  readonly summary?: string;
  readonly model: string;
  readonly view: Opening["view"];
  readonly exercises: readonly Exercise[];
}

export const LESSONS: readonly Required<Lesson>[] = [
  {
    id: "reading",
    title: "Reading a protocol",
    summary: "Roles, sessions, identities and tests.",
    model: BADGE,
    view: "play",
    exercises: [
      {
        goal: "accept and refuse",
        statement:
          "Each line is a message. Door and Badge share the key k, and {nd, nb}k is encrypted with it. Any other name " +
          "is new in each run of a role, or session. Sessions with the same letter share a key. In Play, you carry " +
          "the messages. Get one door to open, and another to refuse a badge.",
        hints: [
          "Start Door A and Badge A. Send the door's message to the badge, and the badge's answer to the door.",
          "The Roles tab shows what the door checks. It needs the right key, and the challenge that this very session sent.",
          "Start Door B, and send it the answer that Badge A gave.",
        ],
        moral:
          "You saw one door open and one stay shut without knowing any key. What is sent, and whether anything " +
          "is sent at all, is what an attacker has to go on.",
      },
    ],
  },
  {
    id: "replay",
    title: "A replay",
    summary: "A message that you cannot read is still one that you can send again.",
    model: CAR_KEY,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "A fob unlocks its car with a message that is encrypted and never the same twice. To link is to show " +
          "that one agent took part twice. In Play, show that two car sessions are the same car.",
        hints: [
          "Nothing in the car's test tells an old message from a new one.",
          "One car that unlocks proves nothing: every fob has a car.",
          "Start Fob A, and Car A twice. Send w1 to both.",
        ],
        moral:
          "A recorded message became a detector for one car. A first message can always be replayed, which is " +
          "why most protocols open with a challenge.",
      },
    ],
  },
  {
    id: "repeated-message",
    title: "Linking by a repeated message",
    summary: "The same question gets the same answer.",
    model: TRAVEL_CARD,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "This gate sends a new challenge each time, so a replay will not open it. But anyone may question a " +
          "card. In Play, show that two sessions are the same card. You do not need a gate.",
        hints: [
          "What does the card's answer depend on? Which of those things do you choose?",
          "Start Card A twice, and use Build to send both the same message, such as a1.",
        ],
        moral: "You cannot read the answers, but you can see that they are equal. Two different cards' would not be.",
      },
    ],
  },
  {
    id: "frame-opacity",
    title: "Idealisation and frame opacity",
    summary: "Make every message look like noise.",
    model: TRAVEL_CARD,
    view: "idealisation",
    exercises: [
      {
        goal: "repair",
        statement:
          "An idealisation replaces each message by one made without any secret, such as plain random noise. If " +
          "no attacker can tell real from ideal, the messages give nothing away: that is frame opacity. The " +
          "travel card fails it. Edit the model until unlinkability is proved.",
        hints: [
          "Two random values are never equal, but two answers of this card can be. Make each answer new.",
          "Put a new name, such as nc, in the MAC. The gate needs nc too, to check it.",
          "Write Card -> Gate: nc, mac(ng, nc, k).",
        ],
        moral: "Look at Idealisation again: the card's answer now passes for noise, whatever the challenge.",
      },
    ],
  },
  {
    id: "secrecy",
    title: "Keeping a secret",
    summary: "Encrypted, but for whom?",
    model: LETTER,
    view: "play",
    exercises: [
      {
        goal: "break",
        statement:
          "The last line is a goal: if the bank thinks that its client is honest, nobody else reads the statement. " +
          "You choose who runs each session. In Play, get a statement that the bank meant for alice.",
        hints: [
          "Anyone can encrypt for the bank. What shows that the key comes from the client?",
          "Start bob as Bank, and use Build to send {alice, a1}pk(bob). The name a1 is a value of your own.",
        ],
        moral: "Encryption says who can read a message, and nothing about who wrote it.",
      },
      {
        goal: "repair",
        statement: "Now edit the messages until the goal is proved. The two share no key, and must not start to.",
        hints: [
          "Let the client sign the key, inside the encryption.",
          "If there is still an attack, step through it: a dishonest bank passes the signed key on.",
          "Send {Client, {k, Bank}sk(Client)}pk(Bank).",
        ],
        moral: "A signature must say whom it is for. Denning and Sacco's protocol left that out.",
      },
    ],
  },
  {
    id: "paid-twice",
    title: "Paying twice",
    summary: "Secret and genuine, and still a replay.",
    model: PAYMENT,
    view: "play",
    exercises: [
      {
        goal: "break",
        statement:
          "“Bank authenticates Phone on order” asks that each order that the bank accepts was given by the phone, " +
          "once for each time that it is accepted. You can neither read nor forge one. In Play, break the goal.",
        hints: ["Start alice as Phone with bob, and bob as Bank with alice twice. Send w1 to both."],
        moral: "Nothing in the message tells the bank that it is new.",
      },
      {
        goal: "repair",
        statement: "Now edit the messages until both goals are proved. You may add one.",
        hints: [
          "Only a value that the bank itself has just made can show it that a message is new.",
          "Begin with Bank -> Phone: n, and put n inside the encryption.",
        ],
        moral: "A challenge ties an answer to one session. Without it, only “weakly authenticates” holds.",
      },
    ],
  },
  {
    id: "reflection",
    title: "A reflection",
    summary: "Let the asker answer her own question.",
    model: FRIEND_OR_FOE,
    view: "play",
    exercises: [
      {
        goal: "break",
        statement:
          "Two aircraft know each other by a shared key, and either may ask. In Play, make alice believe that bob " +
          "has answered, though no session of bob's runs.",
        hints: [
          "Who else has the key, and answers any challenge?",
          "Start alice as Asker with bob, and alice as Friend with bob. Forward each one's message to the other.",
        ],
        moral: "An answer that is the same in both directions does not say who gave it.",
      },
      {
        goal: "repair",
        statement: "Now edit the messages until the goal is proved. The key must stay the same both ways.",
        hints: ["Put a name inside the encryption: {n, Friend}k."],
        moral: "Alice's answer now has her own name in it, and cannot pass for bob's.",
      },
    ],
  },
  {
    id: "lowe",
    title: "The man in the middle",
    summary: "Break Needham-Schroeder as Lowe did, then repair it.",
    model: HANDSHAKE,
    view: "play",
    exercises: [
      {
        goal: "break",
        statement:
          "You are eve, an agent like any other, with the private key sk(eve). Alice is willing to talk to you. " +
          "In Play, make bob believe that she is talking to him.",
        hints: [
          "Start alice as A with eve, and bob as B. You can open what she sends: adec(w1, sk(eve)).",
          "Encrypt that again for bob: {adec(w1, sk(eve))}pk(bob). You cannot read his answer. Who can?",
          "Forward bob's answer to alice. Then open her last message, and encrypt it for bob.",
        ],
        moral: "Alice opened bob's nonce for you, because his answer does not say who it is from.",
      },
      {
        goal: "repair",
        statement: "Now edit the messages until all three goals are proved.",
        hints: ["What could alice have checked, to see that the answer was not from eve?", "Send {na, nb, B}pk(A)."],
        moral: "That is Lowe's repair. The Roles tab shows the one check that it adds.",
      },
    ],
  },
  {
    id: "test",
    title: "Linking by a test",
    summary: "Accepting a message says something too.",
    model: LIBRARY_TAG,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "From here on, models are in the pi calculus, as the Roles tab showed them: “new” makes a random value, “out” " +
          "sends, “in” receives, and “let” tests. " +
          "Every message of this library tag looks like noise, so comparing them is no use. But a session goes " +
          "on only when its test passes, and you can see that. In Play, show that two sessions are the same book.",
        hints: [
          "Read the book's test. Which messages pass it?",
          "Any message encrypted with the book's key passes, even one from another session.",
          "Start Book A twice, and send each any challenge. Then send w1 to both: if only one accepted it, that might " +
            "be the very book that made it.",
        ],
        moral: "The messages hid the key, and the test gave it away. Frame opacity alone is not enough.",
      },
    ],
  },
  {
    id: "well-authentication",
    title: "Well-authentication",
    summary: "Make every test pass only for an honest partner.",
    model: SKI_PASS,
    view: "results",
    exercises: [
      {
        goal: "repair",
        statement:
          "A test gives nothing away if it passes only after an honest exchange with one partner, since the " +
          "attacker knows already whether he let that happen. That is well-authentication. Find the test that " +
          "breaks it here, and edit the model until unlinkability is proved.",
        hints: [
          "Step through the attack. Which message did the lift accept that was not meant for it?",
          "The lift sends a challenge, and then nobody uses it.",
          "Put the challenge in the MAC, in both roles: mac((challenge, np), k) and mac((nl, n), k).",
        ],
        moral:
          "Messages give nothing away, and neither do tests. Together the two conditions prove unlinkability, " +
          "for any number of agents and sessions.",
      },
    ],
  },
  {
    id: "passport",
    title: "The French passport",
    summary: "Trace a real passport, then fix it.",
    model: FRENCH_PASSPORT,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "A passport checks the reader's MAC, then its own nonce. Early French passports said which of the two " +
          "checks had failed. You have watched a traveller at the border. In Play, recognise that passport when " +
          "you meet it again.",
        hints: [
          "Start from the honest run. Which message in it has a MAC that a passport checks?",
          "Start Passport A again, and replay the reader's message to it. What would Passport B have said?",
          "The first passport must be seen to accept that message. If not, the reader might be the second one's.",
        ],
        moral: "A wrong nonce means a right MAC, and a right MAC means the same passport.",
      },
      {
        goal: "repair",
        statement: "Now edit the model until unlinkability is proved. The two sides must still check each other.",
        hints: ["The attacker needs to know which check failed.", "Send the same error in both cases."],
        moral: "That is what British passports did. One error message was the whole difference.",
      },
    ],
  },
  {
    id: "sessions",
    title: "Concurrent against sequential sessions",
    summary: "An attack that needs one tag to do two things at once.",
    model: TWO_MACS,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "With ! before a role, its sessions may overlap. In Play, use that to show that two sessions are the " +
          "same tag. You do not need a reader.",
        hints: [
          "The MAC that a tag sends has the same shape as the one that it waits for.",
          "Start Tag A twice, and send each session the other's nonce.",
          "Now send one session the other's MAC.",
        ],
        moral: "Each session took the other for a reader, which works only if they share a key.",
      },
      {
        goal: "repair by taking turns",
        statement:
          "A real tag is a small chip, which ends one session before it starts the next. Leave the messages as " +
          "they are, say that in the model, and get unlinkability proved.",
        hints: ["repeat P runs the sessions of P one after another.", "In the last line, write repeat Tag(k)."],
        moral:
          "The same messages are traceable on one device and private on another. A proof is only as good as " +
          "the model's picture of the hardware.",
      },
    ],
  },
  {
    id: "database",
    title: "What a database changes",
    summary: "The same messages, linkable at home and private in an office.",
    model: ALARM,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "This is Basic Hash. Each door knows the key of one fob, as the door of a house would. In Play, show " +
          "that two sessions are the same door.",
        hints: ["The door sends no challenge.", "Start Fob A, and Door A twice. Send w1 to both."],
        moral: "Only one door opens to a recorded message, so its opening tells whose door it is.",
      },
      {
        goal: "repair with a database",
        statement:
          "In an office, every door knows every fob. Leave the messages as they are, give the doors a table of " +
          "all keys in place of a key of their own, and get unlinkability proved.",
        hints: [
          "Declare table keys(key). Write let Door = with no key, and look one up in place of the test: " +
            "get keys(k) suchthat digest = h(n, k) in out(cr, open) else out(cr, shut).",
          "Doors now belong to no identity: (! Door) | ! new k: key; insert keys(k); ! Fob(k)",
        ],
        moral:
          "A replay still opens a door, but now it opens any door, which tells you nothing. Privacy is a property " +
          "of the whole system, and not of its messages alone.",
      },
    ],
  },
  {
    id: "failure-messages",
    title: "Failure messages in 3G",
    summary: "Refusing a replay can give away as much as accepting it.",
    model: PHONE,
    view: "play",
    exercises: [
      {
        goal: "link",
        statement:
          "As in 3G AKA, a phone answers each genuine challenge once, and says why it refuses any other. In Play, " +
          "show that two sessions are the same phone.",
        hints: [
          "Which phone calls a challenge stale, and what do all the others call it?",
          "Start Network A, and Phone A twice. Send w1 to both.",
        ],
        moral:
          "One recorded challenge finds its phone in any crowd, for ever. The memory that stops the replay is " +
          "what gives the phone away.",
      },
    ],
  },
  {
    id: "two-worlds",
    title: "Telling two worlds apart",
    summary: "A secret that is not a message.",
    model: DOORBELL,
    view: "play",
    exercises: [
      {
        goal: "tell apart",
        statement:
          "Everyone knows Alice's key and Carol's. The secret is which of them is Bob's friend, so the model has " +
          "two sides, and choice[…] is where they differ. In Play, see something on the left that the right " +
          "would not show you.",
        hints: [
          "You need no secret to write the first message.",
          "Start Bob, and call him in Alice's name: aenc((a1, w1), w2).",
        ],
        moral:
          "You cannot read the answer, but there is one. “Private authentication”, among the examples, sends " +
          "strangers a decoy.",
      },
    ],
  },
  ...THEORY_LESSONS,
];

/** The lesson that an assignment sets, unless it names one that this version does not have. */
export function lessonOf(assignment: Assignment): Lesson | undefined {
  if (assignment.kind === "lesson") return LESSONS.find(({ id }) => id === assignment.id);
  const { title, model, ...exercise } = assignment.task;
  return { title, model, view: exercise.goal === "repair" ? "results" : "play", exercises: [exercise] };
}

export function openingOf(assignment: Assignment, { title, model, view }: Lesson): Opening {
  return { assignment, name: title, text: model, view };
}
