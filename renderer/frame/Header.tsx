import { Columns3, Download, FolderOpen, Moon, Sun, TriangleAlert, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, describeSplits } from '../../protocol/words.ts';
import { perform } from '../state/commands.ts';
import { useDataset, type OpenDataset } from '../state/dataset.ts';
import { reviewColumns } from '../state/opening.ts';
import { useRun } from '../state/run.ts';
import { toggleTheme, useTheme } from '../state/theme.ts';
import { useView } from '../state/view.ts';
import { Logo } from '../ui/Logo.tsx';
import { Warnings } from '../ui/Notice.tsx';
import { Segmented } from '../ui/Segmented.tsx';

function DatasetTitle({ handle, summary }: OpenDataset): ReactElement {
  const { name, rowCount, splits, classes, warnings, corrupted } = summary;
  const classCount = classes.length > 0 ? counted(classes.length, 'class', 'classes') : 'no labels';
  return (
    <>
      <h1 className="clipped">{name}</h1>
      <span className="muted clipped">
        {counted(rowCount, 'row')}
        {describeSplits(splits)} · {classCount}
      </span>
      {warnings.length > 0 && (
        <button className="button quiet notes" popoverTarget="notes">
          <TriangleAlert />
          {corrupted?.length
            ? '10% of labels corrupted on purpose'
            : counted(warnings.length, 'note')}
        </button>
      )}
      <div id="notes" className="notes-list" popover="auto">
        <div className="stack">
          <Warnings warnings={warnings} />
        </div>
      </div>
      <span className="spacer" />
      <Segmented
        label="Screen"
        value={useView((view) => view.screen)}
        segments={[
          { value: 'select', content: 'Select' },
          { value: 'compare', content: 'Compare' },
        ]}
        onChange={(screen) => useView.setState({ screen, hover: null })}
      />
      <span className="header-gap" />
      <button className="button quiet" onClick={() => void reviewColumns(handle)}>
        <Columns3 /> Columns
      </button>
      <button className="button quiet" onClick={() => perform({ type: 'open' })}>
        <FolderOpen /> Open
      </button>
      <button className="button quiet" onClick={() => perform({ type: 'close-dataset' })}>
        <X /> Close
      </button>
    </>
  );
}

export function Header(): ReactElement {
  const open = useDataset((state) => state.open);
  const selected = useRun((run) => run.selection !== null);
  const dark = useTheme() === 'dark';
  return (
    <header className="header row">
      <Logo size={24} />
      {open ? <DatasetTitle {...open} /> : <h1 className="spacer">Winnow</h1>}
      <button
        className="button quiet"
        title={`Switch to the ${dark ? 'light' : 'dark'} theme`}
        onClick={toggleTheme}
      >
        {dark ? <Sun /> : <Moon />}
      </button>
      {open && (
        <button
          className="button primary"
          disabled={!selected}
          onClick={() => perform({ type: 'export' })}
        >
          <Download /> Export
        </button>
      )}
    </header>
  );
}
