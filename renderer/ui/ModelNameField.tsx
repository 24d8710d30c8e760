import type { ReactElement } from 'react';
import { shell } from '../engine/launch.ts';

interface Props {
  label: string;
  /** A Hugging Face id. */
  example: string;
  value: string;
  disabled: boolean;
  onChange(name: string): void;
}

/** For a pretrained model that is not among those on offer. */
export function ModelNameField({ label, example, value, disabled, onChange }: Props): ReactElement {
  const pick = (): void =>
    void shell?.choosePaths('folder').then(([path]) => path && onChange(path));
  return (
    <div className="row">
      <input
        type="text"
        aria-label={label}
        placeholder={`A Hugging Face id, such as ${example}, or a folder's path`}
        spellCheck={false}
        value={value}
        disabled={disabled}
        onChange={({ target }) => onChange(target.value)}
      />
      {shell && (
        <button type="button" className="button" disabled={disabled} onClick={pick}>
          Choose a folder…
        </button>
      )}
    </div>
  );
}
