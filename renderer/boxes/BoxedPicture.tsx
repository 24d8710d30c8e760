import { useState, type CSSProperties, type MouseEvent, type ReactElement } from 'react';
import type { Box } from '../../protocol/dataset/boxes.ts';
import { DROPPED } from '../../protocol/dataset/edits.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { classColour, css } from '../ui/colours.ts';
import { useBoxStandings, useBoxView } from './box-view.ts';
import './boxes.css';
import { boxUnder } from './picking.ts';

/** How far beside a box a click may fall, in pixels, so that an empty one can be chosen too. */
const SLACK = 4;

interface Props {
  /** The picture's row. */
  row: number;
  url: string;
  boxes: Box[];
  /** A `thumbnail` has no names. Only a `large` one shows dropped boxes. */
  size: 'thumbnail' | 'card' | 'large';
  flagged?: number[];
  chosen?: number;
  /** Undefined for a click beside every box. */
  onChoose?(box: number | undefined): void;
}

function placeOf({ left, top, right, bottom }: Box): CSSProperties {
  return {
    left: `${100 * Math.min(left, right)}%`,
    top: `${100 * Math.min(top, bottom)}%`,
    width: `${100 * Math.abs(right - left)}%`,
    height: `${100 * Math.abs(bottom - top)}%`,
  };
}

function classNameOf(flags: Record<string, boolean | undefined>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(' ');
}

/** A picture with its boxes, in their classes' colours. */
export function BoxedPicture(props: Props): ReactElement {
  const { row, url, boxes, size, flagged = [], chosen, onChoose } = props;
  const [{ classes }, standings] = [useSummary(), useBoxStandings(row)];
  const areHidden = useBoxView((view) => view.areHidden);
  // The shape is the decoded picture's, which may not be the one that the annotation states.
  const [loaded, setLoaded] = useState<{ row: number; ratio: number }>();
  const isNamed = size !== 'thumbnail';
  const choose = ({ currentTarget, clientX, clientY }: MouseEvent): void => {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    const at = { x: (clientX - left) / width, y: (clientY - top) / height };
    onChoose?.(boxUnder(boxes, at, { x: SLACK / width, y: SLACK / height }, chosen));
  };
  const drawn = (loaded?.row === row ? boxes : []).map((box, at) => {
    const { label, state } = standings[at];
    const [gone, isChosen] = [state === DROPPED, at === chosen];
    if (!isChosen && (areHidden || (gone && size !== 'large'))) return null;
    return (
      <span
        key={at}
        className={classNameOf({
          box: true,
          gone,
          chosen: isChosen,
          flagged: flagged.includes(at),
        })}
        style={{ ...placeOf(box), '--colour': css(classColour(label)) } as CSSProperties}
        data-box={at}
        aria-hidden
      >
        {isNamed && <span className="box-name">{classes[label]?.name}</span>}
      </span>
    );
  });
  return (
    <span className={size === 'large' ? 'picture boxed large' : 'picture boxed'}>
      <span
        className={classNameOf({
          'box-frame': true,
          named: isNamed,
          'has-flagged': flagged.length > 0,
        })}
        style={{ '--ratio': loaded?.ratio } as CSSProperties}
        onClick={onChoose && choose}
      >
        <img
          src={url}
          alt={`Picture ${row}`}
          draggable={false}
          onLoad={({ currentTarget: { naturalWidth, naturalHeight } }) =>
            setLoaded({ row, ratio: naturalWidth / naturalHeight })
          }
        />
        {chosen !== undefined && drawn.length > 0 && (
          <span className="box-shade">
            <span style={placeOf(boxes[chosen])} />
          </span>
        )}
        {drawn}
      </span>
    </span>
  );
}
