import type { ReactElement } from 'react';
import { useSummary } from '../state/dataset/dataset.ts';
import { BulkTagEditor } from './BulkTagEditor.tsx';
import { ClassPicker } from './ClassPicker.tsx';
import { givenTo, type EditorProps } from './editor-props.ts';
import { NumberEditor } from './NumberEditor.tsx';
import { TagEditor } from './TagEditor.tsx';

/** Gives rows a label of the dataset's kind. A picture's boxes are edited one by one, elsewhere. */
export function LabelEditor(props: EditorProps): ReactElement | null {
  const { rows, isBulk, onRelabel } = props;
  // What was typed or toggled for one row is not carried over to the next.
  const key = isBulk ? 'all' : rows[0];
  switch (useSummary().task) {
    case 'regression':
      return <NumberEditor key={key} {...props} />;
    case 'multi-label':
      return isBulk ? <BulkTagEditor {...props} /> : <TagEditor key={key} {...props} />;
    case 'detection':
      return null;
    default:
      return <ClassPicker {...props} onPick={(label) => onRelabel(givenTo(rows, label))} />;
  }
}
