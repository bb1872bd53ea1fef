import type { ReactElement } from "react";
import { propertyTitle } from "../../engine/narration/index.ts";
import { Select } from "../controls/Select.tsx";
import type { View } from "../../scenes/scene.ts";
import { showView } from "../workspace/workspace.ts";
import type { Indexed } from "./summary.ts";

interface PropertyChoiceProps {
  readonly view: View;
  readonly candidates: readonly Indexed[];
  readonly shown: Indexed;
}

export function PropertyChoice({ view, candidates, shown }: PropertyChoiceProps): ReactElement {
  return (
    <Select
      label="Property"
      choices={candidates.map(({ index, property }) => [index, propertyTitle(property)])}
      value={shown.index}
      onChange={(index) => showView(view, index)}
    />
  );
}
