import { useMemo, type ReactElement } from 'react';
import type { PerClass } from '../../protocol/methods/parameters.ts';
import type { Backdrop, SpheresView } from '../../protocol/methods/results.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { useClassColour } from '../labels/use-class-colour.ts';
import { givenValues, setParameter, useRun } from '../state/screens/run.ts';
import { useView } from '../state/view/view.ts';
import { Swatch } from '../ui/ClassName.tsx';
import { css } from '../ui/colours.ts';
import { Figures } from '../ui/Figures.tsx';
import { formatScore, formatShare } from '../ui/numbers.ts';
import { typedNumber, TypedValue } from '../ui/TypedValue.tsx';
import { classDistances, type ClassDistances } from './distances.ts';
import { useSphereGroups } from './groups.ts';
import { RadiusCharts } from './RadiusCharts.tsx';
import { useSphereWords } from './sphere-words.ts';
import { SphereDetail } from './SphereDetail.tsx';
import { SphereOverview } from './SphereOverview.tsx';
import './spheres.css';

interface Props {
  view: SpheresView;
  backdrop: Extract<Backdrop, { type: 'spheres' }>;
  distances: Float32Array;
}

export function SpheresPanel({ view, backdrop, distances }: Props): ReactElement {
  const { outsiders, strata } = backdrop;
  const { names, ofRow: labels, listed } = useSphereGroups(strata);
  const [colourOf, words] = [useClassColour(), useSphereWords()];
  const focus = useView((state) => (listed.includes(state.focus) ? state.focus : listed[0]));
  const distancesOf = useMemo(() => {
    const known: ClassDistances[] = [];
    return (label: number): ClassDistances =>
      (known[label] ??= classDistances(
        { label, name: names[label], colour: css(colourOf(label)) },
        labels,
        distances,
        outsiders[label],
      ));
  }, [names, labels, distances, outsiders, colourOf]);

  const name = names[focus];
  const pinned = (useRun(givenValues).radius ?? []) as PerClass;
  const others = pinned.filter(([each]) => each !== name);
  const own = pinned.find(([each]) => each === name)?.[1];
  const pin = (radius: number): void => setParameter('radius', [...others, [name, radius]]);

  const each = distancesOf(focus);
  const { radius, bestRadius, truePositiveRate, falsePositiveRate, j, kept } = view.spheres[focus];
  // Pins and limits keep other rows than those within the radius.
  const isPlain = Math.round(truePositiveRate * each.rows.length) === kept;
  const slider = {
    label: 'Radius',
    value: own ?? radius,
    max: each.reach,
    step: each.reach / 100,
    // Rounded, so that the radius shown is the very one in use, and can be typed again elsewhere.
    onChange: (value: number) => pin(Number(formatScore(Math.max(0, value)))),
  };
  const figures = [
    {
      name: 'Radius',
      help: `Rows of ${words.own} within it are kept`,
      value: (
        <TypedValue
          label="Radius, typed"
          value={own?.toString() ?? formatScore(radius)}
          onCommit={(text) => pin(typedNumber(text, 0, Infinity))}
        />
      ),
    },
    {
      name: isPlain ? 'Kept (TPR)' : 'Inside (TPR)',
      help: `True-positive rate: the share of ${words.own} that is within the radius`,
      value: formatShare(truePositiveRate),
      testId: 'tpr',
    },
    {
      name: 'Others (FPR)',
      help: `False-positive rate: the share of the others (${words.others}) that would be within it`,
      value: formatShare(falsePositiveRate),
    },
    {
      name: 'Separation (J)',
      help: `Youden's J: TPR minus FPR times the cost weight. Low means that ${words.own} is hard to tell apart`,
      value: j.toFixed(3),
    },
  ];
  return (
    <>
      <SphereOverview
        spheres={view.spheres}
        listed={listed}
        focus={focus}
        distancesOf={distancesOf}
      />
      {words.note && <p className="caption">{words.note}</p>}
      <div className="row sphere-title">
        <Swatch colour={each.colour} />
        <span className="clipped" title={name}>
          {name}
        </span>
        <span className="spacer" />
        {own === undefined ? (
          <span className="caption">Drag the ring to change the cut</span>
        ) : (
          <button className="link" onClick={() => setParameter('radius', others)}>
            Reset radius
          </button>
        )}
        {others.length > 0 && (
          <button className="link" onClick={() => setParameter('radius', undefined)}>
            Reset all
          </button>
        )}
      </div>
      <SphereDetail each={each} slider={slider} />
      <Figures figures={figures} />
      {!isPlain && (
        <p className="small numeric" data-testid="sphere-kept">
          With your pins, budget and limits, {formatCount(kept)} of the{' '}
          {counted(each.rows.length, 'row')} in {words.own} {kept === 1 ? 'is' : 'are'} kept (
          {formatShare(kept / (each.rows.length || 1))}).
        </p>
      )}
      <RadiusCharts
        each={each}
        slider={slider}
        bestRadius={bestRadius}
        costWeight={view.costWeight}
      />
    </>
  );
}
