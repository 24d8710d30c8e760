import type { ReactElement } from 'react';
import { AnnotationScreen } from './boxes/AnnotationScreen.tsx';
import { ObjectExportDialog } from './boxes/ObjectExportDialog.tsx';
import { CompareScreen } from './compare/CompareScreen.tsx';
import { CompressScreen } from './compress/CompressScreen.tsx';
import { ModelExportDialog } from './compress/ModelExportDialog.tsx';
import { RowDialog } from './detail/RowDialog.tsx';
import { hasClient } from './engine/launch.ts';
import { ExportDialog } from './export/ExportDialog.tsx';
import { LabelExportDialog } from './export/LabelExportDialog.tsx';
import { ErrorBanner } from './frame/ErrorBanner.tsx';
import './frame/frame.css';
import { Header } from './frame/Header.tsx';
import { HoverCard } from './frame/HoverCard.tsx';
import { StatusBar } from './frame/StatusBar.tsx';
import { LabelScreen } from './label/LabelScreen.tsx';
import { ConfirmDialog } from './opening/ConfirmDialog.tsx';
import { DropTarget } from './opening/DropTarget.tsx';
import { UpgradeNotice } from './opening/UpgradeNotice.tsx';
import { Palette } from './palette/Palette.tsx';
import { ClientLink } from './project/ClientLink.tsx';
import { EarlierWork } from './project/EarlierWork.tsx';
import { ProjectQuestion } from './project/ProjectQuestion.tsx';
import { SourceChangeNotice } from './project/SourceChange.tsx';
import { WaitingNotice } from './recording/WaitingRecordings.tsx';
import { ReviewScreen } from './review/ReviewScreen.tsx';
import { ScheduleExportDialog } from './schedule/ScheduleExportDialog.tsx';
import { ScheduleScreen } from './schedule/ScheduleScreen.tsx';
import { SelectScreen } from './select/SelectScreen.tsx';
import { StartScreen } from './start/StartScreen.tsx';
import { useDataset } from './state/dataset/dataset.ts';
import { useView } from './state/view/view.ts';
import { ErrorBoundary } from './ui/ErrorBoundary.tsx';

const screens = {
  select: { Screen: SelectScreen, Export: ExportDialog },
  review: { Screen: ReviewScreen, Export: LabelExportDialog },
  compare: { Screen: CompareScreen, Export: ExportDialog },
  label: { Screen: LabelScreen, Export: LabelExportDialog },
  schedule: { Screen: ScheduleScreen, Export: ScheduleExportDialog },
  compress: { Screen: CompressScreen, Export: ModelExportDialog },
};

export function App(): ReactElement {
  const { open, draft, resuming } = useDataset();
  const exporting = useView((view) => view.exporting);
  const screen = useView((view) => view.screen);
  const isAnnotating = screen === 'label' && open?.summary.task === 'detection';
  const { Screen, Export } = {
    ...screens[screen],
    ...(isAnnotating && { Screen: AnnotationScreen }),
  };
  const detail = useView((view) => view.detail);
  return (
    <div className="app">
      <Header />
      {open ? (
        <ErrorBoundary key={`${open.handle.id} ${screen}`}>
          <Screen />
        </ErrorBoundary>
      ) : resuming ? (
        <main />
      ) : (
        <StartScreen />
      )}
      <StatusBar />
      {draft && <ConfirmDialog key={draft.handle.id} draft={draft} />}
      {open && exporting && (open.summary.objectsOf ? <ObjectExportDialog /> : <Export />)}
      {open && detail !== null && <RowDialog row={detail} />}
      {open && <HoverCard />}
      {open && hasClient && <ClientLink dataset={open.handle.id} />}
      <ProjectQuestion />
      <div className="toasts">
        <UpgradeNotice />
        <WaitingNotice />
        <EarlierWork />
        <SourceChangeNotice />
      </div>
      <Palette />
      <ErrorBanner />
      <DropTarget />
    </div>
  );
}
