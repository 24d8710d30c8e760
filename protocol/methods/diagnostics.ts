/** A method's evidence, as data that shared components draw in a narrow panel. */
export type Diagnostic = Curve | Histogram | Scatter | FigureTable;

interface Plotted {
  title: string;
  xLabel: string;
  /** Labelled vertical lines, such as a budget or a threshold. */
  marks?: { x: number; label: string }[];
}

/** Up to four series of at most a few hundred points. The first is the method's own. */
export interface Curve extends Plotted {
  type: 'curve';
  yLabel: string;
  series: { name: string; x: number[]; y: number[] }[];
}

/** Up to four series over the same bins. */
export interface Histogram extends Plotted {
  type: 'histogram';
  yLabel: string;
  /** One more than there are bins. */
  edges: number[];
  series: { name: string; heights: number[] }[];
}

/** At most about 1,000 points. */
export interface Scatter extends Plotted {
  type: 'scatter';
  yLabel: string;
  x: number[];
  y: number[];
  /** The points to pick out, and what sets them apart, such as "kept". */
  highlight?: { name: string; points: boolean[] };
}

/** At most four columns and a dozen rows. */
export interface FigureTable {
  type: 'table';
  title: string;
  columns: string[];
  rows: (string | number)[][];
}
