import type { ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { KeyItem } from '../plots/PlotKey.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { toggleClass, useView } from '../state/view/view.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { useScoreRamp, useSidesKey, type SideNames } from './use-caption.ts';
import { useColouring, type Colouring } from './use-marks.ts';

const MOST_CLASSES = 12;
/** Of more, only a few are named here, so that the legend stays out of the way. */
const FIRST_CLASSES = 3;

function ClassLegend(): ReactElement {
  const [{ classes }, chosen] = [useSummary(), useView((view) => view.classes)];
  const labels = [...classes.keys()].filter((label) => !classes[label].merged);
  return (
    <>
      {labels.slice(0, labels.length > MOST_CLASSES ? FIRST_CLASSES : undefined).map((label) => (
        <button
          key={label}
          className={chosen.size > 0 && !chosen.has(label) ? 'row left-out' : 'row'}
          aria-pressed={chosen.has(label)}
          onClick={() => toggleClass(label)}
        >
          <ClassName label={label} />
        </button>
      ))}
      {labels.length > MOST_CLASSES && (
        <span className="row muted">{formatCount(labels.length - FIRST_CLASSES)} more</span>
      )}
    </>
  );
}

function ScoreLegend(colouring: Colouring): ReactElement | null {
  const ramp = useScoreRamp(colouring);
  if (!ramp) return null;
  return (
    <span className="row numeric">
      {ramp.name}: {ramp.low}
      <span
        className="ramp"
        style={{ background: `linear-gradient(90deg, ${ramp.colours.join()})` }}
      />
      {ramp.high}
    </span>
  );
}

/** What the colours mean: the map's, unless it is `of` others. Clicking classes shows only those. */
export function Legend({ names, of }: { names: SideNames; of?: Colouring }): ReactElement {
  const ofMap = useColouring();
  const colouring = of ?? ofMap;
  const [{ colourBy }, sides] = [colouring, useSidesKey(names)];
  return (
    <div className="legend" role="group" aria-label="Legend">
      {colourBy === 'class' && <ClassLegend />}
      {colourBy === 'score' && <ScoreLegend {...colouring} />}
      {colourBy === 'kept' && sides.map((side) => <KeyItem key={side.name} {...side} />)}
    </div>
  );
}
