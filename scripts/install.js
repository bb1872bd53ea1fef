// Installs the locked dependencies unless they are all there. It runs before they are, so it imports none.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const read = (file) => JSON.parse(readFileSync(file, "utf8"));

function isMissing([folder, { version, optional }]) {
  if (folder === "" || optional) return false;
  const manifest = `${folder}/package.json`;
  return !existsSync(manifest) || read(manifest).version !== version;
}

if (Object.entries(read("package-lock.json").packages).some(isMissing)) {
  console.log("Installing dependencies.");
  // None of them needs an install script, and ours would build everything a second time.
  const command = "npm ci --include=dev --ignore-scripts --no-audit --no-fund";
  process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
}
