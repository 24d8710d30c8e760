/** `winnow score --dynamics`: every difficulty score of a recorded run, as a table. */
import { rounded, counted, formatCount } from '../protocol/words.ts';
import type { DataFlags } from './data-flags.ts';
import { formatOf } from './output.ts';
import { print, tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

/** In the order of the operation's scores. */
const HEADER = 'index,el2n,forgetting,aum,confidence,variability,loss,correctness\n';

export async function scoreRecording(
  paths: string[],
  flags: DataFlags & { dynamics: string; output?: string },
): Promise<void> {
  const { dynamics: path, output, seed } = flags;
  formatOf(output, ['csv'], 'the scores of a recorded run are');
  await withDataset(paths, { ...flags, embedText: false }, async (curation, job) => {
    const { scores, confidence, source, warnings } = await curation.dynamics({ path, seed }, job);
    const cell = (value: number): number | string => (Number.isNaN(value) ? '' : rounded(value, 7));
    const lines = Array.from(
      confidence,
      (_, row) => `${[row, ...scores.map(({ values }) => cell(values[row]))]}\n`,
    );
    const table = HEADER + lines.join('');
    if (output === undefined) print(table);
    else await curation.write(output, table);
    warn([...curation.summary.warnings, ...warnings]);
    const scored = confidence.filter((value) => !Number.isNaN(value)).length;
    tell(`Scored ${formatCount(scored)} of ${counted(confidence.length, 'row')} from ${source}.`);
  });
}
