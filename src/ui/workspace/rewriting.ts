import { messageOf } from "../controls/useAnswer.ts";
import { notify } from "./notices.ts";
import { setText, useWorkspace } from "./workspace.ts";

/** Lets the engine rewrite the text, unless the reader has typed meanwhile. */
export async function rewriteSource(rewrite: (text: string) => Promise<string>): Promise<void> {
  const { text, opened } = useWorkspace.getState();
  try {
    const rewritten = await rewrite(text);
    const now = useWorkspace.getState();
    if (now.text === text && now.opened === opened) setText(rewritten);
  } catch (error) {
    notify({ topic: "rewrite", kind: "problem", message: messageOf(error) });
  }
}
