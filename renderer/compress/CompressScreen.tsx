import { useEffect, type ReactElement } from 'react';
import { describeResult, type Compression } from '../../protocol/methods/compression.ts';
import { ExperimentScreen, type Views } from '../experiment/ExperimentScreen.tsx';
import { Results } from '../experiment/Results.tsx';
import {
  isOf,
  prepareCompression,
  refine,
  runCompression,
  useCompression,
} from '../state/screens/compression.ts';
import type { Shown } from '../state/screens/experiments.ts';
import { useJob } from '../ui/JobProgress.tsx';
import { Notice } from '../ui/Notice.tsx';
import { CompressSettings } from './CompressSettings.tsx';
import { Layers } from './Layers.tsx';

const INVITATION = {
  question: 'How many weights does the network need?',
  approach:
    'Winnow makes a network of Linear and ReLU layers sparse, without retraining, and measures what that costs on held-out rows.',
  action: 'Find out',
};

function Network({ shown, layers }: { shown: Shown; layers?: boolean }): ReactElement {
  const [state, job, { id, setting }] = [useCompression(), useJob('compress'), shown.saved];
  const compression = state.networks[id] as Compression | undefined;
  const isCurrent = isOf(setting, state);
  return (
    <>
      {!job && !(compression && isCurrent) && (
        <Notice>
          {isCurrent
            ? 'A project keeps the figures, but not the network.'
            : 'These results are from other settings.'}{' '}
          <button className="link" onClick={() => refine({})}>
            {isCurrent ? 'Make it again' : 'Update'}
          </button>
        </Notice>
      )}
      {compression && (
        <section className="row headline" aria-label="Result">
          <strong className="clipped spacer">{describeResult(compression)}</strong>
          {compression.result.pruner !== 'magnitude' && (
            <span className="muted">The first seed’s draw, as exported</span>
          )}
        </section>
      )}
      {layers ? compression && <Layers compression={compression} /> : <Results shown={shown} />}
    </>
  );
}

const VIEWS: Views = {
  Results: (shown) => <Network shown={shown} />,
  Layers: (shown) => <Network shown={shown} layers />,
};

export function CompressScreen(): ReactElement {
  useEffect(prepareCompression, []);
  return (
    <ExperimentScreen
      kind="compress"
      runTitle="Compress the network"
      invitation={INVITATION}
      settings={<CompressSettings />}
      views={VIEWS}
      onRun={runCompression}
    />
  );
}
