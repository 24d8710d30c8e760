import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Sphere as Cut } from '../../protocol/methods/results.ts';
import { capitalised, useLabelWords } from '../labels/label-words.ts';
import { SavePlot } from '../plots/SavePlot.tsx';
import { useTheme } from '../state/view/theme.ts';
import { useView } from '../state/view/view.ts';
import { formatShare } from '../ui/numbers.ts';
import { SPHERE_NOTE } from './discs.ts';
import type { ClassDistances } from './distances.ts';
import { overviewDrawing } from './overview-drawing.ts';
import { useSphereWords } from './sphere-words.ts';
import { Sphere } from './Sphere.tsx';

const PER_PAGE = 10;
const SIZE = { width: 52, height: 40 };

interface Props {
  spheres: Cut[];
  /** Which of them to list, and the one that is shown in detail. */
  listed: number[];
  focus: number;
  distancesOf(label: number): ClassDistances;
}

/** Every class's sphere at a glance, a page at a time. */
export function SphereOverview({ spheres, listed, focus, distancesOf }: Props): ReactElement {
  const theme = useTheme();
  const [{ many }, { othersKey }] = [useLabelWords(), useSphereWords()];
  const first = PER_PAGE * Math.floor(listed.indexOf(focus) / PER_PAGE);
  const shown = listed.slice(first, first + PER_PAGE).map((label) => spheres[label]);
  const looks = shown.map(({ radius }, at) => ({ each: distancesOf(listed[first + at]), radius }));
  const shares = shown.map(({ kept }, at) => formatShare(kept / (looks[at].each.rows.length || 1)));
  const names = shares.map((share, at) => ({
    name: `${looks[at].each.name} (${share} kept)`,
    colour: looks[at].each.colour,
  }));
  const caption = { title: 'Spheres at a glance', note: SPHERE_NOTE, key: [...names, othersKey] };
  return (
    <>
      <div
        className="plot sphere-overview"
        role="group"
        aria-label={`${capitalised(many)} at a glance`}
      >
        {shown.map(({ j }, at) => {
          const { label, name } = looks[at].each;
          return (
            <button
              key={label}
              aria-pressed={label === focus}
              title={`${name}: ${shares[at]} kept, J = ${j.toFixed(2)}`}
              onClick={() => useView.setState({ focus: label })}
            >
              <Sphere {...looks[at]} size={SIZE} />
              <span className="clipped">{name}</span>
            </button>
          );
        })}
        <SavePlot caption={caption} draw={() => overviewDrawing(looks, theme)} />
      </div>
      {listed.length > PER_PAGE && (
        <div className="row small muted numeric">
          <span className="spacer">
            {capitalised(many)} {first + 1}–{first + shown.length} of {listed.length}
          </span>
          <button
            className="button quiet"
            title={`Previous ${many}`}
            disabled={first === 0}
            onClick={() => useView.setState({ focus: listed[first - PER_PAGE] })}
          >
            <ChevronLeft />
          </button>
          <button
            className="button quiet"
            title={`Next ${many}`}
            disabled={first + PER_PAGE >= listed.length}
            onClick={() => useView.setState({ focus: listed[first + PER_PAGE] })}
          >
            <ChevronRight />
          </button>
        </div>
      )}
    </>
  );
}
