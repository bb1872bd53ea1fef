import { Component, type ReactNode } from "react";
import { downloadModel } from "../files/download.ts";
import { Placeholder } from "../results/Placeholder.tsx";
import { messageOf } from "../controls/useAnswer.ts";
import { currentScene } from "../workspace/workspace.ts";

interface BoundaryProps {
  /** When this changes, what failed is tried again. */
  readonly retryOn?: unknown;
  readonly children: ReactNode;
}

interface BoundaryState {
  readonly fault?: string;
}

/** Keeps a fault in one part of the page from taking the rest, or the reader's text, with it. */
export class ErrorBoundary extends Component<BoundaryProps, BoundaryState> {
  override state: BoundaryState = {};

  static getDerivedStateFromError(error: unknown): BoundaryState {
    return { fault: messageOf(error) };
  }

  override componentDidUpdate({ retryOn }: BoundaryProps, before: BoundaryState): void {
    if (before.fault !== undefined && retryOn !== this.props.retryOn) this.setState({ fault: undefined });
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <Placeholder icon="warning" title="This part of the page could not be drawn">
        <p role="alert">Your model is safe. The fault was: {this.state.fault}</p>
        <div className="row">
          <button className="button" onClick={() => downloadModel(currentScene())}>
            Download the model
          </button>
          <button className="button" onClick={() => location.reload()}>
            Reload
          </button>
        </div>
      </Placeholder>
    );
  }
}
