import { useMemo, useState, type ReactElement } from 'react';
import { shortTitle } from '../../protocol/experiment/entrants.ts';
import { overlapOf } from '../../protocol/experiment/standings.ts';
import { describeOverlap } from '../../protocol/experiment/words.ts';
import { BudgetChoice } from '../experiment/Results.tsx';
import type { Shown } from '../state/screens/experiments.ts';
import './overlap.css';
import { Pair, type Side } from './Pair.tsx';

function OverlapTable({
  sides,
  pair,
  onPick,
}: {
  sides: Side[];
  pair: Side[];
  onPick(methods: string[]): void;
}): ReactElement {
  const shares = useMemo(
    () => sides.map((a) => sides.map((b) => overlapOf(a.kept, b.kept))),
    [sides],
  );
  return (
    <table className="overlaps numeric" aria-label="Rows in common">
      <thead>
        <tr>
          <td />
          {sides.map(({ method, title }) => (
            <th key={method}>{title}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {sides.map((a, row) => (
          <tr key={a.method}>
            <th scope="row">{a.title}</th>
            {sides.map((b, column) => (
              <td key={b.method}>
                {a !== b && (
                  <button
                    aria-pressed={a === pair[0] && b === pair[1]}
                    title={`Show ${a.title} beside ${b.title}`}
                    style={{
                      background: `color-mix(in srgb, var(--accent) ${4 + 50 * shares[row][column]}%, transparent)`,
                    }}
                    onClick={() => onPick([a.method, b.method])}
                  >
                    {Math.round(100 * shares[row][column])}%
                  </button>
                )}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Overlap({ shown }: { shown: Shown }): ReactElement {
  const { saved, standings, budget } = shown;
  const [picked, setPicked] = useState<string[]>([]);
  const sides = useMemo(
    () =>
      standings.flatMap(({ kept, ...each }) =>
        kept && each.budget === budget
          ? [{ ...each, title: shortTitle(each, saved.setting), kept }]
          : [],
      ),
    [standings, budget, saved.setting],
  );
  const chosen = picked.flatMap((method) => sides.filter((side) => side.method === method));
  const pair = chosen.length === 2 ? chosen : sides.length > 2 ? sides.slice(1, 3) : sides;
  return (
    <div className="overlap">
      <div className="overlap-top">
        <div className="stack">
          <div>
            <BudgetChoice shown={shown} />
          </div>
          <p className="muted">{describeOverlap(saved.setting)} Click a pair to see it.</p>
        </div>
        <OverlapTable sides={sides} pair={pair} onPick={setPicked} />
      </div>
      {pair.length === 2 ? (
        <Pair pair={pair} />
      ) : (
        <p className="placeholder">It takes two methods at this budget to show an overlap.</p>
      )}
    </div>
  );
}
