import { expect, test } from 'vitest';
import { swapsFound, unpackedVoc, writeSwapped } from '../../bench/box-sets.ts';
import { auditLabels } from '../../worker/audit/labels.ts';
import { Job } from '../../worker/compute/job.ts';
import { writeFiles } from '../../worker/curation.fixture.ts';
import { openDataset } from '../../worker/curation.ts';
import { createDataset } from '../../worker/dataset/dataset.ts';
import { labelValues } from '../../worker/dataset/label-values.ts';
import { readSources } from '../../worker/dataset/sources/sources.ts';
import { publicFile } from './public-data.fixture.ts';

test("nine in ten of BCCD's swapped box classes are found, with the built-in features", async () => {
  const [archive, job] = [publicFile('bccd/voc.zip'), new Job()];
  const { labels } = createDataset(await readSources([archive], {}, job), {});
  const set = unpackedVoc(archive, writeFiles({ 'bccd/README': '' })[0]);
  writeSwapped(set, 0.1, 7);
  const { summary, workspace } = await openDataset(set.folder, { threads: 0, cache: false });
  const { issues } = await auditLabels(workspace, {}, job);
  const counts = swapsFound(labelValues('detection', labels), summary, issues);
  expect(counts.swapped).toBeGreaterThan(200);
  expect(counts.found / counts.swapped).toBeGreaterThan(0.9);
  expect(counts.restored / counts.flagged).toBeGreaterThan(0.9);
});
