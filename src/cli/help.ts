import { DEFAULT_TIMEOUT_SECONDS } from "../workers/coordinator.ts";

export const DEFAULT_PORT = 5051;

export const HELP = `Sosie proves that a security protocol is unlinkable and anonymous, or shows an attack.
It also answers secrecy, authentication and equivalence queries. A model is written as
"A -> B: message" lines, in OFMC's AnB, or in ProVerif's language.

Usage:
  sosie [verify] FILE... [OPTION...]   verify each model (- is standard input)
  sosie run FILE                       show the honest run
  sosie play FILE [SCRIPT]             be the attacker, with commands from standard input
  sosie replay FILE SCRIPT             play a script, and say whether it is an attack
  sosie export FILE [--out FOLDER]     write the two conditions as files for ProVerif
  sosie translate FILE                 print Alice-and-Bob notation in the pi calculus
  sosie mark TASK ANSWERS...           mark links, files or lists of them against a task
  sosie serve [--port PORT]            serve the workbench on 127.0.0.1 (port ${DEFAULT_PORT})

Options of verify:
  --json                  print one JSON object instead of text
  --less-verbose          print the verdicts only
  --timeout SECONDS       time limit for each file (default ${DEFAULT_TIMEOUT_SECONDS})
  --as privacy|queries    check the privacy of its identities, or the queries only
  --attacker channels|sessions
                          with sessions, he also sees which session makes each move
  --threads N             use at most N threads; the report is the same

Options of verify and export:
  -lib FILE, --lib FILE   read this library (.pvl) first; may be repeated
  --sequential initiator|responder|both
                          that role's sessions run one after another
  --ideal-automatic       ignore the idealisations written in the file
  --ideal-semantic        idealise the other outputs by the semantic heuristic
  --ideal-syntaxic        idealise the other outputs by the syntactic heuristic
  --only-fo, --only-wa    frame opacity alone, or well-authentication alone

run, play and replay take --timeout, --as, --attacker, -lib and --sequential; run and
replay take --json. UKano's other flags are accepted, and have no effect.

Options of translate:
  --roles                 print what each role sends and checks instead
  --as privacy|queries    which model, if the text has goals of both kinds
  --for-proverif          as ProVerif 2.05 can read it

Options of mark:
  --csv FILE              also save the marks as CSV (- prints only that)
  --json, --timeout       as for verify; the default is 10 s for each answer

Exit status:
  0  everything is proved          2  the input or the command line is wrong
  1  there is an attack            3  no attack, and something is inconclusive
`;
