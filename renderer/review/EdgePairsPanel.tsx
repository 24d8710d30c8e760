import type { ReactElement } from 'react';
import type { EdgePairs, ScoredPair } from '../../protocol/audit/audit.ts';
import { RowCard } from '../detail/RowCards.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import './threshold.css';

interface SideProps {
  title: string;
  remark: string;
  none: string;
  pairs: ScoredPair[];
}

function Side({ title, remark, none, pairs }: SideProps): ReactElement {
  const { hasPictures } = useSummary();
  return (
    <section className="stack" aria-label={title}>
      <p>
        <strong>{title}</strong> <span className="muted">{remark}</span>
      </p>
      {pairs.length === 0 && <p className="muted">{none}</p>}
      {pairs.map(({ rows, score }) => (
        <div key={rows.join()} className="edge-pair">
          <div className={hasPictures ? 'neighbour-tiles' : 'neighbour-lines'}>
            {rows.map((row) => (
              <RowCard key={row} row={row} />
            ))}
          </div>
          <span className="numeric">{score.toFixed(3)}</span>
        </div>
      ))}
    </section>
  );
}

/** What a small move of the threshold would take away, and what it would add. */
export function EdgePairsPanel({ inside, outside }: EdgePairs): ReactElement {
  return (
    <section className="edge-pairs" aria-label="Pairs at the threshold">
      <Side
        title="Just below"
        remark="the threshold: not copies"
        none="No pair scores between 0.5 and the threshold."
        pairs={outside}
      />
      <Side
        title="Just above"
        remark="the threshold: copies"
        none="No near copy reaches the threshold."
        pairs={inside}
      />
    </section>
  );
}
