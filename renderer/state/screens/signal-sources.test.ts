import { afterEach, expect, test } from 'vitest';
import { resetDatasetStores } from '../dataset/dataset-store.ts';
import {
  sourcesSettled,
  stepsWithSources,
  useRecording,
  useSources,
  withSources,
} from './signal-sources.ts';

const file = (signal) => ({ type: 'file', signal });
const judging = { probabilities: file('labelNoise'), dynamics: file('labelNoise') };

afterEach(resetDatasetStores);

test('the chosen sources go to whatever declares them, in place of any saved earlier', () => {
  useSources.setState({ signals: 'tokens.jsonl' });
  useRecording.setState({
    read: { path: 'run' },
    stepKinds: [{ id: 'labels', parameters: judging }],
  });
  expect(withSources(judging, { cutoff: 1, dynamics: 'old' })).toEqual({
    cutoff: 1,
    dynamics: 'run',
  });
  expect(withSources({ signals: file('tokens') })).toEqual({ signals: 'tokens.jsonl' });
  expect(stepsWithSources([{ kind: 'labels' }, { kind: 'copies' }])).toEqual([
    { kind: 'labels', parameters: { dynamics: 'run' } },
    { kind: 'copies' },
  ]);
});

test("a method's own file of the same signal comes first", () => {
  useRecording.setState({ read: { path: 'run' } });
  expect(withSources(judging, { probabilities: 'p.npy' })).toEqual({ probabilities: 'p.npy' });
});

test('a chosen run is waited for, and one that fails is not sent', async () => {
  useSources.setState({ dynamics: 'run' });
  const settled = sourcesSettled().then(() => 'settled');
  expect(await Promise.race([settled, new Promise((go) => setTimeout(go, 0, 'waiting'))])).toBe(
    'waiting',
  );
  useRecording.setState({ failure: 'It is gone.' });
  expect([await settled, withSources(judging)]).toEqual(['settled', {}]);
});
