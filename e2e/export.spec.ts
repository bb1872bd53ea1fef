import type { Page } from "@playwright/test";
import { readFile } from "node:fs/promises";
import { Attacker } from "./attacker.ts";
import { exampleText, expect, test } from "./workbench.ts";

const MARKUP = "</title><script>alert(1)</script> \\input{x} ```";

async function exported(page: Page, item: string) {
  const attacker = new Attacker(page);
  await attacker.press("Export");
  const [download] = await Promise.all([page.waitForEvent("download"), attacker.press(item)]);
  return { name: download.suggestedFilename(), content: await readFile(await download.path()) };
}

test("a chart and a report are exported well formed, with markup as text", async ({ workbench, page }) => {
  const text = `(* ${MARKUP} *)\n${exampleText("bac-french.pi")}`;
  await workbench.open({ name: MARKUP, text, view: "attack" });

  const svg = await exported(page, "Chart as SVG");
  expect(svg.name).toMatch(/^[\w-]+\.svg$/);
  const parsed = await page.evaluate((source) => {
    const { documentElement: root } = new DOMParser().parseFromString(source, "image/svg+xml");
    return {
      faults: root.querySelectorAll("parsererror, script").length,
      title: root.querySelector("title")?.textContent,
      texts: [...root.querySelectorAll("text")].map(({ textContent }) => textContent),
      width: Number(root.getAttribute("width")),
    };
  }, svg.content.toString());
  expect(parsed).toMatchObject({ faults: 0, title: MARKUP, texts: expect.arrayContaining(["Attacker", "run 2"]) });

  const png = (await exported(page, "Chart as PNG")).content;
  expect(png.subarray(1, 4).toString()).toBe("PNG");
  expect(png.readUInt32BE(16)).toBe(2 * parsed.width);
  const colours = await page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
      context.drawImage(image, 0, 0);
      return new Set(new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer)).size;
    },
    [...png],
  );
  expect(colours).toBeGreaterThan(10);

  const latex = (await exported(page, "Chart as LaTeX")).content.toString();
  expect(latex).toMatch(/^\\documentclass[^]*\\begin\{tikzpicture\}[^]*nonceError[^]*\\end\{document\}\n$/);
  expect(latex.split("{").length).toBe(latex.split("}").length);
  expect(latex).not.toContain("\\input");

  const markdown = (await exported(page, "Report as Markdown")).content.toString();
  const [prose, model] = markdown.split("````proverif\n");
  expect(prose).toContain("## Unlinkability: attack");
  expect(prose).not.toContain("<script>");
  expect(model).toBe(`${text}\`\`\`\`\n`);
});

test("a run played by hand is exported", async ({ workbench, page }) => {
  const attacker = new Attacker(page);
  await workbench.open({ view: "play" });
  await attacker.start("Reader A");
  await expect(attacker.steps).toHaveCount(1);
  expect((await exported(page, "Chart as SVG")).content.toString()).toContain("w1: nr");
});
