import { THRESHOLDS, type Audit, type IssueKind } from '../../../protocol/audit/audit.ts';
import type { Confusion } from '../../../protocol/audit/label-audit.ts';
import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import { UNTOUCHED, type Edit, type EditedBoxes } from '../../../protocol/dataset/edits.ts';
import { isCancelled, reportOf } from '../../../protocol/errors.ts';
import type { Named } from '../../../protocol/methods/results.ts';
import { call } from '../../engine/client.ts';
import { launchSeed } from '../../engine/launch.ts';
import { sourceLabelsOf, spellingAt } from '../../labels/row-labels.ts';
import { viewStore } from '../dataset/dataset-store.ts';
import { editsKey, openDataset } from '../dataset/dataset.ts';
import { editsSent, takeStep } from '../dataset/edits.ts';
import { runJob, showError } from '../jobs.ts';
import { oneAtATime } from '../newest.ts';
import { isRecordingAwaited, useRecording } from './signal-sources.ts';

export type ReviewList = IssueKind | 'any' | 'edited';

/** The rows that were kept in each list of findings. Keeping a row answers only that list. */
export type KeptIn = Partial<Record<ReviewList, number[]>>;

interface ReviewState {
  /** With the key of the edits that it was made under, and the labels as they then were. */
  audit:
    | (Named<Audit> & {
        edits: string;
        given: Int32Array;
        /** Where the rows are pictures with boxes. */
        givenBoxes?: EditedBoxes;
        scores: ScoreColumn[];
      })
    | null;
  /** False until the screen is first shown. */
  started: boolean;
  failure: string | null;
  /** The path of the curator's own probabilities. */
  probabilities: string | undefined;
  list: ReviewList;
  /** Narrows the wrong labels to one pair of classes. For sets, one of the two is `UNLABELLED`. */
  pair: Confusion | null;
  /** As the curator has set it. The audit's own follows. */
  threshold: number;
  showsPairs: boolean;
  keptIn: KeptIn;
}

const initial: ReviewState = {
  audit: null,
  started: false,
  failure: null,
  probabilities: undefined,
  list: 'label',
  pair: null,
  threshold: THRESHOLDS.default,
  showsPairs: true,
  keptIn: {},
};

export const useReview = viewStore<ReviewState>(() => initial);

const followThreshold = oneAtATime(async () => {
  await editsSent();
  const { audit, threshold } = useReview.getState();
  if (!audit || audit.threshold === threshold) return;
  try {
    const copies = await call(openDataset().handle.id, 'copies', {
      seed: launchSeed,
      threshold,
      audit: audit.id,
    });
    // A new check, or another dataset, may have come meanwhile.
    if (useReview.getState().audit === audit)
      useReview.setState({ audit: { ...audit, ...copies } });
  } catch (error) {
    useReview.setState((now) => (now.audit === audit ? { threshold: audit.threshold } : now));
    showError(error);
  }
});

export function setThreshold(threshold: number): void {
  useReview.setState({ threshold: Number(threshold.toFixed(3)) });
  followThreshold();
}

/** Rows whose verdict is on its way to the engine, and which therefore still look untouched. */
const unconfirmed = new Set<number>();

/** Makes an edit from the list on show. */
export function giveVerdict(edit: Edit): void {
  const { list, keptIn } = useReview.getState();
  const { summary } = openDataset();
  const [{ edits }, source] = [summary, sourceLabelsOf(summary)];
  const standing: KeptIn = Object.fromEntries(
    Object.entries(keptIn).map(([name, rows]) => [
      name,
      rows.filter((row) => edits.states[row] !== UNTOUCHED || unconfirmed.has(row)),
    ]),
  );
  const note = (name: ReviewList, rows: number[]): void => {
    if (rows.length > 0) standing[name] = [...new Set([...(standing[name] ?? []), ...rows])];
  };
  // Giving a row the label that it came with marks it as kept, but speaks only of its label.
  const confirmed = (edit.relabel ?? []).flatMap(({ rows, label }) =>
    rows.filter((row) => spellingAt(source, row) === label),
  );
  const noted = list === 'any' || list === 'edited' ? [] : [...(edit.keep ?? []), ...confirmed];
  if (noted.length > 0) {
    note(list, edit.keep ?? []);
    note('label', confirmed);
  }
  if (Object.keys(standing).length > 0) useReview.setState({ keptIn: standing });
  for (const row of noted) unconfirmed.add(row);
  void takeStep({ edit }).then(() => noted.forEach((row) => unconfirmed.delete(row)));
}

/** A file of probabilities is taken on only once it has been read without fault. */
export async function runAudit(probabilities: string | undefined): Promise<void> {
  useReview.setState({ started: true, failure: null });
  // The check starts again once the recording has been read.
  if (isRecordingAwaited()) return;
  await editsSent();
  const [{ handle, summary }, edits] = [openDataset(), editsKey()];
  const { threshold } = useReview.getState();
  // Without labels to check, a recording must not stand in the way of the other checks.
  const hasLabels = !summary.values && summary.classes.filter(({ count }) => count > 0).length > 1;
  const dynamics = hasLabels && !probabilities ? useRecording.getState().read?.path : undefined;
  try {
    const audit = await runJob('audit', 'Checking the rows', (job) =>
      call(handle.id, 'audit', { seed: launchSeed, probabilities, dynamics, threshold }, job),
    );
    const { noiseRate, wrong } = audit.labels;
    const score = { name: 'Wrong label', help: 'The chance that it is wrong.', values: wrong };
    const scores = noiseRate === null ? [] : [score];
    const givenBoxes = summary.objectsOf ? undefined : summary.edits.boxes;
    useReview.setState(({ list }) => ({
      audit: { ...audit, edits, given: summary.labels, givenBoxes, scores },
      probabilities,
      pair: null,
      list: list === 'label' && noiseRate === null ? 'duplicate' : list,
    }));
    followThreshold();
  } catch (error) {
    if (!isCancelled(error)) useReview.setState({ failure: reportOf(error).message });
  }
}
