import type { ReactElement } from "react";
import { Icon } from "../controls/Icon.tsx";
import { librariesOf, moveLibraryUp, removeLibrary, showFile } from "../workspace/libraries.ts";
import { useWorkspace } from "../workspace/workspace.ts";

/** The model's libraries and then the model, in the order in which they are read. */
export function FileTabs(): ReactElement | null {
  const libraries = useWorkspace(librariesOf);
  const shown = useWorkspace(({ file }) => file);
  if (libraries.length === 0) return null;
  return (
    <div className="file-tabs" role="group" aria-label="Files">
      <div className="file-list">
        {[...libraries.map(({ name }) => name), undefined].map((file) => (
          <button key={file ?? ""} aria-pressed={file === shown} onClick={() => showFile(file)}>
            {file ?? "Main file"}
          </button>
        ))}
      </div>
      {shown !== undefined && shown !== libraries[0].name && (
        <FileAction icon="back" label="Read this library earlier" run={() => moveLibraryUp(shown)} />
      )}
      {shown !== undefined && <FileAction icon="bin" label="Remove this library" run={() => removeLibrary(shown)} />}
    </div>
  );
}

function FileAction({
  icon,
  label,
  run,
}: {
  readonly icon: "back" | "bin";
  readonly label: string;
  readonly run: () => void;
}): ReactElement {
  return (
    <button className="button quiet icon-only" aria-label={label} title={label} onClick={run}>
      <Icon name={icon} />
    </button>
  );
}
