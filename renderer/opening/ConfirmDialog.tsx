import type { ReactElement } from 'react';
import type { Role } from '../../protocol/dataset.ts';
import { counted, formatCount, listed } from '../../protocol/words.ts';
import type { Draft } from '../state/dataset.ts';
import { changeDraft, confirmDraft, discardDraft } from '../state/opening.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Notice, Warnings } from '../ui/Notice.tsx';
import { ColumnTable } from './ColumnTable.tsx';
import { withRole } from './roles.ts';

export function ConfirmDialog({ draft }: { draft: Draft }): ReactElement {
  const { name, rowCount, columns, classes, warnings, problem } = draft.preview;
  const job = useJob('open');
  const assign = (names: string[], role: Role): void =>
    void changeDraft(draft, withRole(draft.handle.options, columns, names, role));

  const label = columns.find(({ role }) => role === 'label')?.name;
  const features = columns.filter(({ role }) => role === 'features' || role === 'vector');
  const featureNames = features.map((each) =>
    each.role === 'vector' ? `${each.name} (${each.holds})` : each.name,
  );
  const footer = (
    <>
      <span className="row spacer muted clipped">{job && <JobProgress job={job} />}</span>
      <button className="button" onClick={() => discardDraft(draft)}>
        Cancel
      </button>
      <button
        className="button primary"
        disabled={problem !== null}
        aria-disabled={job !== undefined}
        onClick={() => job ?? void confirmDraft(draft)}
      >
        Open dataset
      </button>
    </>
  );
  return (
    <Dialog title={name} width={760} footer={footer} onClose={() => discardDraft(draft)}>
      <dl className="taken">
        <dt>Rows</dt>
        <dd>{formatCount(rowCount)}</dd>
        <dt>Features</dt>
        <dd className="clipped">{listed(featureNames) || 'None'}</dd>
        <dt>Label</dt>
        <dd className="row">
          <select
            aria-label="Label"
            value={label ?? ''}
            onChange={({ target }) =>
              target.value ? assign([target.value], 'label') : assign([label ?? ''], 'ignore')
            }
          >
            <option value="">No label</option>
            {columns
              .filter(({ allowedRoles }) => allowedRoles.includes('label'))
              .map((column) => (
                <option key={column.name} value={column.name}>
                  {column.name}
                </option>
              ))}
          </select>
          <span className="muted clipped">
            {classes.length > 0
              ? `${counted(classes.length, 'class', 'classes')}: ${listed(classes.map((each) => each.name))}`
              : 'Most methods need one. Drop a labels file together with the data.'}
          </span>
        </dd>
      </dl>
      <ColumnTable columns={columns} onAssign={assign} />
      <Warnings warnings={warnings} />
      {problem && <Notice error>{problem}</Notice>}
    </Dialog>
  );
}
