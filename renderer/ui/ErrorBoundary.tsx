import { Component, type ReactNode } from 'react';
import { reportOf } from '../../protocol/errors.ts';
import { Notice } from './Notice.tsx';

interface State {
  fault: string | null;
}

/** Keeps a fault in drawing one panel from blanking the window. */
export class ErrorBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = { fault: null };

  static getDerivedStateFromError(error: unknown): State {
    return { fault: reportOf(error).message };
  }

  override render(): ReactNode {
    const { fault } = this.state;
    if (fault === null) return this.props.children;
    return (
      <div className="panel-fault">
        <Notice error>This panel cannot be shown, because of a fault in Winnow: {fault}</Notice>
        <button className="button" onClick={() => this.setState({ fault: null })}>
          Try again
        </button>
      </div>
    );
  }
}
