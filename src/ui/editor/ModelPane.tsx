import { useEffect, useRef, useState, type ReactElement, type Ref } from "react";
import { Icon } from "../controls/Icon.tsx";
import { useSaving } from "../drafts/autosave.ts";
import { ErasureWarning } from "../drafts/BackupControls.tsx";
import { notify } from "../workspace/notices.ts";
import { afterFirstVerdict } from "../workspace/verification.ts";
import { setTextOf, textOf } from "../workspace/libraries.ts";
import { useWorkspace } from "../workspace/workspace.ts";
import { FileTabs } from "./FileTabs.tsx";
import type { Editor } from "./monaco/editor.ts";
import { Problems } from "./Problems.tsx";
import "./editor.css";

export function ModelPane(): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const plain = useRef<HTMLTextAreaElement>(null);
  const [editor, setEditor] = useState<Editor>();
  useEffect(() => {
    const unmounted = new AbortController();
    const element = host.current;
    if (!element) return;
    loadEditor(element, unmounted.signal).then(
      (Editor) => {
        if (unmounted.signal.aborted) return;
        const mounted = new Editor(element);
        if (plain.current?.matches(":focus")) mounted.focusAt(plain.current.selectionStart);
        unmounted.signal.addEventListener("abort", () => mounted.dispose());
        setEditor(mounted);
      },
      () => {
        const message = "The full editor could not be loaded. The plain one works; reload to try again.";
        notify({ topic: "editor", kind: "information", message });
      },
    );
    return () => unmounted.abort();
  }, []);

  return (
    <section className="model-pane" aria-label="Model">
      <div className="model-title">
        <DocumentName />
        {(["undo", "redo"] as const).map((command) => (
          <button
            key={command}
            className="button quiet icon-only"
            aria-label={COMMANDS[command]}
            title={COMMANDS[command]}
            disabled={!editor}
            onClick={() => editor?.run(command)}
          >
            <Icon name={command} />
          </button>
        ))}
      </div>
      <FileTabs />
      <div className="editor-area">
        <div ref={host} className="editor-host" />
        {!editor && <PlainEditor ref={plain} />}
      </div>
      <Problems />
    </section>
  );
}

const COMMANDS = { undo: "Undo the last edit", redo: "Redo the edit" };

/** Monaco is most of the site's weight. It waits for the first verdict, and on a phone until the model is shown. */
async function loadEditor(host: HTMLElement, signal: AbortSignal): Promise<typeof Editor> {
  await afterFirstVerdict();
  await new Promise<void>((resolve) => {
    const observer = new ResizeObserver(() => host.offsetWidth > 0 && resolve());
    observer.observe(host);
    signal.addEventListener("abort", () => observer.disconnect());
  });
  return (await import("./monaco/editor.ts")).Editor;
}

function DocumentName(): ReactElement {
  const name = useWorkspace((workspace) => workspace.name);
  const { draft, refused } = useSaving();
  return (
    <div className="document-name">
      <h2>{name || "Untitled"}</h2>
      <span className="muted">
        {refused ? "Not saved" : draft === undefined ? "Edits will be saved" : "Saved as a draft"}
      </span>
      {draft !== undefined && !refused && <ErasureWarning />}
    </div>
  );
}

/** Stands in for Monaco until it has loaded, so that the text can be read and edited from the first moment. */
function PlainEditor({ ref }: { readonly ref: Ref<HTMLTextAreaElement> }): ReactElement {
  const file = useWorkspace((workspace) => workspace.file);
  const text = useWorkspace((workspace) => textOf(workspace, file));
  return (
    <textarea
      ref={ref}
      className="plain-editor"
      aria-label="The model’s text"
      spellCheck={false}
      autoCapitalize="off"
      value={text}
      onChange={(event) => setTextOf(file, event.target.value)}
    />
  );
}
