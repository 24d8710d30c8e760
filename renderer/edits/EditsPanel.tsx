import { FileUp } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { BoxEditCounts } from '../boxes/BoxEditCounts.tsx';
import { RenameDialog } from '../classes/RenameDialog.tsx';
import { labelWords } from '../labels/label-words.ts';
import { NewRows } from '../project/SourceChange.tsx';
import { useActions } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { importAnswers, useImport } from '../state/dataset/edits.ts';
import { Field } from '../ui/Field.tsx';
import { Figures } from '../ui/Figures.tsx';
import { Section } from '../ui/Section.tsx';
import { ImportDialog } from './ImportDialog.tsx';

export function EditsPanel(): ReactElement {
  const [{ relabelled, dropped, kept }, { notes }] = [useSummary().edits, useImport()];
  const changed = useSummary().task === 'detection' ? 'Changed' : 'Labelled';
  const counts = Object.entries({ [changed]: relabelled, Dropped: dropped, Kept: kept });
  const bringIn = { title: 'Import labels…', run: () => void importAnswers() };
  const [renaming, setRenaming] = useState(false);
  const { task, classes } = useSummary();
  const rename = {
    title: `Rename or merge a ${labelWords[task].one}…`,
    disabled: classes.length === 0 || task === 'regression',
    run: () => setRenaming(true),
  };
  // A file of labels names pictures.
  const canImport = useSummary().objectsOf === undefined;
  useActions([...(canImport ? [bringIn] : []), ...(task === 'regression' ? [] : [rename])]);
  return (
    <Section title="Your edits">
      <Figures
        testId="edit-counts"
        figures={counts.map(([name, count]) => ({ name, value: formatCount(count) }))}
      />
      {task === 'detection' && <BoxEditCounts />}
      {canImport && (
        <Field help="A filled-in batch, a Label Studio export, or labels exported from Winnow.">
          <button className="button" onClick={bringIn.run}>
            <FileUp /> {bringIn.title}
          </button>
        </Field>
      )}
      {!rename.disabled && (
        <button className="button" onClick={rename.run}>
          {rename.title}
        </button>
      )}
      <NewRows />
      {renaming && <RenameDialog onClose={() => setRenaming(false)} />}
      <ImportDialog />
      {notes.map((note) => (
        <p key={note} className="small muted" role="status">
          {note}
        </p>
      ))}
    </Section>
  );
}
