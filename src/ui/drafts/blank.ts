/** What a new model starts from: the smallest protocol that already runs. */
export const BLANK_MODEL = `# A new protocol. Put your own messages in place of
# these, or paste a model in AnB or ProVerif's language.

Tag, Reader share k

Reader -> Tag: challenge
Tag -> Reader: nonce, mac(challenge, nonce, k)
Reader -> Tag: "ok"
`;
