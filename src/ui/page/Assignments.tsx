import type { ReactElement } from "react";
import { BackupControls } from "../drafts/BackupControls.tsx";
import { LessonList, LessonPanel, MarkingForm } from "../lessons/index.ts";
import type { Assignment, Opening, Task } from "../../scenes/task.ts";
import { emptyScript } from "../play/script.ts";
import { encodeLink } from "../../scenes/link.ts";
import { openDocument } from "../sharing/navigation.ts";
import { linkTo } from "../sharing/share.ts";
import { engine } from "../workspace/engine.ts";
import { newScene } from "../../scenes/scene.ts";
import { closeAssignment, useWorkspace } from "../workspace/workspace.ts";

function openAssignment({ assignment, name, text, view }: Opening): void {
  const scene = { ...newScene(name, text), assignment, view };
  // With its link in the address, a lesson survives a reload before there is a draft of it.
  openDocument(scene, "original", encodeLink(scene));
}

async function linkToTask(task: Task): Promise<string> {
  const view = task.goal === "repair" ? "results" : "play";
  return linkTo({ ...newScene(task.title, task.model), assignment: { kind: "task", task }, view });
}

export function Marking(): ReactElement {
  return <MarkingForm engine={engine} />;
}

export function Lessons({
  onOpened,
  onMark,
}: {
  readonly onOpened: () => void;
  readonly onMark: () => void;
}): ReactElement {
  const text = useWorkspace((workspace) => workspace.text);
  const open = (opening: Opening): void => {
    openAssignment(opening);
    onOpened();
  };
  return (
    <div className="stack">
      <LessonList engine={engine} text={text} onOpen={open} onMark={onMark} onShare={linkToTask} />
      <BackupControls />
    </div>
  );
}

export function OpenAssignment({ assignment }: { readonly assignment: Assignment }): ReactElement {
  const text = useWorkspace((workspace) => workspace.text);
  const script = useWorkspace((workspace) => workspace.script ?? emptyScript);
  return (
    <LessonPanel
      assignment={assignment}
      engine={engine}
      text={text}
      script={script}
      onOpen={openAssignment}
      onClose={closeAssignment}
    />
  );
}
