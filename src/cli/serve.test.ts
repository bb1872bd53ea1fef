import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serveSite } from "./serve.ts";

const folder = mkdtempSync(path.join(tmpdir(), "sosie-serve-"));
const site = path.join(folder, "site");
let server;

beforeAll(async () => {
  mkdirSync(site);
  writeFileSync(path.join(site, "index.html"), "page");
  writeFileSync(path.join(site, "main.js"), "script");
  writeFileSync(path.join(folder, "site-notes.txt"), "outside");
  symlinkSync(path.join(folder, "site-notes.txt"), path.join(site, "link.txt"));
  server = await serveSite(site, [0]);
});

afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

/** Unlike `fetch`, this sends the path as it is written. */
async function get(target, method = "GET") {
  const sent = request({ host: "127.0.0.1", port: server.address().port, path: target, method, agent: false }).end();
  const [response] = await once(sent, "response");
  return { status: response.statusCode, type: response.headers["content-type"], body: await text(response) };
}

test("serves the site on loopback, with media types", async () => {
  expect(server.address().address).toBe("127.0.0.1");
  expect(await get("/?from=slide")).toEqual({ status: 200, type: "text/html; charset=utf-8", body: "page" });
  expect((await get("/main.js")).type).toMatch("text/javascript");
});

test.each(["/../site-notes.txt", "/%2e%2e/site-notes.txt", "/..%2fsite-notes.txt", "/link.txt", "/%00", "/%", "/none"])(
  "%s is not found",
  async (target) => expect(await get(target)).toMatchObject({ status: 404, body: "Not found\n" }),
);

test("only reads", async () => {
  expect((await get("/", "PUT")).status).toBe(405);
});

test("takes the next port when one is in use, or says that it is", async () => {
  const { port } = server.address();
  await expect(serveSite(site, [port])).rejects.toThrow(`Port ${port} is in use`);
  const second = await serveSite(site, [port, 0]);
  expect(second.address().port).not.toBe(port);
  second.close();
});

test("says when the site has not been built", async () => {
  await expect(serveSite(path.join(folder, "none"), [0])).rejects.toThrow("npm run build");
});
