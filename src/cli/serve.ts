import { once } from "node:events";
import { readFile, realpath } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import path from "node:path";
import { UsageError } from "./arguments.ts";

const HOST = "127.0.0.1";

const TEXT = "text/plain; charset=utf-8";
const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".ttf": "font/ttf",
  ".woff2": "font/woff2",
  ".md": TEXT,
  ".AnB": TEXT,
  ".pi": TEXT,
  ".pv": TEXT,
};

/** Serves the files under `site` on loopback. It takes the first of the ports that is free; 0 means any. */
export async function serveSite(site: string, ports: readonly number[]): Promise<Server> {
  const root = await realpath(site).catch(() => {
    throw new UsageError('The workbench has not been built. Run "npm run build".');
  });
  const server = createServer((request, response) => void respond(root, request, response));
  for (const port of ports) {
    try {
      await once(server.listen(port, HOST), "listening");
      return server;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== "EADDRINUSE") throw new UsageError(`Cannot serve on port ${port}: ${message}`);
    }
  }
  throw new UsageError(`Port ${ports[0]} is in use. Choose another with --port.`);
}

async function respond(root: string, { method, url = "/" }: IncomingMessage, response: ServerResponse): Promise<void> {
  const send = (status: number, type: string, body: string | Buffer): void => {
    response.writeHead(status, {
      "Content-Type": type,
      "Content-Length": Buffer.byteLength(body),
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
      Allow: "GET, HEAD",
    });
    response.end(body);
  };
  if (method !== "GET" && method !== "HEAD") return send(405, TEXT, "Method not allowed\n");
  const found = await readWithin(root, url).catch(() => undefined);
  if (found === undefined) return send(404, TEXT, "Not found\n");
  send(200, MEDIA_TYPES[path.extname(found.file)] ?? "application/octet-stream", found.body);
}

/** The path is judged after `..`, escapes and links have been resolved. */
async function readWithin(root: string, url: string): Promise<{ file: string; body: Buffer } | undefined> {
  const name = decodeURIComponent(url.split("?")[0]);
  const file = await realpath(path.join(root, name.endsWith("/") ? `${name}index.html` : name));
  return file.startsWith(root + path.sep) ? { file, body: await readFile(file) } : undefined;
}
