import type { ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { KeyItem } from '../plots/PlotKey.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { toggleClass, useView } from '../state/view/view.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { useColourRule, useScoreRamp, useSidesKey, useValueRamp } from './use-caption.ts';
import type { SideNames } from './use-caption.ts';
import { useColouring, type Colouring } from './use-marks.ts';

const MOST_CLASSES = 12;
/** Of more, only a few are named here, so that the legend stays out of the way. */
const FIRST_CLASSES = 3;

function ClassLegend(): ReactElement {
  const [{ classes }, chosen] = [useSummary(), useView((view) => view.classes)];
  const labels = [...classes.keys()].filter((label) => !classes[label].merged);
  const rule = useColourRule();
  // Among sets the chosen labels give the colours, so they are the ones to name.
  const named = rule && chosen.size > 0 ? [...chosen].slice(0, MOST_CLASSES) : [];
  const shown =
    labels.length <= MOST_CLASSES
      ? [...new Set([...labels, ...named])]
      : named.length > 0
        ? named
        : labels.slice(0, FIRST_CLASSES);
  const more = (named.length > 0 ? chosen.size : labels.length) - shown.length;
  return (
    <>
      {rule && labels.length > 0 && <span className="row muted">{rule}:</span>}
      {shown.map((label) => (
        <button
          key={label}
          className={chosen.size > 0 && !chosen.has(label) ? 'row left-out' : 'row'}
          aria-pressed={chosen.has(label)}
          onClick={() => toggleClass(label)}
        >
          <ClassName label={label} />
        </button>
      ))}
      {more > 0 && <span className="row muted">{formatCount(more)} more</span>}
    </>
  );
}

function ValueLegend(): ReactElement | null {
  const ramp = useValueRamp();
  if (!ramp) return null;
  const { name, low, between, high, colours } = ramp;
  return (
    <span className="row numeric value-legend">
      <span className="clipped">{name}</span>
      <span>
        <span
          className="ramp"
          style={{ background: `linear-gradient(90deg, ${colours.join()})` }}
        />
        <span className="ramp-ticks">
          {[low, ...between, high].map((tick, at) => (
            <span key={at}>{tick}</span>
          ))}
        </span>
      </span>
    </span>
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
  const isNumber = useSummary().task === 'regression';
  return (
    <div className="legend" role="group" aria-label="Legend">
      {colourBy === 'class' && (isNumber ? <ValueLegend /> : <ClassLegend />)}
      {colourBy === 'score' && <ScoreLegend {...colouring} />}
      {colourBy === 'kept' && sides.map((side) => <KeyItem key={side.name} {...side} />)}
    </div>
  );
}
