import { useState, type ReactElement } from 'react';
import { layoutTitles } from '../../protocol/dataset/boxes.ts';
import type { OpenOptions } from '../../protocol/dataset/dataset.ts';
import { describeTarget } from '../../protocol/dataset/target-words.ts';
import { taskWords, type LabelledTask } from '../../protocol/dataset/tasks.ts';
import { counted, listed } from '../../protocol/words.ts';
import type { Draft } from '../state/dataset/dataset.ts';
import { changeDraft } from '../state/dataset/opening.ts';
import { labelsAmong, roleHelp, withLabel } from './roles.ts';

/** No column has this name, since names are never blank. */
const SEVERAL = ' ';

/** The confirmation's terms for the label columns and for the task. */
export function LabelChoice({ draft }: { draft: Draft }): ReactElement {
  const [{ options }, { preview }] = [draft.handle, draft];
  const { columns, classes, emptyCells, suggestedLabel, problem } = preview;
  // Files that have both classes and boxes are read anew for each, and then show only that one.
  const [atFirst] = useState(preview.tasks.includes('detection') ? preview.tasks : []);
  const tasks = atFirst.length > 1 ? [...atFirst, ...preview.tasks] : preview.tasks;
  const labels = labelsAmong(columns).map(({ name }) => name);
  const task = preview.task === 'none' ? 'classification' : preview.task;
  const change = (changed: OpenOptions): void => void changeDraft(draft, changed);
  const choose = (name: string): void => change(withLabel(options, columns, name ? [name] : []));

  const chooseTask = (chosen: LabelledTask): void => {
    const hasOtherColumns = chosen === 'detection' || task === 'detection';
    const forgotten = hasOtherColumns ? { roles: [], labelled: undefined } : {};
    change({ ...options, ...forgotten, task: chosen });
  };

  const names = classes.length > 0 ? `: ${listed(classes.map(({ name }) => name))}` : '';
  const found = describeTarget(preview);
  const lacking =
    labels.length === 0
      ? 'Most methods need one. Drop a labels file here to add it.'
      : !problem && 'No row has a label yet.';
  return (
    <>
      <dt>Label</dt>
      <dd className="row">
        <select
          aria-label="Label"
          title={roleHelp.label}
          value={labels.length > 1 ? SEVERAL : (labels[0] ?? '')}
          onChange={({ target }) => choose(target.value)}
        >
          <option value="">No label</option>
          {labels.length > 1 && <option value={SEVERAL}>{counted(labels.length, 'column')}</option>}
          {columns
            .filter(({ allowedRoles }) => allowedRoles.includes('label'))
            .map((column) => (
              <option key={column.name} value={column.name}>
                {column.name}
              </option>
            ))}
        </select>
        {suggestedLabel ? (
          <button className="button clipped" onClick={() => choose(suggestedLabel)}>
            Predict {suggestedLabel}
          </button>
        ) : (
          <span className="muted clipped">{found ? found + names : lacking}</span>
        )}
      </dd>
      <dt>Task</dt>
      <dd className="row">
        <select
          aria-label="Task"
          value={task}
          onChange={({ target }) => chooseTask(target.value as LabelledTask)}
        >
          {[...new Set([...tasks, task])].map((each) => (
            <option key={each} value={each} disabled={!tasks.includes(each)}>
              {taskWords[each].title}
            </option>
          ))}
        </select>
        {emptyCells ? (
          <label className="row" title="Otherwise they are rows that are still to be labelled">
            <input
              type="checkbox"
              checked={options.emptyLabels === 'none'}
              onChange={({ target }) =>
                change({ ...options, emptyLabels: target.checked ? 'none' : undefined })
              }
            />
            An empty cell means that no label applies ({counted(emptyCells, 'row')})
          </label>
        ) : (
          <span className="muted clipped">{taskHelp(draft, task)}</span>
        )}
      </dd>
    </>
  );
}

function taskHelp({ preview: { columns, boxLayout } }: Draft, task: LabelledTask): string {
  const { label } = taskWords[task];
  if (boxLayout)
    return `Each row is a picture with ${label}, from ${layoutTitles[boxLayout]} annotations.`;
  if (labelsAmong(columns).length > 0) return `Each row has ${label}.`;
  return task === 'multi-label' && columns.filter(({ isFlag }) => isFlag).length > 1
    ? 'For labels in columns of 0 and 1, use each of those as Label below.'
    : `If you label rows here, each gets ${label}.`;
}
