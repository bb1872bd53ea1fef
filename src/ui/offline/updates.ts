import { saveNow } from "../drafts/autosave.ts";
import { notify } from "../workspace/notices.ts";

/** Stores the site for use offline, and offers each later release once it is stored too. */
export async function workOffline(): Promise<void> {
  // Browsers have service workers only on HTTPS and on loopback, and may refuse them in private windows.
  const registration = await navigator.serviceWorker?.register("./sw.js").catch(() => undefined);
  if (!registration) return;

  const offerUpdate = (): void => {
    if (!registration.waiting || !navigator.serviceWorker.controller) return;
    notify({
      topic: "update",
      kind: "information",
      message: "A new version of Sosie is ready. Your drafts are kept.",
      action: { label: "Update now", run: () => update(registration) },
    });
  };
  const watchInstallation = (): void => registration.installing?.addEventListener("statechange", offerUpdate);
  registration.addEventListener("updatefound", watchInstallation);
  watchInstallation();
  offerUpdate();
}

function update({ waiting }: ServiceWorkerRegistration): void {
  saveNow();
  // Nothing is waiting if another tab has already let the new release take over.
  if (!waiting) return location.reload();
  navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
  waiting.postMessage("take over");
}
