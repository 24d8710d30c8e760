import { useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { useView } from '../state/view/view.ts';
import { clamp } from '../ui/numbers.ts';
import { useSize } from '../ui/use-size.ts';

/** Browsers lay out nothing much taller. A longer list scrolls by more than a pixel to a pixel. */
const TALLEST = 8_000_000;
const SPARE_LINES = 2;

interface Props {
  rows: Int32Array;
  /** A row to keep in sight. */
  cursor?: number;
  lineHeight: number;
  /** How many rows share a line of the given width. */
  perLine(width: number): number;
  /** One line tall. */
  header?: ReactNode;
  children(row: number): ReactNode;
}

/** Scrolls through any number of rows, and renders only the lines in sight. */
export function Lines(props: Props): ReactElement {
  const { rows, cursor, lineHeight, perLine, header, children } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const [size, [scrolled, setScrolled]] = [useSize(scroller), useState(0)];
  const across = Math.max(1, perLine(size.width));
  const lineCount = Math.ceil(rows.length / across);
  const [whole, inSight] = [lineCount * lineHeight, size.height - (header ? lineHeight : 0)];
  const height = Math.min(whole, TALLEST);
  const gearing = whole > height ? (whole - inSight) / (height - inSight) : 1;

  const cursorLine = cursor === undefined ? -1 : Math.floor(rows.indexOf(cursor) / across);
  useEffect(() => {
    const element = scroller.current;
    if (!element || cursorLine < 0 || inSight <= 0) return;
    const top = cursorLine * lineHeight;
    const wanted = clamp(element.scrollTop * gearing, top + lineHeight - inSight, top);
    element.scrollTop = wanted / gearing;
  }, [cursorLine, lineHeight, inSight, gearing]);

  const position = clamp(scrolled, 0, Math.max(0, height - inSight));
  const first = Math.max(0, Math.floor((position * gearing) / lineHeight) - SPARE_LINES);
  const count = Math.min(lineCount - first, Math.ceil(inSight / lineHeight) + 2 * SPARE_LINES + 1);
  return (
    <div
      ref={scroller}
      className="grid-scroller"
      tabIndex={0}
      onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      onPointerLeave={() => useView.setState({ hover: null })}
    >
      {header}
      <div style={{ position: 'relative', height, overflow: 'hidden' }}>
        {Array.from({ length: count }, (_, at) => first + at).map((line) => (
          <div
            key={line}
            className="grid-line"
            style={{
              top: line * lineHeight - position * (gearing - 1),
              height: lineHeight,
              gridTemplateColumns: `repeat(${across}, minmax(0, 1fr))`,
            }}
          >
            {Array.from(rows.subarray(line * across, (line + 1) * across), children)}
          </div>
        ))}
      </div>
    </div>
  );
}
