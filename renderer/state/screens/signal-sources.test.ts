import { afterEach, expect, test } from 'vitest';
import { resetDatasetStores } from '../dataset/dataset-store.ts';
import {
  adoptTokenSource,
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

const single = { signals: file('tokens'), model: { type: 'model' } };
const paired = { ...single, referenceModel: { type: 'model' } };

test('a reference model goes only to the methods that declare one', () => {
  useSources.setState({ model: 'small', referenceModel: 'large' });
  expect([single, paired, judging].map((each) => withSources(each, { model: 'old' }))).toEqual([
    { model: 'small' },
    { model: 'small', referenceModel: 'large' },
    {},
  ]);
});

test.each([
  ['the same model', single, { model: 'small' }, { model: 'small', referenceModel: 'large' }],
  ['another model', single, { model: 'other' }, { model: 'other' }],
  ['a file', paired, { signals: 'a.jsonl', model: '' }, { signals: 'a.jsonl' }],
  ['the built-in model', paired, {}, {}],
  ['no use for one', { signals: file('tokens') }, {}, { model: 'small', referenceModel: 'large' }],
])('going back to a run with %s', (_, declared, values, sent) => {
  useSources.setState({ model: 'small', referenceModel: 'large' });
  adoptTokenSource(declared, values);
  expect(withSources(paired)).toEqual(sent);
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
