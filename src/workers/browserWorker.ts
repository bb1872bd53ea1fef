import { expose } from "comlink";
import { createEndpoint } from "./endpoint.ts";
import { createServices } from "./services.ts";

expose({ ...createEndpoint(), ...createServices() });
