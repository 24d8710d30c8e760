import { useState, type ReactElement } from 'react';
import { counted, formatCount, quoted } from '../../protocol/words.ts';
import { capitalised, useLabelWords } from '../labels/label-words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';

/** Renames a class, or merges it into another by giving it that one's name. */
export function RenameDialog({ onClose }: { onClose(): void }): ReactElement {
  const [summary, { one, counts }] = [useSummary(), useLabelWords()];
  const [classes, noun] = [summary.classes.filter(({ merged }) => !merged), capitalised(one)];
  const [[from, setFrom], [typed, setTyped]] = [useState(classes[0].name), useState('')];
  const to = typed.trim().normalize();
  const [source, target] = [from, to].map((name) => classes.find((each) => each.name === name));
  const isReady = to !== '' && to !== from;
  const accept = (): void =>
    void (isReady && takeStep({ edit: { rename: [{ from, to }] } }).then(onClose));
  const footer = (
    <>
      <span className="spacer" />
      <button className="button" onClick={onClose}>
        Cancel
      </button>
      <button className="button primary" disabled={!isReady} onClick={accept}>
        {target && isReady ? 'Merge' : 'Rename'}
      </button>
    </>
  );
  const rows = counted(source?.count ?? 0, ...counts);
  return (
    <Dialog title={`Rename or merge a ${one}`} width={480} footer={footer} onClose={onClose}>
      <Field below label={noun} help="In every split, and in exports.">
        <select aria-label={noun} value={from} onChange={(event) => setFrom(event.target.value)}>
          {classes.map(({ name }) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      </Field>
      <Field below label="New name" help={`Give the name of another ${one} to merge the two.`}>
        <input
          type="text"
          className="path-input"
          aria-label="New name"
          list="class-names"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
          onKeyDown={({ key }) => key === 'Enter' && accept()}
        />
      </Field>
      <datalist id="class-names">
        {classes.map(({ name }) => name !== from && <option key={name} value={name} />)}
      </datalist>
      <p className="muted" role="status">
        {isReady && target
          ? `Its ${rows} will join the ${formatCount(target.count)} of ${quoted(to)}.`
          : `Its ${rows} will take the new name.`}{' '}
        {isReady && target && summary.task === 'multi-label' && 'A row that has both keeps one. '}
        Dropped rows stay dropped, and Undo takes it back.
      </p>
    </Dialog>
  );
}
