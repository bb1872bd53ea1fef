/** The protocols that the first lessons set, in the short form. */

export const BADGE = `Door, Badge share k

Door -> Badge: nd
Badge -> Door: {nd, nb}k
Door -> Badge: "open"
`;

export const CAR_KEY = `Fob, Car share k

Fob -> Car: {n}k
Car -> Fob: "unlocked"
`;

export const TRAVEL_CARD = `Gate, Card share k

# Nobody can make or undo a MAC without its key.
Gate -> Card: ng
Card -> Gate: mac(ng, k)
Gate -> Card: "pass"
`;

export const LETTER = `# Only Bank can read {m}pk(Bank). Only Client can make
# {m}sk(Client), its signature, and anyone can read that.

Client -> Bank: {Client, k}pk(Bank)
Bank -> Client: {statement}k

statement is secret
`;

export const PAYMENT = `Phone, Bank share k

Phone -> Bank: {"pay", order}k
Bank -> Phone: "paid"

order is secret
Bank authenticates Phone on order
`;

export const FRIEND_OR_FOE = `# Either agent may challenge the other, with one key.
Asker, Friend share k both ways

Asker -> Friend: n
Friend -> Asker: {n}k

Asker authenticates Friend on n
`;

export const HANDSHAKE = `A -> B: {na, A}pk(B)
B -> A: {na, nb}pk(A)
A -> B: {nb}pk(B)

nb is secret
B authenticates A on na, nb
A authenticates B on na, nb
`;
