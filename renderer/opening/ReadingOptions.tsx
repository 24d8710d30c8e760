import type { ReactElement } from 'react';
import type { OpenOptions } from '../../protocol/dataset/dataset.ts';
import type { Draft } from '../state/dataset/dataset.ts';
import { changeDraft } from '../state/dataset/opening.ts';
import { Field } from '../ui/Field.tsx';
import { TypedValue } from '../ui/TypedValue.tsx';

/** For the files whose spelling was guessed wrongly. */
export function ReadingOptions({ draft }: { draft: Draft }): ReactElement {
  const { options } = draft.handle;
  const change = (changed: OpenOptions): void =>
    void changeDraft(draft, { ...options, ...changed });
  const typed = (name: 'encoding' | 'sheet', title: string, help: string): ReactElement => (
    <Field below label={title} help={help}>
      <TypedValue
        label={title}
        value={options[name] ?? ''}
        placeholder="auto"
        onCommit={(text) => change({ [name]: text.trim() || undefined })}
      />
    </Field>
  );
  return (
    <details className="small">
      <summary>Read differently</summary>
      <div className="reading-options">
        <Field below label="First line" help="Column names, or a row.">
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
        </Field>
        <Field below label="Decimals" help="A point or a comma.">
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
        </Field>
        {typed('encoding', 'Encoding', 'Such as utf-8 or latin1.')}
        {typed('sheet', 'Sheet', 'Its name in an Excel file.')}
      </div>
    </details>
  );
}
