import { StrictMode, type ReactElement } from "react";
import { createRoot } from "react-dom/client";
import "./styles/fonts.css";
import "./styles/tokens.css";
import "./styles/base.css";
import "./controls/controls.css";
import "./page/page.css";
import "./results/results.css";
import { startAutosave } from "./drafts/autosave.ts";
import { workOffline } from "./offline/updates.ts";
import { Embed } from "./page/Embed.tsx";
import { ErrorBoundary } from "./page/ErrorBoundary.tsx";
import { Workbench } from "./page/Workbench.tsx";
import { isEmbedded, readFragment } from "./sharing/address.ts";
import { startNavigation } from "./sharing/navigation.ts";
import { verifier } from "./workspace/engine.ts";
import { applyPreferences } from "./workspace/preferences.ts";
import { afterFirstVerdict } from "./workspace/verification.ts";
import { openScene } from "./workspace/workspace.ts";

function startEmbed(): ReactElement {
  const addressed = readFragment(location.hash.slice(1));
  addEventListener("hashchange", () => location.reload());
  if ("fault" in addressed) return <Embed fault={addressed.fault} />;
  openScene(addressed.scene);
  return <Embed />;
}

function startWorkbench(): ReactElement {
  startAutosave();
  startNavigation();
  if (import.meta.env.PROD) void afterFirstVerdict().then(workOffline);
  return <Workbench />;
}

// The notice is shown by public/browser-check.js, which runs first.
if (document.getElementById("too-old")?.hidden) {
  applyPreferences();
  verifier.watch();
  // By default React reports as uncaught an error that it has recovered from.
  const settings = { onRecoverableError: (error: unknown) => console.warn(error) };
  createRoot(document.getElementById("root") ?? document.body, settings).render(
    <StrictMode>
      <ErrorBoundary>{isEmbedded() ? startEmbed() : startWorkbench()}</ErrorBoundary>
    </StrictMode>,
  );
}
