import { useEffect, useState, type ReactElement } from 'react';
import { describeResult } from '../../protocol/compression-standings.ts';
import type { Compression } from '../../protocol/compression.ts';
import { MeasureScreen } from '../measure/MeasureScreen.tsx';
import { ViewBar } from '../measure/ViewBar.tsx';
import {
  prepareCompression,
  requestOf,
  runCompression,
  useCompression,
} from '../state/compression.ts';
import { useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { CompressSettings } from './CompressSettings.tsx';
import { Curve } from './Curve.tsx';
import { Layers } from './Layers.tsx';

const VIEWS = ['Results', 'Layers'] as const;

const INVITATION = {
  question: 'How many weights does the network need?',
  approach:
    'Winnow makes a network of Linear and ReLU layers sparse, without retraining, and measures what that costs on held-out rows.',
  action: 'Find out',
};

function Results({ compression }: { compression: Compression }): ReactElement {
  const [view, setView] = useState<(typeof VIEWS)[number]>('Results');
  return (
    <>
      <ViewBar views={VIEWS} value={view} onChange={setView} />
      <div className="stack results">
        <section className="row headline" aria-label="Result">
          <strong className="clipped spacer">{describeResult(compression)}</strong>
          {compression.result.pruner !== 'magnitude' && (
            <span className="muted">The first seed’s draw, as exported</span>
          )}
        </section>
        <Warnings warnings={compression.warnings} />
        {view === 'Results' ? (
          <Curve compression={compression} />
        ) : (
          <Layers compression={compression} />
        )}
      </div>
    </>
  );
}

export function CompressScreen(): ReactElement {
  const [state, job] = [useCompression(), useJob('compress')];
  const { compression, request, edits, failure } = state;
  useEffect(prepareCompression, []);
  const isBehind = !job && JSON.stringify(requestOf(state)) !== JSON.stringify(request);
  return (
    <MeasureScreen
      kind="compress"
      what="compression"
      runTitle="Compress the network"
      invitation={INVITATION}
      settings={<CompressSettings />}
      failure={failure}
      edits={edits}
      onRun={runCompression}
    >
      {compression && (
        <>
          {isBehind && (
            <Notice>
              These results are from other settings.{' '}
              <button className="link" onClick={() => void runCompression()}>
                Update
              </button>
            </Notice>
          )}
          <Results compression={compression} />
        </>
      )}
    </MeasureScreen>
  );
}
