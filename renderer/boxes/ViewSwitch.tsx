import type { ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { useActions } from '../state/commands/actions.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useJob } from '../ui/JobProgress.tsx';
import { Segmented, type Segment } from '../ui/Segmented.tsx';
import { HideBoxes } from './BoxEditor.tsx';
import { showView, type DetectionView } from './view-switch.ts';

function Switch({ pictures, objects }: Record<DetectionView, number>): ReactElement {
  const view = useSummary().objectsOf ? 'objects' : 'pictures';
  const other = view === 'objects' ? 'pictures' : 'objects';
  const disabled = useJob('recording') !== undefined || objects === 0;
  useActions([
    { title: `Show the ${other}`, keys: ['O'], disabled, run: () => void showView(other) },
  ]);
  const segment = (value: DetectionView, name: string, count: number): Segment<DetectionView> => ({
    value,
    disabled: disabled && value === other,
    title: `A row for each of the ${formatCount(count)} ${value === 'objects' ? 'boxes' : value} (O)`,
    content: name,
  });
  return (
    <div className="section">
      <div className="row view-switch">
        <Segmented
          label="Rows are"
          value={view}
          segments={[
            segment('pictures', 'Pictures', pictures),
            segment('objects', 'Objects', objects),
          ]}
          onChange={(value) => void showView(value)}
        />
        <HideBoxes />
      </div>
      {view === 'objects' && (
        <p className="small muted">
          Each box is a row. A detector trains on whole pictures, so the other screens go back to
          those, with your edits.
        </p>
      )}
    </div>
  );
}

/** At the head of the settings, for a detection dataset. */
export function ViewSwitch(): ReactElement | null {
  const { boxes } = useSummary().edits;
  return boxes ? <Switch pictures={boxes.starts.length - 1} objects={boxes.labels.length} /> : null;
}
