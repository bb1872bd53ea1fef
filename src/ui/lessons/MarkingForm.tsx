import { memo, useEffect, useRef, useState, type ReactElement } from "react";
import { checkCount, decodeList, isLink, readList } from "../../teaching/answers.ts";
import type { Judge } from "../../teaching/judge.ts";
import { markAnswers, readPaper, type Answer, type Mark } from "../../teaching/marking.ts";
import { csvOf, tallyOf } from "../../teaching/table.ts";
import { Icon } from "../controls/Icon.tsx";
import { messageOf } from "../controls/useAnswer.ts";
import { download, fileStem } from "../files/download.ts";
import { MOST_BYTES_READ, chooseFiles } from "../files/open.ts";
import { pageAddress } from "../sharing/address.ts";
import { useMarking } from "./markingDesk.ts";

const TONES: Readonly<Record<Mark["result"], string>> = {
  solved: "proved",
  "not solved": "attack",
  unreadable: "inconclusive",
};

/** The list's answers, then the files that it does not name. */
function answersOf(list: string, files: readonly File[]): Answer[] {
  const read = async (file: File | undefined, source: string): Promise<Uint8Array> => {
    if (file === undefined) throw new Error(`${source} is not among the files that you added.`);
    return new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer());
  };
  const stem = (source: string): string => source.replace(/^.*[\\/]|\.\w+$/g, "");
  const unnamed = new Set(files);
  const listed = readList(list).map(({ name, answer: source }): Answer => {
    const file = isLink(source) ? undefined : files.find((one) => one.name === source.replace(/^.*[\\/]/, ""));
    if (file !== undefined) unnamed.delete(file);
    return { name: name || (isLink(source) ? "" : stem(source)), source, read: () => read(file, source) };
  });
  const answers = [
    ...listed,
    ...[...unnamed].map((file) => ({ name: stem(file.name), source: file.name, read: () => read(file, file.name) })),
  ];
  if (answers.length === 0) throw new Error("Paste the answers, or add their files.");
  checkCount(answers.length);
  return answers;
}

export function MarkingForm({ engine }: { readonly engine: Judge }): ReactElement {
  const { task, list, files, title, marks, total } = useMarking();
  const [fault, setFault] = useState("");
  const [isRunning, setRunning] = useState(false);
  const latest = useRef<object | undefined>(undefined);
  useEffect(() => () => void (latest.current = undefined), []);

  const mark = async (): Promise<void> => {
    const [paper, answers, run] = [readPaper(task), answersOf(list, files), {}];
    latest.current = run;
    useMarking.setState({ title: paper.lesson.title, marks: [], total: answers.length });
    setRunning(true);
    for await (const next of markAnswers(engine, paper, answers)) {
      if (latest.current !== run) return;
      useMarking.setState((desk) => ({ marks: [...desk.marks, next] }));
    }
    setRunning(false);
  };
  const stop = (): void => {
    latest.current = undefined;
    setRunning(false);
  };
  const add = async (chosen: readonly File[]): Promise<void> => {
    for (const file of chosen) {
      if (!/\.[ct]sv$/i.test(file.name)) {
        useMarking.setState((desk) => ({ files: [...desk.files.filter(({ name }) => name !== file.name), file] }));
        continue;
      }
      const text = decodeList(new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer()));
      useMarking.setState((desk) => ({ list: [desk.list.trimEnd(), text].filter(Boolean).join("\n") }));
    }
  };

  return (
    <div className="stack">
      <form
        className="stack marking"
        onSubmit={(event) => {
          event.preventDefault();
          setFault("");
          mark().catch((failure: unknown) => {
            setFault(messageOf(failure));
            stop();
          });
        }}
      >
        <p className="muted">
          Each answer is judged against your own task, whatever its link says. Nothing leaves this computer.
        </p>
        <label>
          Your link to the task
          <input
            className="field"
            required
            value={task}
            onChange={({ target }) => useMarking.setState({ task: target.value })}
          />
        </label>
        <label>
          Answers: one link a line, or cells from a spreadsheet, with or without names
          <textarea
            className="field answers"
            rows={5}
            wrap="off"
            spellCheck={false}
            value={list}
            onChange={({ target }) => useMarking.setState({ list: target.value })}
          />
        </label>
        <div className="row">
          <button className="button primary" disabled={isRunning}>
            Mark
          </button>
          {isRunning && (
            <button type="button" className="button" onClick={stop}>
              Stop
            </button>
          )}
          <button
            type="button"
            className="button"
            onClick={() =>
              chooseFiles((chosen) => add(chosen).catch((failure: unknown) => setFault(messageOf(failure))))
            }
          >
            Add files or a CSV list
          </button>
          {files.length > 0 && (
            <button type="button" className="button quiet" onClick={() => useMarking.setState({ files: [] })}>
              Remove {files.length === 1 ? "the file" : `the ${files.length} files`}
            </button>
          )}
        </div>
        {fault && (
          <p className="callout attack" role="alert">
            {fault}
          </p>
        )}
      </form>
      {total > 0 && (
        <>
          <div className="row spread">
            <div className="row">
              {isRunning && <progress aria-label="Answers marked" value={marks.length} max={total} />}
              <span role="status">
                {marks.length} of {total} marked: {tallyOf(marks)}.
              </span>
            </div>
            <button
              className="button"
              disabled={isRunning}
              onClick={() => download(`${fileStem(title)}-marks.csv`, csvOf(marks, pageAddress()))}
            >
              <Icon name="download" /> Save as CSV
            </button>
          </div>
          <table className="marks" aria-label="Marks">
            <thead>
              <tr>
                {["No.", "Name", "Result", "Reason", "Answer"].map((heading) => (
                  <th key={heading} scope="col">
                    {heading}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {marks.map((one, index) => (
                <Row key={index} mark={one} number={index + 1} />
              ))}
            </tbody>
          </table>
        </>
      )}
    </div>
  );
}

const Row = memo(function Row({ mark, number }: { mark: Mark; number: number }): ReactElement {
  const { name, result, reason, fragment } = mark;
  return (
    <tr>
      <td className="muted">{number}</td>
      <th scope="row">
        <bdi>{name || "No name"}</bdi>
      </th>
      <td>
        <span className={`badge ${TONES[result]}`}>{result}</span>
      </td>
      <td>{reason}</td>
      <td>
        {fragment !== undefined && (
          <a href={pageAddress(fragment)} target="_blank" rel="noopener" aria-label={`Open answer ${number}`}>
            Open
          </a>
        )}
      </td>
    </tr>
  );
});
