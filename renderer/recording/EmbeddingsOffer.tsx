import type { ReactElement } from 'react';
import { SAMPLE } from '../../protocol/dataset/dataset.ts';
import { EMBEDDING_COLUMN, TRAINED_ON_LABELS } from '../../protocol/dataset/recordings.ts';
import { useActions } from '../state/commands/actions.ts';
import { openDataset, useSummary } from '../state/dataset/dataset.ts';
import { chooseEmbeddings } from '../state/dataset/open-files.ts';

/** The way to a run's embeddings as the features, and back to the dataset's own. */
export function EmbeddingsOffer({ path }: { path: string }): ReactElement | null {
  const [{ handle }, { roles }] = [openDataset(), useSummary()];
  const isInUse =
    handle.paths.includes(path) && roles.vector?.some((name) => name.startsWith(EMBEDDING_COLUMN));
  const action = {
    title: isInUse ? 'Stop using its embeddings…' : 'Use its embeddings as the features…',
    run: () => void chooseEmbeddings(handle, isInUse ? undefined : path),
  };
  // Nothing can be joined to the sample, and a run alone has no other features.
  const isOffered = handle.paths.some((each) => each !== SAMPLE && each !== path);
  useActions(isOffered ? [{ ...action, title: action.title.replace('its', "the run's") }] : []);
  if (!isOffered) return null;
  return (
    <p>
      <button className="link" title={TRAINED_ON_LABELS} onClick={action.run}>
        {action.title}
      </button>
    </p>
  );
}
