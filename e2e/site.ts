import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { test as base } from "./workbench.ts";

const PATH = "/courses/security/sosie/";
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** The build on a plain static host, under a sub-path, which a test can watch, slow down, update and unplug. */
export interface Site {
  url: string;
  /** The compressed bytes sent so far, by file. */
  sent: Map<string, number>;
  /** Requests for anything that the site does not have. */
  missed: string[];
  unplugged: boolean;
  intercept: (file: string, content: Buffer) => Buffer | string | Promise<Buffer | string>;
}

export const test = base.extend<{ site: Site }>({
  serviceWorkers: "allow",
  site: async ({ workbench: _ }, use) => {
    const site: Site = { url: "", sent: new Map(), missed: [], unplugged: false, intercept: (_, content) => content };
    const server = createServer(async (request, response) => {
      if (site.unplugged) return request.destroy();
      const { pathname } = new URL(request.url!, site.url);
      const file = pathname.slice(PATH.length) || "index.html";
      const content = await readFile(join(process.env.SOSIE_DIST ?? "dist", file)).catch(() => undefined);
      if (!pathname.startsWith(PATH) || !content) {
        site.missed.push(pathname);
        return response.writeHead(404).end();
      }
      const body = gzipSync(await site.intercept(file, content));
      site.sent.set(file, body.length);
      const type = TYPES[extname(file)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type, "content-encoding": "gzip" }).end(body);
    });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    site.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${PATH}`;
    await use(site);
    server.closeAllConnections();
    server.close();
  },
});
