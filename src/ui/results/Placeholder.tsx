import type { ReactElement, ReactNode } from "react";
import { Icon, type IconName } from "../controls/Icon.tsx";

interface PlaceholderProps {
  readonly icon?: IconName;
  readonly title: string;
  readonly children?: ReactNode;
}

/** What a view says when it has nothing to draw: why not, and what to do. */
export function Placeholder({ icon = "information", title, children }: PlaceholderProps): ReactElement {
  return (
    <div className="placeholder">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </div>
  );
}
