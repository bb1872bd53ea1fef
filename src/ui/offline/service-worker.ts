/*
 * A classic script, not a module. It stores one whole release before it takes over, and serves from that release
 * alone, so a page is never made of files from two. It takes over from an older one only when the reader agrees,
 * or once every tab is closed.
 */

/** Put in front of this script by the build. */
declare const RELEASE: { readonly version: string; readonly files: readonly string[] };

interface LifecycleEvent {
  waitUntil(work: Promise<unknown>): void;
}

interface RequestEvent extends LifecycleEvent {
  readonly request: Request;
  respondWith(response: Promise<Response>): void;
}

/** What this script uses of its global scope. TypeScript cannot load the worker's library beside the DOM's. */
interface ServiceWorkerScope {
  readonly registration: { readonly scope: string; readonly installing: unknown; readonly waiting: unknown };
  readonly clients: {
    claim(): Promise<void>;
    matchAll(options: { includeUncontrolled: boolean }): Promise<{ readonly id: string; readonly url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate" | "message", listener: (event: LifecycleEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: RequestEvent) => void): void;
}

((worker: ServiceWorkerScope): void => {
  const { scope } = worker.registration;
  // Several copies of the site may share an origin, each under its own path.
  const family = `sosie ${scope} `;
  const cacheName = family + RELEASE.version;
  const page = `${scope}index.html`;
  /** An entry of this release's cache: the tabs that were open when it took over, and so may run any older one. */
  const olderTabsKey = `${scope}older-tabs`;
  let mayHoldOldReleases = true;

  async function store(): Promise<void> {
    const requests = RELEASE.files.map(
      (file) => new Request(scope + file, { cache: file.startsWith("assets/") ? "default" : "no-cache" }),
    );
    await (await caches.open(cacheName)).addAll(requests);
  }

  async function openTabs(): Promise<string[]> {
    const tabs = await worker.clients.matchAll({ includeUncontrolled: true });
    return tabs.filter(({ url }) => url.startsWith(scope)).map(({ id }) => id);
  }

  async function takeOver(): Promise<void> {
    await (await caches.open(cacheName)).put(olderTabsKey, new Response(JSON.stringify(await openTabs())));
    await worker.clients.claim();
  }

  /** Other releases stay for as long as a tab may run one, and have yet to load one of its files. */
  async function dropOldReleases(): Promise<void> {
    const others = (await caches.keys()).filter((name) => name.startsWith(family) && name !== cacheName);
    if (others.length > 0) {
      const olderTabs = (await (await caches.match(olderTabsKey, { cacheName }))?.json()) as string[] | undefined;
      if (olderTabs === undefined || (await openTabs()).some((id) => olderTabs.includes(id))) return;
      // One of them may be a newer release.
      if (worker.registration.installing || worker.registration.waiting) return;
      await Promise.all(others.map((name) => caches.delete(name)));
    }
    mayHoldOldReleases = false;
  }

  async function serve(request: Request): Promise<Response> {
    const path = request.url.split(/[?#]/)[0];
    const file = path === scope ? page : path;
    const stored =
      (await caches.match(file, { cacheName, ignoreVary: true })) ?? (await caches.match(file, { ignoreVary: true }));
    if (!stored) return fetch(request);
    // Some hosts redirect index.html to its folder, and browsers refuse a redirected answer to a navigation.
    return stored.redirected ? new Response(stored.body, stored) : stored;
  }

  worker.addEventListener("install", (event) => event.waitUntil(store()));
  worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
  worker.addEventListener("message", (event) => event.waitUntil(worker.skipWaiting()));
  worker.addEventListener("fetch", (event) => {
    if (event.request.method !== "GET" || !event.request.url.startsWith(scope)) return;
    event.respondWith(serve(event.request));
    if (mayHoldOldReleases) event.waitUntil(dropOldReleases());
  });
})(self as unknown as ServiceWorkerScope);
