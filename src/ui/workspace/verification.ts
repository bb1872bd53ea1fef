import type { Report } from "../../engine/report/index.ts";
import type { Engine, Verification } from "../../workers/client.ts";
import { viewsFor } from "./views.ts";
import { useWorkspace } from "./workspace.ts";

/** A model that verifies at once is verified between keystrokes; a slow one waits for a pause. */
const QUICK_MODEL_MS = 250;
const SHORT_PAUSE_MS = 30;
const LONG_PAUSE_MS = 250;
/** Until this long after an edit, errors and partial results wait: a word half typed must not make the page flicker. */
const SETTLE_MS = 400;

/** Keeps the workspace's report in step with its text and options. */
export class Verifier {
  private current?: Verification;
  private pause?: ReturnType<typeof setTimeout>;
  private settling?: ReturnType<typeof setTimeout>;
  private held?: Report;
  private slow = false;

  constructor(private readonly engine: Pick<Engine, "verify">) {}

  /** Follows the workspace until the returned function is called. */
  watch(): () => void {
    return useWorkspace.subscribe((now, before) => {
      const isEdit = now.text !== before.text || now.options.libraries !== before.options.libraries;
      if (now.opened !== before.opened || (now.options !== before.options && !isEdit)) this.verify();
      else if (isEdit) this.verifyAfterPause();
    });
  }

  verify(): void {
    this.abandon();
    this.start();
  }

  /** The engine answers with a last report, in which what was undecided is inconclusive. */
  stop(): void {
    this.current?.cancel();
  }

  private verifyAfterPause(): void {
    this.abandon();
    this.pause = setTimeout(() => this.start(), this.slow ? LONG_PAUSE_MS : SHORT_PAUSE_MS);
    this.settling = setTimeout(() => {
      this.settling = undefined;
      if (this.held) this.receive(this.held);
    }, SETTLE_MS);
  }

  private start(): void {
    const { text, options } = useWorkspace.getState();
    const deliver = (report: Report): void => {
      if (this.current === verification) this.receive(report);
    };
    const verification = this.engine.verify(text, options, deliver);
    this.current = verification;
    useWorkspace.setState({ running: true });
    void verification.done.then(deliver);
  }

  private receive(report: Report): void {
    const hasVerdicts = report.finished && report.properties.length > 0;
    if (hasVerdicts || report.milliseconds > QUICK_MODEL_MS) this.slow = report.milliseconds > QUICK_MODEL_MS;
    this.held = this.settling !== undefined && !hasVerdicts ? report : undefined;
    if (this.held) return;
    const { text, options, stale, verified, views: before } = useWorkspace.getState();
    const about = stale ? { text, options } : verified;
    const views = viewsFor(report, before, options.idealisation !== undefined, about.text);
    useWorkspace.setState({ report, views, verified: about, stale: false, running: !report.finished });
  }

  private abandon(): void {
    clearTimeout(this.pause);
    clearTimeout(this.settling);
    const { current } = this;
    this.current = this.settling = this.held = undefined;
    current?.cancel();
  }
}

/** How long, once the engine is at work, downloads that can wait give way to a slow verification. */
const HEAD_START_MS = 1500;

/** Resolves once the first results are on the screen, so that large downloads do not hold them up. */
export async function afterFirstVerdict(): Promise<void> {
  await reportArrives(() => true);
  await Promise.race([
    reportArrives(({ finished, properties }) => finished || properties.some(({ attack }) => attack)),
    new Promise((resolve) => setTimeout(resolve, HEAD_START_MS)),
  ]);
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

function reportArrives(isAwaited: (report: Report) => boolean): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      const { report } = useWorkspace.getState();
      if (!report || !isAwaited(report)) return;
      stopWatching();
      resolve();
    };
    const stopWatching = useWorkspace.subscribe(check);
    check();
  });
}
