import type { DatasetSummary } from '../../../protocol/dataset/dataset.ts';
import type { Screen } from './view.ts';

export const screenTitles: Record<Screen, string> = {
  select: 'Select',
  review: 'Review',
  compare: 'Compare',
  label: 'Label',
  schedule: 'Schedule',
  compress: 'Compress',
};

/** The screens that a dataset can serve, in order. */
export function screensOf({ classes, language, values, objectsOf }: DatasetSummary): Screen[] {
  // A text's features are Winnow's own, so only the proxy could be compressed on them.
  // Compression is judged by accuracy, which takes one class for each row.
  const compressible = !values && !objectsOf && (classes.length > 1 || !language);
  return (Object.keys(screenTitles) as Screen[]).filter(
    (screen) => screen !== 'compress' || compressible,
  );
}
