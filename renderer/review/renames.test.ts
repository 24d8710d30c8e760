import { expect, it } from 'vitest';
import { openTask, tagged } from '../../worker/tasks.fixture.ts';
import { withRenames } from './renames.ts';

it('suggests what a label is called now, after two renames and a merge', async () => {
  const curation = await openTask('multi-label', tagged({ count: 40 }));
  await curation.edit({ edit: { rename: [{ from: 'red', to: 'pink' }] } });
  await curation.edit({ edit: { rename: [{ from: 'pink', to: 'sweet' }] } });
  const { classes } = curation.summary;
  const [red, sweet] = ['red', 'sweet'].map((name) =>
    classes.findIndex((each) => each.name === name),
  );
  const issue = { suggested: red, label: '["red","round","sweet"]', tags: [{ label: red }] };
  expect(
    withRenames({ labels: { issues: [issue] } }, 'multi-label', classes).labels.issues,
  ).toEqual([{ suggested: sweet, label: '["round","sweet"]', tags: [{ label: sweet }] }]);
});
