import type { ReactElement } from "react";

/** Outlines on a grid of 16 by 16. */
const PATHS = {
  tick: "M3 8.5l3.2 3.2L13 4.5",
  cross: "M4 4l8 8M12 4l-8 8",
  question: "M5.3 5.6a2.7 2.7 0 1 1 4.2 2.3C8.5 8.5 8 9 8 10M8 12.9v.1",
  ring: "M8 4.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7z",
  spinner: "M8 2.5A5.5 5.5 0 1 1 2.5 8",
  warning: "M8 2.2l6.3 11.3H1.7zM8 6.6v3M8 11.6v.1",
  information: "M8 1.8a6.2 6.2 0 1 0 0 12.4A6.2 6.2 0 0 0 8 1.8zM8 7.5V11M8 5.1v.1",
  down: "M4.5 6.5L8 10l3.5-3.5",
  right: "M3 8h10M9 4l4 4-4 4",
  link: "M6.6 9.4l2.8-2.8M7.3 4.4l1-1a3 3 0 0 1 4.3 4.3l-1 1M8.7 11.6l-1 1a3 3 0 0 1-4.3-4.3l1-1",
  download: "M8 2.5v8M4.8 7.5L8 10.7l3.2-3.2M3 13.5h10",
  sliders: "M2 4.5h6M12 4.5h2M2 11.5h2M8 11.5h6M10 2.5a2 2 0 1 0 0 4 2 2 0 0 0 0-4zM6 9.5a2 2 0 1 0 0 4 2 2 0 0 0 0-4z",
  stop: "M4 4h8v8H4z",
  again: "M13 8a5 5 0 1 1-1.6-3.7M12 1.8v3H9",
  undo: "M5.5 3L2.5 6l3 3M2.5 6h7a3.5 3.5 0 0 1 0 7H7",
  redo: "M10.5 3l3 3-3 3M13.5 6h-7a3.5 3.5 0 0 0 0 7H9",
  pencil: "M2.5 13.5l.7-3.2 7.6-7.6 2.5 2.5-7.6 7.6z",
  bin: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9",
  first: "M3.5 3.5v9M12 3.5L7.5 8l4.5 4.5",
  back: "M10 3.5L5.5 8l4.5 4.5",
  forward: "M6 3.5L10.5 8 6 12.5",
  last: "M12.5 3.5v9M4 3.5L8.5 8 4 12.5",
  play: "M4.5 2.8v10.4L13 8z",
  pause: "M5.5 3.5v9M10.5 3.5v9",
  columns: "M2.5 3h11v10h-11zM8 3v10",
  list: "M6 4h7.5M6 8h7.5M6 12h7.5M2.7 4h.1M2.7 8h.1M2.7 12h.1",
  plus: "M8 3v10M3 8h10",
  branch: "M4.5 2.5v11M4.5 11c0-4.5 7-2 7-7.5M9 5.5l2.5-2.5L14 5.5",
} as const;

export type IconName = keyof typeof PATHS;

/** Decoration only: the words beside an icon, or its button's name, carry the meaning. */
export function Icon({ name }: { readonly name: IconName }): ReactElement {
  return (
    <svg className={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
