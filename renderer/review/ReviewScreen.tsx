import { useEffect, useMemo, type ReactElement } from 'react';
import { BoxCase } from '../boxes/BoxCase.tsx';
import { isOfBoxes, withBoxesOf } from '../boxes/flagged-boxes.ts';
import { ViewSwitch } from '../boxes/ViewSwitch.tsx';
import { MapAndCartography } from '../cartography/MapAndCartography.tsx';
import { ClassesPanel } from '../classes/ClassesPanel.tsx';
import { useCursor } from '../edits/cursor.ts';
import { EditsPanel } from '../edits/EditsPanel.tsx';
import { Workspace } from '../frame/Workspace.tsx';
import { RecordingOffer, RecordingPanel } from '../recording/RecordingPanel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { runAudit, useReview } from '../state/screens/review.ts';
import { maskOf, useFilter } from '../state/view/masks.ts';
import { AuditPanel } from './AuditPanel.tsx';
import { CasePanel } from './CasePanel.tsx';
import { EdgePairsPanel } from './EdgePairsPanel.tsx';
import { FindingList } from './FindingList.tsx';
import { edgePairsOf, findingsOf, isOfPair, rowsOf } from './listing.ts';
import { NoisePanel } from './NoisePanel.tsx';
import { PredictabilityPanel } from './PredictabilityPanel.tsx';
import { successorOf, withRenames } from './renames.ts';
import { ThresholdPanel } from './ThresholdPanel.tsx';
import { openFindings, verdictsIn } from './verdicts.ts';

/** The first check opens on a list that has something in it. */
async function checkRows(): Promise<void> {
  await runAudit(useReview.getState().probabilities);
  const { audit, list } = useReview.getState();
  if (list === 'any' || list === 'edited') return;
  const kinds = [list, 'label', 'bad-box', 'duplicate', 'leak', 'bad-picture', 'outlier'] as const;
  useReview.setState({ list: kinds.find((kind) => findingsOf(audit, kind).size > 0) ?? list });
}

export function ReviewScreen(): ReactElement {
  const { audit, started, list, pair, showsPairs, keptIn } = useReview();
  const summary = useSummary();
  const { rowCount, task, classes, edits } = summary;
  useEffect(() => void (started || checkRows()), [started]);

  const narrowed = useMemo(() => audit && withBoxesOf(pair, audit), [audit, pair]);
  const current = useMemo(
    () => narrowed && withRenames(narrowed, task, classes),
    [narrowed, task, classes],
  );
  const [findings, filter] = [
    useMemo(() => findingsOf(current, list), [current, list]),
    useFilter('none'),
  ];
  const all = useMemo(() => {
    const rows = rowsOf(list, findings, edits.states);
    if (!audit || !pair || audit.givenBoxes) return rows;
    const now = (label: number): number => successorOf(classes, label);
    const wanted = { ...pair, given: now(pair.given), actual: now(pair.actual) };
    return rows.filter((row) => isOfPair(findings.get(row), now(audit.given[row]), wanted));
  }, [audit, list, pair, findings, classes, edits.states]);
  const rows = useMemo(() => (filter ? all.filter((row) => filter[row]) : all), [all, filter]);
  const picked = useMemo(
    () => (list === 'any' || !audit ? null : maskOf(all, rowCount)),
    [list, audit, all, rowCount],
  );
  const verdicts = useMemo(() => verdictsIn(list, summary, keptIn), [list, summary, keptIn]);
  const isOpen = useMemo(() => openFindings(findings, verdicts), [findings, verdicts]);
  const shown = { rows, findings, verdicts, isOpen, cursor: useCursor(rows, isOpen) };
  const finding = findings.get(shown.cursor.row ?? -1);
  const pairs = showsPairs ? edgePairsOf(audit, list) : undefined;
  return (
    <Workspace
      wide
      settings={
        <>
          <ViewSwitch />
          <RecordingPanel />
          <AuditPanel />
          {summary.objectsOf && <ClassesPanel />}
          <ThresholdPanel />
          <NoisePanel />
          <PredictabilityPanel />
          <RecordingOffer />
          <EditsPanel />
        </>
      }
      map={
        pairs ? (
          <EdgePairsPanel {...pairs} />
        ) : (
          <MapAndCartography picked={picked} names={['Listed', 'Others']} />
        )
      }
      below={<FindingList {...shown} />}
      sideName="Row under review"
      side={
        isOfBoxes(finding) ? <BoxCase {...shown} finding={finding} /> : <CasePanel {...shown} />
      }
    />
  );
}
