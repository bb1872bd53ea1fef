import { useEffect, useState, type ReactElement } from "react";
import { openFiles } from "./open.ts";

/** Opens the files dropped anywhere on the page. */
export function DropZone(): ReactElement | null {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      // A leave with nothing entered in its place is the pointer leaving the window.
      setHovering(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") void openFiles([...event.dataTransfer.files]);
    };
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, handle, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return hovering ? <div className="drop-zone">Drop a model’s file, with any libraries, to open it</div> : null;
}
