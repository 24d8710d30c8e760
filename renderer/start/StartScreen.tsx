import { Files, FolderOpen, Sparkles } from 'lucide-react';
import type { ReactElement } from 'react';
import { RecentProjects } from '../project/RecentProjects.tsx';
import { chooseData, perform } from '../state/commands/commands.ts';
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
          Vectors, tables, text, chat records or a folder of pictures, alone or together.
          <br />
          Your files are never changed, and never leave your machine.
        </p>
        <div className="row start-actions">
          {opening ? (
            <JobProgress job={opening} />
          ) : (
            <>
              <button className="button primary" onClick={() => chooseData('files')}>
                <Files /> Open files
              </button>
              <button className="button" onClick={() => chooseData('folder')}>
                <FolderOpen /> Open a folder
              </button>
            </>
          )}
        </div>
        <p className="muted small">
          NumPy, PyTorch, safetensors, HDF5, MATLAB, CSV, Parquet, Arrow, JSON, Excel, ARFF, libsvm,
          IDX, fastText, word2vec, zip
        </p>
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
      <RecentProjects />
    </main>
  );
}
