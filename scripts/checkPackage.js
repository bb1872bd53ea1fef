// Installs the package in an empty folder, from a tarball and from a git URL, and uses it as a user would.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

const ROOT = path.join(import.meta.dirname, "..");
const COMPILER = path.join(ROOT, "node_modules/typescript/bin/tsc");

const CONSUMER = `
import { replay, verify, type Report } from "sosie";

export async function check(model: string): Promise<string[]> {
  const report: Report = await verify(model, { timeout: 300 });
  const { verdict, attack } = report.properties[0];
  // @ts-expect-error The types are real, not \`any\`.
  verdict satisfies number;
  return attack?.script ? [verdict, (await replay(model, "unlinkability", attack.script)).kind] : [verdict];
}
`;

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

async function checkInstallation(specifier, folder) {
  console.log(`Installing ${specifier}`);
  mkdirSync(folder);
  writeFileSync(path.join(folder, "package.json"), '{ "private": true, "type": "module" }');
  run(folder, "npm", "install", "--no-audit", "--no-fund", specifier);
  for (const name of ["feldhofer.pi", "replay.pi"]) {
    copyFileSync(path.join(ROOT, "public/examples", name), path.join(folder, name));
  }
  const program = path.join(folder, "node_modules/.bin/sosie");
  assert.match(run(folder, program, "feldhofer.pi"), /Unlinkability: proved/);
  checkLibrary(folder);
  await checkServer(program, folder);
}

function checkLibrary(folder) {
  writeFileSync(path.join(folder, "consumer.ts"), CONSUMER);
  run(folder, process.execPath, COMPILER, "--strict", "--module", "nodenext", "--target", "es2022", "consumer.ts");
  const script = `
    import { readFileSync } from "node:fs";
    import { check } from "./consumer.js";
    for (const file of ["feldhofer.pi", "replay.pi"]) console.log(...(await check(readFileSync(file, "utf8"))));`;
  assert.equal(run(folder, process.execPath, "--input-type=module", "--eval", script), "proved\nattack attack\n");
}

async function checkServer(program, cwd) {
  const server = spawn(program, ["serve", "--port", "0"], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  try {
    const [greeting] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(greeting);
    const page = await (await fetch(address)).text();
    const [, script] = /<script type="module"[^>]* src="([^"]+)"/.exec(page);
    assert.equal((await fetch(new URL(script, address))).status, 200);
  } finally {
    server.kill();
  }
}

const scratch = mkdtempSync(path.join(tmpdir(), "sosie-package-"));
try {
  run(ROOT, "npm", "pack", "--silent", "--pack-destination", scratch);
  await checkInstallation(path.join(scratch, readdirSync(scratch)[0]), path.join(scratch, "packed"));
  const commit = run(ROOT, "git", "rev-parse", "HEAD").trim();
  await checkInstallation(`git+${pathToFileURL(ROOT).href}#${commit}`, path.join(scratch, "cloned"));
  console.log("The package works both ways.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
