/** What a colour stands for: dots or bars, or a line where it has `dashes`. */
export interface KeyEntry {
  name: string;
  /** May be a variable of theme.css. */
  colour: string;
  /** A dash array, or "none" for a solid line. */
  dashes?: string;
}

/** A colour scale from `low` to `high`. */
export interface Ramp {
  name: string;
  low: string;
  high: string;
  colours: string[];
}

/** The words that let a saved plot stand alone. */
export interface Caption {
  title: string;
  /** A sentence or two under the title. */
  note?: string;
  x?: string;
  y?: string;
  key?: KeyEntry[];
  ramp?: Ramp;
}

/** A chart always names its axes. */
export type ChartCaption = Caption & Required<Pick<Caption, 'x' | 'y'>>;
