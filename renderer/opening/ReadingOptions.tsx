import type { ReactElement } from 'react';
import type { OpenOptions } from '../../protocol/dataset.ts';
import type { Draft } from '../state/dataset.ts';
import { changeDraft } from '../state/opening.ts';
import { TypedValue } from '../ui/TypedValue.tsx';

/** For the files whose spelling was guessed wrongly. */
export function ReadingOptions({ draft }: { draft: Draft }): ReactElement {
  const { options } = draft.handle;
  const change = (changed: OpenOptions): void =>
    void changeDraft(draft, { ...options, ...changed });
  const typed = (name: 'encoding' | 'sheet', title: string): ReactElement => (
    <label className="row">
      {title}
      <TypedValue
        label={title}
        value={options[name] ?? ''}
        placeholder="auto"
        onCommit={(text) => change({ [name]: text.trim() || undefined })}
      />
    </label>
  );
  return (
    <details className="small">
      <summary>Read differently</summary>
      <div className="row reading-options">
        <label className="row">
          First line
          <select
            value={String(options.header ?? '')}
            // The columns get other names, so roles given under the old ones cannot stand.
            onChange={({ target }) =>
              change({ header: target.value ? target.value === 'true' : undefined, roles: [] })
            }
          >
            <option value="">auto</option>
            <option value="true">header</option>
            <option value="false">data</option>
          </select>
        </label>
        <label className="row">
          Decimals
          <select
            value={options.decimal ?? ''}
            onChange={({ target }) =>
              change({ decimal: (target.value || undefined) as OpenOptions['decimal'] })
            }
          >
            <option value="">auto</option>
            <option value=".">1.5</option>
            <option value=",">1,5</option>
          </select>
        </label>
        {typed('encoding', 'Encoding')}
        {typed('sheet', 'Sheet')}
      </div>
    </details>
  );
}
