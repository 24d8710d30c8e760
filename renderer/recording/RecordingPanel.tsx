import { Plus, RotateCw } from 'lucide-react';
import type { ReactElement } from 'react';
import type { AttachedRecording } from '../../protocol/dataset/recordings.ts';
import { PROXY_SOURCE } from '../../protocol/methods/dynamics.ts';
import { counted } from '../../protocol/words.ts';
import { Entry } from '../project/Entry.tsx';
import { useActions } from '../state/commands/actions.ts';
import { fileName } from '../state/dataset/attachments.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { ARRAY_FILE, askForRecording } from '../state/dataset/dropped-recordings.ts';
import { chooseRecording, removeRecording, trustRecording } from '../state/dataset/recording.ts';
import { useRecording, useSources } from '../state/screens/signal-sources.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { Section } from '../ui/Section.tsx';
import { EmbeddingsOffer } from './EmbeddingsOffer.tsx';

function attach(): void {
  void askForRecording('folder');
}

/** A browser's copy cannot grow, so the folder has to be chosen again. */
function reload({ path, isCopy }: AttachedRecording): void {
  if (isCopy) void askForRecording(ARRAY_FILE.test(path) ? 'file' : 'folder');
  else chooseRecording(path);
}

function Failure({
  recording,
  message,
}: {
  recording: AttachedRecording;
  message: string;
}): ReactElement {
  return (
    <Notice error>
      {message} The proxy is used instead.{' '}
      <button className="link" onClick={() => trustRecording(recording.path)}>
        {recording.isOutdated ? 'Use the run anyway' : 'Try again'}
      </button>
    </Notice>
  );
}

/** The attached training runs, and the proxy. One choice among them serves every screen. */
export function RecordingPanel(): ReactElement | null {
  const [{ dynamics, recordings }, { read, failure }] = [useSources(), useRecording()];
  const chosen = recordings.find(({ path }) => path === dynamics);
  useActions([
    ...recordings.flatMap(({ path }) => [
      {
        title: `Use the signals of ${fileName(path)}`,
        disabled: path === dynamics,
        run: () => chooseRecording(path),
      },
      { title: `Remove the training run ${fileName(path)}`, run: () => removeRecording(path) },
    ]),
    ...(chosen
      ? [{ title: "Use the proxy's signals", run: () => chooseRecording(undefined) }]
      : []),
  ]);
  if (recordings.length === 0) return null;

  const unread = failure ? 'not in use' : 'reading…';
  const state = read ? counted(read.epochs.length, 'epoch') : unread;
  const tools = (
    <span className="section-tools">
      <ActionButton
        icon={<RotateCw />}
        action={{
          title: 'Reload the training run',
          disabled: !chosen,
          run: () => chosen && reload(chosen),
        }}
      />
      <ActionButton
        icon={<Plus />}
        action={{ title: 'Attach another training run…', run: attach }}
      />
    </span>
  );
  return (
    <Section title="Signals from" aside={tools}>
      <ul className="entries">
        {recordings.map((recording) => {
          const [{ path, isCopy }, name] = [recording, fileName(recording.path)];
          return (
            <Entry
              key={path}
              name={name}
              aside={recording === chosen && state}
              hint={isCopy ? `A copy of ${name}, kept with the project` : path}
              current={path === read?.path}
              onChoose={() => path === dynamics || chooseRecording(path)}
              removal={{
                title: `Remove the training run ${name}`,
                run: () => removeRecording(path),
              }}
            />
          );
        })}
        <Entry
          name={PROXY_SOURCE}
          hint="A small network that Winnow trains on the features"
          current={dynamics === undefined || failure !== null}
          onChoose={() => dynamics === undefined || chooseRecording(undefined)}
        />
      </ul>
      {chosen && failure && <Failure recording={chosen} message={failure} />}
      {/* Each result that uses the run repeats these. */}
      {read && read.warnings.length > 0 && (
        <details>
          <summary className="small">{counted(read.warnings.length, 'warning')}</summary>
          <div className="stack">
            <Warnings warnings={read.warnings} />
          </div>
        </details>
      )}
      {read?.hasEmbeddings && <EmbeddingsOffer path={read.path} />}
    </Section>
  );
}

/** The way to a first run, for a dataset that has none. */
export function RecordingOffer(): ReactElement | null {
  const [hasRun, { values }] = [
    useSources(({ recordings }) => recordings.length > 0),
    useSummary(),
  ];
  // A run is read as the probabilities of one class for each row.
  if (hasRun || values) return null;
  return (
    <Section
      title="Your model"
      aside={
        <button className="link" onClick={attach}>
          Attach a training run…
        </button>
      }
    >
      <p className="muted small">
        Drop the folder of a winnow.Recorder here to judge the rows by your own training.
      </p>
    </Section>
  );
}
