import { useCallback, useId, useRef, useState, type KeyboardEvent, type ReactElement } from "react";
import { flushSync } from "react-dom";
import type { Engine } from "../../workers/client.ts";
import type { Folding } from "../chart/folding.ts";
import { suggest, type Suggestion } from "./completion.ts";
import type { Play } from "./script.ts";
import { useAnswer } from "../controls/useAnswer.ts";

interface MessageBuilderProps {
  readonly receiver: string;
  readonly play: Play;
  readonly folding: Folding;
  readonly preview: (recipe: string) => ReturnType<Engine["previewRecipe"]>;
  readonly onSend: (recipe: string) => void;
  readonly onCancel: () => void;
}

/** A field for a recipe, with completion and the message that it would give. */
export function MessageBuilder(props: MessageBuilderProps): ReactElement {
  const { receiver, play, folding, preview, onSend, onCancel } = props;
  const id = useId();
  const field = useRef<HTMLInputElement>(null);
  const [{ text, caret }, setDraft] = useState({ text: "", caret: 0 });
  const [active, setActive] = useState<number>();
  const recipe = text.trim();
  const { value: result, error } = useAnswer(useCallback(() => preview(recipe), [preview, recipe]));
  const suggestions = suggest(play, text, caret);

  const edit = ({ value, selectionStart }: HTMLInputElement): void => {
    if (value === text && selectionStart === caret) return;
    setDraft({ text: value, caret: selectionStart ?? value.length });
    setActive(undefined);
  };
  const take = (suggestion: Suggestion): void => {
    flushSync(() => setDraft(suggestion));
    setActive(undefined);
    field.current?.focus();
    field.current?.setSelectionRange(suggestion.caret, suggestion.caret);
  };
  // The preview on show may be that of the text before the last key.
  const send = (): void => {
    preview(recipe).then((checked) => "message" in checked && onSend(recipe), onCancel);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const count = suggestions.length;
    if (event.key === "ArrowDown" && count > 0) setActive(((active ?? -1) + 1) % count);
    else if (event.key === "ArrowUp" && count > 0) setActive(((active ?? 0) + count - 1) % count);
    else if (event.key === "Enter" && active !== undefined) take(suggestions[active]);
    else if (event.key === "Enter") send();
    else if (event.key === "Escape") onCancel();
    else return;
    event.preventDefault();
  };

  return (
    <div className="builder">
      <div className="row">
        <label htmlFor={id}>Message for {receiver}</label>
        <input
          ref={field}
          id={id}
          className="field"
          role="combobox"
          aria-autocomplete="list"
          aria-expanded={suggestions.length > 0}
          aria-controls={`${id}-list`}
          aria-activedescendant={active === undefined ? undefined : `${id}-${active}`}
          aria-describedby={`${id}-preview`}
          autoFocus
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          value={text}
          onChange={(event) => edit(event.currentTarget)}
          onSelect={(event) => edit(event.currentTarget)}
          onKeyDown={onKeyDown}
        />
        <button className="button primary" disabled={recipe === ""} onClick={send}>
          Send
        </button>
        <button className="button" onClick={onCancel}>
          Cancel
        </button>
      </div>
      <p id={`${id}-preview`} role="status">
        {recipe === "" || (result === undefined && error === undefined) ? (
          <span className="muted">Combine what you know with public functions. (a, b) makes a pair.</span>
        ) : result && "message" in result ? (
          <>
            <span className="muted">This gives</span> <code>{result.message}</code>
          </>
        ) : (
          <span className="fault">{result?.error ?? error}</span>
        )}
      </p>
      <ul id={`${id}-list`} className="plain-list suggestions" role="listbox" aria-label="What you can use">
        {suggestions.map((suggestion, index) => (
          <li
            key={suggestion.label}
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === active}
            onClick={() => take(suggestion)}
          >
            <code>
              {suggestion.label}
              {suggestion.message && <span className="muted"> = {folding.fold(suggestion.message)}</span>}
            </code>
          </li>
        ))}
      </ul>
    </div>
  );
}
