import { verifyModel } from "../engine/index.ts";
import { createServices } from "../workers/services.ts";
import type { Judge } from "./judge.ts";

const services = createServices();
export const engine: Judge = {
  verify: (text, options) => ({ done: Promise.resolve(verifyModel(text, options)), cancel() {} }),
  play: async (...question) => services.play(...question),
  certify: services.certify,
  translate: async (text) => services.translate(text),
  honestRun: services.honestRun,
};
