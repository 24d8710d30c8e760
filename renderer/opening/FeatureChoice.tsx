import { Download } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { shell } from '../engine/launch.ts';
import type { Draft } from '../state/dataset.ts';
import { changeDraft, downloadEncoder } from '../state/opening.ts';
import { useJob } from '../ui/JobProgress.tsx';
import { TypedValue } from '../ui/TypedValue.tsx';

const FOLDER = 'folder';

/** Built-in features, a recommended encoder, or one of the curator's own. */
export function FeatureChoice({ draft }: { draft: Draft }): ReactElement {
  const [{ options }, { encoders }] = [draft.handle, draft.preview];
  const inUse = options.encoder
    ? (encoders.find(({ id }) => id === options.encoder)?.id ?? FOLDER)
    : '';
  // An encoder that is still to be downloaded or located is picked, but not yet in use.
  const [picked, setPicked] = useState<string | null>(null);
  const shown = picked ?? inUse;
  const wanted = encoders.find(({ id, installed }) => id === shown && !installed);
  const busy = useJob('open') !== undefined;

  const adopt = (encoder: string | undefined): void =>
    void changeDraft(draft, { ...options, encoder });
  const pick = (value: string): void => {
    setPicked(value);
    if (value === '' || encoders.some(({ id, installed }) => id === value && installed))
      adopt(value || undefined);
    else if (value === FOLDER)
      void shell?.choosePaths('folder').then(([folder]) => folder && adopt(folder));
  };
  return (
    <>
      <select
        aria-label="Encoder"
        title="What turns text or pictures into features"
        value={shown}
        disabled={busy}
        onChange={({ target }) => pick(target.value)}
      >
        <option value="">Built-in, no download</option>
        {encoders.map(({ id, title }) => (
          <option key={id} value={id}>
            {title}
          </option>
        ))}
        <option value={FOLDER}>My own ONNX folder…</option>
      </select>
      {wanted && (
        <>
          <button
            className="button"
            disabled={busy}
            onClick={() => void downloadEncoder(draft, wanted.id)}
          >
            <Download /> Download {wanted.megabytes} MB
          </button>
          <span className="muted clipped">
            from {wanted.host}, {wanted.licence}
          </span>
        </>
      )}
      {shown === FOLDER && (
        <TypedValue
          label="Encoder folder"
          value={inUse === FOLDER ? (options.encoder ?? '') : ''}
          placeholder="Path of a folder with model.onnx"
          onCommit={(path) => adopt(path.trim() || undefined)}
        />
      )}
      {shown === '' && (
        <span className="muted clipped">A pretrained encoder is slower, and knows more.</span>
      )}
    </>
  );
}
