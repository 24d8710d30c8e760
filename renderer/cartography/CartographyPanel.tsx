import { Maximize, X } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactElement } from 'react';
import { Legend } from '../map/Legend.tsx';
import type { PanelProps } from '../map/MapPanel.tsx';
import { ToolChoice, type Tool } from '../map/ToolChoice.tsx';
import { useServedColouring } from '../map/use-marks.ts';
import { SignalSource } from '../recording/SignalSource.tsx';
import { useIsStale, useSummary } from '../state/dataset/dataset.ts';
import { cancelJobs, useJobs } from '../state/jobs.ts';
import { useIsRecordingAwaited } from '../state/screens/signal-sources.ts';
import {
  showCartography,
  updateDynamics,
  useCartography,
  useDynamics,
  type CartographySettings,
} from '../state/view/cartography.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice } from '../ui/Notice.tsx';
import { CartographyPlot } from './CartographyPlot.tsx';

const SHARES: [number, number] = [0, 1];

/** Without a recording, the proxy is trained when the plot first needs it. */
function Unplotted(): ReactElement {
  const [isAwaited, failure] = [useIsRecordingAwaited(), useCartography((state) => state.failure)];
  const job = [useJob('recording'), useJob('dynamics')].find(Boolean);
  useEffect(() => {
    // Another screen's plot may have started it.
    const isTraining = useJobs
      .getState()
      .jobs.some(({ kind, controller }) => kind === 'dynamics' && !controller.signal.aborted);
    if (!isAwaited && !isTraining) void updateDynamics();
  }, [isAwaited]);
  return (
    <div className="placeholder">
      {failure && <Notice error>{failure}</Notice>}
      {job ? (
        <JobProgress job={job} />
      ) : (
        <button className="button" onClick={() => void updateDynamics()}>
          Train the proxy
        </button>
      )}
    </div>
  );
}

function Source({ source, edits }: { source: string; edits: string }): ReactElement {
  const [isStale, job] = [useIsStale(edits), useJob('dynamics')];
  const failure = useCartography((state) => state.failure);
  return (
    <div className="row cartography-source">
      <SignalSource of={{ signalSource: source }} />
      {isStale && (
        <button
          className="link"
          title={failure ?? 'The plot is from before your latest edits.'}
          disabled={job !== undefined}
          onClick={() => void updateDynamics()}
        >
          {failure ? 'Update failed' : 'Stale: update'}
        </button>
      )}
    </div>
  );
}

function hide(): void {
  cancelJobs('dynamics');
  showCartography(false);
}

/** The plot of Dataset Cartography, with its tools and legend. */
export function CartographyPanel(map: PanelProps): ReactElement {
  const [dynamics, { classes }] = [useDynamics(), useSummary()];
  const [wanted, [tool, setTool]] = [
    useCartography((state) => state.colourBy),
    useState<Tool>('pan'),
  ];
  const { isKnown, correctness } = useMemo(() => {
    const values = dynamics?.correctness;
    return {
      isKnown: dynamics?.confidence.some(Number.isFinite),
      correctness: values?.some(Number.isFinite)
        ? { name: 'Correctness', help: '', values, range: SHARES }
        : undefined,
    };
  }, [dynamics]);
  const colouring = useServedColouring(wanted === 'correctness' ? 'score' : wanted, correctness);
  return (
    <section className="plot map cartography" aria-label="Training dynamics">
      <div className="row cartography-bar">
        <select
          aria-label="Colour the training dynamics by"
          title="Correctness is the share of the epochs in which the model predicted the row's label"
          value={colouring.colourBy === 'score' ? 'correctness' : colouring.colourBy}
          onChange={({ target }) =>
            useCartography.setState({ colourBy: target.value as CartographySettings['colourBy'] })
          }
        >
          <option value="correctness" disabled={!correctness}>
            Correctness
          </option>
          <option value="class" disabled={classes.length === 0}>
            Class
          </option>
          <option value="kept">
            {map.names[1] === 'Dropped' ? 'Kept / dropped' : map.names[0]}
          </option>
        </select>
        <span className="spacer" />
        <ToolChoice tool={tool} onChange={setTool} />
        <ActionButton
          icon={<Maximize />}
          action={{
            title: 'Show the whole plot',
            run: () => useCartography.setState({ camera: null }),
          }}
        />
        <ActionButton
          icon={<X />}
          action={{ title: 'Hide the training dynamics', keys: ['T'], run: hide }}
        />
      </div>
      {!dynamics && <Unplotted />}
      {dynamics && <Source {...dynamics} />}
      {dynamics && !isKnown && (
        <p className="placeholder">
          The plot needs the probability of each row's label, and no recorded row has a label.
        </p>
      )}
      {dynamics && isKnown && (
        <>
          <CartographyPlot
            {...map}
            dynamics={dynamics}
            colouring={colouring}
            lassoing={tool === 'lasso'}
          />
          <Legend names={map.names} of={colouring} />
        </>
      )}
    </section>
  );
}
