import { Columns3, Download, FolderOpen, Moon, Sun, TriangleAlert, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted } from '../../protocol/words.ts';
import { goToScreen } from '../boxes/view-switch.ts';
import { UndoButtons } from '../edits/UndoButtons.tsx';
import { PaletteButton } from '../palette/Palette.tsx';
import { SearchBox } from '../search/SearchBox.tsx';
import { perform } from '../state/commands/commands.ts';
import { useDataset, type OpenDataset } from '../state/dataset/dataset.ts';
import { reviewColumns } from '../state/dataset/opening.ts';
import { useRun } from '../state/screens/run.ts';
import { screensOf, screenTitles } from '../state/view/screens.ts';
import { toggleTheme, useTheme } from '../state/view/theme.ts';
import { useView } from '../state/view/view.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { Logo } from '../ui/Logo.tsx';
import { Warnings } from '../ui/Notice.tsx';
import { Segmented } from '../ui/Segmented.tsx';
import { describeDataset } from './dataset-facts.ts';

function DatasetTitle({ handle, summary }: OpenDataset): ReactElement {
  const [{ name, warnings, corrupted }, facts] = [summary, describeDataset(summary)];
  return (
    <>
      <div className="dataset-title">
        <h1 className="clipped" title={name}>
          {name}
        </h1>
        <p className="muted clipped" title={facts}>
          {facts}
        </p>
      </div>
      {warnings.length > 0 && (
        <button className="button quiet notes" popoverTarget="notes">
          <TriangleAlert />
          <span className="clipped">
            {corrupted?.length ? '10% corrupted on purpose' : counted(warnings.length, 'note')}
          </span>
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
        segments={screensOf(summary).map((value) => ({ value, content: screenTitles[value] }))}
        onChange={goToScreen}
      />
      <SearchBox />
      <span className="row tools">
        <UndoButtons />
        <ActionButton
          icon={<Columns3 />}
          action={{ title: 'Columns', group: 'General', run: () => void reviewColumns(handle) }}
        />
        <button className="button quiet" title="Open" onClick={() => perform({ type: 'open' })}>
          <FolderOpen />
        </button>
        <ActionButton
          icon={<X />}
          action={{
            title: 'Close project',
            group: 'General',
            run: () => perform({ type: 'close-dataset' }),
          }}
        />
      </span>
    </>
  );
}

export function Header(): ReactElement {
  const open = useDataset((state) => state.open);
  const selected = useRun((run) => run.selection !== null);
  const needsSelection = useView(({ screen }) => screen === 'select' || screen === 'compare');
  const dark = useTheme() === 'dark';
  return (
    <header className="header row">
      <Logo size={24} />
      {open ? <DatasetTitle key={open.handle.id} {...open} /> : <h1 className="spacer">Winnow</h1>}
      <PaletteButton />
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
          disabled={needsSelection && !selected}
          onClick={() => perform({ type: 'export' })}
        >
          <Download /> Export
        </button>
      )}
    </header>
  );
}
