import type { ReactElement, ReactNode } from "react";
import type { Report, Run } from "../../engine/report/index.ts";
import { Icon } from "../controls/Icon.tsx";
import { Popover } from "../controls/Popover.tsx";
import { download, fileStem } from "../files/download.ts";
import { messageOf } from "../controls/useAnswer.ts";
import { notify } from "../workspace/notices.ts";
import { CHART_FORMATS } from "./formats.ts";
import { toMarkdown } from "./markdown.ts";

export interface ExportMenuProps {
  readonly name: string;
  readonly text: string;
  /** The report on `text`, never an older one. */
  readonly report?: Report;
  /** The run whose chart is in view. */
  readonly run?: Run;
  /** Further items. */
  readonly children?: ReactNode;
}

async function save(fileName: string, write: () => string | Promise<Blob>): Promise<void> {
  try {
    download(fileName, await write());
  } catch (failure) {
    notify({ topic: "export", kind: "problem", message: `${fileName} could not be made. ${messageOf(failure)}` });
  }
}

export function ExportMenu({ name, text, report, run, children }: ExportMenuProps): ReactElement {
  const stem = fileStem(name);
  return (
    <Popover
      label={
        <>
          Export <Icon name="down" />
        </>
      }
    >
      {(close) => (
        <div className="menu" onClick={close}>
          {CHART_FORMATS.map(({ name: format, extension, write }) => (
            <button
              key={format}
              className="menu-item"
              disabled={run === undefined}
              title={run === undefined ? "Open a chart first" : undefined}
              onClick={() => run && void save(`${stem}.${extension}`, () => write(run, name))}
            >
              Chart as {format}
            </button>
          ))}
          <hr />
          <button
            className="menu-item"
            disabled={report === undefined}
            onClick={() => report && void save(`${stem}.md`, () => toMarkdown(name, text, report))}
          >
            Report as Markdown
          </button>
          {children}
        </div>
      )}
    </Popover>
  );
}
