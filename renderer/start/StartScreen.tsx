import { FolderOpen, Sparkles } from 'lucide-react';
import type { ReactElement } from 'react';
import { perform } from '../state/commands.ts';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Logo } from '../ui/Logo.tsx';
import './start.css';

export function StartScreen(): ReactElement {
  const opening = useJob('open');
  return (
    <main className="start">
      <div className="drop-zone">
        <Logo size={72} />
        <h2>Drop a dataset here</h2>
        <p className="muted">
          Embeddings as <code>.npy</code> together with their labels, or a CSV table.
          <br />
          Your files are never changed, and never leave your machine.
        </p>
        <div className="row start-actions">
          {opening ? (
            <JobProgress job={opening} />
          ) : (
            <button className="button primary" onClick={() => perform({ type: 'open' })}>
              <FolderOpen /> Open files
            </button>
          )}
        </div>
      </div>
      <div className="row sample-offer">
        <p className="muted spacer">
          No data at hand? Explore 6,000 Fashion-MNIST pictures, with 10% of their labels corrupted
          on purpose.
        </p>
        <button
          className="button"
          disabled={opening !== undefined}
          onClick={() => perform({ type: 'open-sample' })}
        >
          <Sparkles /> Try the sample
        </button>
      </div>
    </main>
  );
}
