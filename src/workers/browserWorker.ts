import { expose } from "comlink";
import { SaturationMemory } from "../engine/verify/index.ts";
import { createEndpoint } from "./endpoint.ts";
import { createServices } from "./services.ts";

expose({ ...createEndpoint(undefined, new SaturationMemory()), ...createServices() });
