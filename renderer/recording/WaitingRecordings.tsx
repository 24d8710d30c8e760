import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { listed } from '../../protocol/words.ts';
import { fileName } from '../state/dataset/attachments.ts';
import { useDataset, type Draft } from '../state/dataset/dataset.ts';
import {
  attachWaiting,
  holdRecordings,
  useWaitingRecordings,
} from '../state/dataset/dropped-recordings.ts';
import { openData } from '../state/dataset/open-files.ts';
import { discardDraft } from '../state/dataset/opening.ts';
import { useJob } from '../ui/JobProgress.tsx';

const ATTACH_INSTEAD = 'Attach it to the open dataset instead';

function useWaiting(): { names: string; embedded: string | undefined } {
  const { waiting } = useWaitingRecordings();
  return {
    names: listed(waiting.map(({ path }) => fileName(path))),
    embedded: waiting.findLast(({ hasEmbeddings }) => hasEmbeddings)?.path,
  };
}

function Forget(): ReactElement {
  const title = 'Leave the training run out';
  return (
    <button
      className="button quiet"
      aria-label={title}
      title={title}
      onClick={() => holdRecordings([])}
    >
      <X />
    </button>
  );
}

/** For a run that was dropped before any data, or with data that could not be read. */
export function WaitingNotice(): ReactElement | null {
  const [{ names, embedded }, { open, draft }, opening] = [
    useWaiting(),
    useDataset(),
    useJob('open'),
  ];
  if (!names || draft || opening) return null;
  return (
    <aside className="row toast" role="status" aria-label="Training run">
      <span>
        <strong>{names}</strong> is a recorded training run. Now open the data that it was trained
        on.
      </span>
      {open && (
        <button className="button" onClick={attachWaiting}>
          {ATTACH_INSTEAD}
        </button>
      )}
      {!open && embedded && (
        <button className="button" onClick={() => void openData([embedded])}>
          Open its embeddings instead
        </button>
      )}
      <Forget />
    </aside>
  );
}

/** A line of the confirmation, for the run that came with a draft's files. */
export function WaitingTerms({ draft }: { draft: Draft }): ReactElement | null {
  const [{ names }, open] = [useWaiting(), useDataset((state) => state.open)];
  if (!names) return null;
  const attachInstead = (): void => {
    attachWaiting();
    discardDraft(draft);
  };
  return (
    <>
      <dt>Recording</dt>
      <dd className="row">
        <span className="clipped">{names}</span>
        <Forget />
        {open && (
          <button className="link" onClick={attachInstead}>
            {ATTACH_INSTEAD}
          </button>
        )}
      </dd>
    </>
  );
}
