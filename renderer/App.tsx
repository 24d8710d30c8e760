import type { ReactElement } from 'react';
import { CompareScreen } from './compare/CompareScreen.tsx';
import { RowDialog } from './detail/RowDialog.tsx';
import { ExportDialog } from './export/ExportDialog.tsx';
import { ErrorBanner } from './frame/ErrorBanner.tsx';
import { Header } from './frame/Header.tsx';
import { HoverCard } from './frame/HoverCard.tsx';
import { StatusBar } from './frame/StatusBar.tsx';
import { Workspace } from './frame/Workspace.tsx';
import './frame/frame.css';
import { ConfirmDialog } from './opening/ConfirmDialog.tsx';
import { DropTarget } from './opening/DropTarget.tsx';
import { StartScreen } from './start/StartScreen.tsx';
import { useDataset } from './state/dataset.ts';
import { useView } from './state/view.ts';

export function App(): ReactElement {
  const { open, draft, resuming } = useDataset();
  const exporting = useView((view) => view.exporting);
  const Screen = useView((view) => view.screen) === 'select' ? Workspace : CompareScreen;
  const detail = useView((view) => view.detail);
  return (
    <div className="app">
      <Header />
      {open ? <Screen key={open.handle.id} /> : resuming ? <main /> : <StartScreen />}
      <StatusBar />
      {draft && <ConfirmDialog key={draft.handle.id} draft={draft} />}
      {open && exporting && <ExportDialog />}
      {open && detail !== null && <RowDialog row={detail} />}
      {open && <HoverCard />}
      <ErrorBanner />
      <DropTarget />
    </div>
  );
}
