import type { Play } from "../../teaching/playing.ts";
import type { Engine } from "../../workers/client.ts";

export { emptyScript } from "../../engine/report/index.ts";

export { settled, type Play } from "../../teaching/playing.ts";

export type Start = Play["starts"][number];
export type Ruling = Awaited<ReturnType<Engine["certify"]>>;
