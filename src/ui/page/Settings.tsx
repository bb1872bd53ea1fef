import type { ReactElement } from "react";
import { DEFAULT_TIMEOUT_SECONDS } from "../../workers/coordinator.ts";
import { Icon } from "../controls/Icon.tsx";
import { Popover } from "../controls/Popover.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { Select } from "../controls/Select.tsx";
import { Switch } from "../controls/Switch.tsx";
import { AttackerSwitch } from "../results/AttackerChoice.tsx";
import { setPreferences, usePreferences } from "../workspace/preferences.ts";
import { LONGEST_TIME_LIMIT } from "../../scenes/scene.ts";
import { setOptions, useWorkspace } from "../workspace/workspace.ts";

const THEMES = [
  ["system", "Auto"],
  ["light", "Light"],
  ["dark", "Dark"],
] as const;

const READINGS = [
  [undefined, "Automatic"],
  ["privacy", "Privacy of its identities"],
  ["queries", "Queries only"],
] as const;

const TIME_LIMITS = [1, 5, 15, 60, 300, LONGEST_TIME_LIMIT];

export function Settings(): ReactElement {
  return (
    <Popover className="button quiet icon-only" name="Settings" label={<Icon name="sliders" />}>
      {() => <SettingsPanel />}
    </Popover>
  );
}

function SettingsPanel(): ReactElement {
  const { theme, projector } = usePreferences();
  const { timeout = DEFAULT_TIMEOUT_SECONDS, as } = useWorkspace(({ options }) => options);
  const limits = [...new Set([...TIME_LIMITS, timeout])].sort((left, right) => left - right);
  return (
    <div className="settings">
      <h2 className="eyebrow">Display</h2>
      <div className="row spread">
        <span>Theme</span>
        <Segmented label="Theme" choices={THEMES} value={theme} onChange={(theme) => setPreferences({ theme })} />
      </div>
      <Switch on={projector} onChange={(projector) => setPreferences({ projector })}>
        Projector size
      </Switch>
      <hr />
      <h2 className="eyebrow">This model</h2>
      <Select
        label="Time limit"
        choices={limits.map((seconds) => [seconds, seconds % 60 === 0 ? `${seconds / 60} min` : `${seconds} s`])}
        value={timeout}
        onChange={(timeout) => setOptions({ timeout })}
      />
      <Select label="Kind of model" choices={READINGS} value={as} onChange={(as) => setOptions({ as })} />
      <AttackerSwitch />
    </div>
  );
}
