import { FileUp, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { fileName, pickFile } from '../state/dataset/attachments.ts';
import { showError } from '../state/jobs.ts';
import type { Described } from './Field.tsx';

interface Props extends Pick<Described, 'aria-describedby'> {
  /** What the button says while there is no file. */
  prompt: string;
  path: string | undefined;
  onChange(path: string | undefined): void;
}

export function FileField(props: Props): ReactElement {
  const { prompt, path, onChange } = props;
  const pick = (): void => void pickFile().then((picked) => picked && onChange(picked), showError);
  return path ? (
    <div className="row">
      <span className="clipped spacer">{fileName(path)}</span>
      <button
        className="button quiet"
        title="Use this file no longer"
        onClick={() => onChange(undefined)}
      >
        <X />
      </button>
    </div>
  ) : (
    <button className="button" aria-describedby={props['aria-describedby']} onClick={pick}>
      <FileUp /> {prompt}
    </button>
  );
}
