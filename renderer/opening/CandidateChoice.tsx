import type { ReactElement } from 'react';
import type { Candidates, OpenOptions } from '../../protocol/dataset/dataset.ts';
import type { Draft } from '../state/dataset/dataset.ts';
import { changeDraft } from '../state/dataset/opening.ts';

interface Props {
  draft: Draft;
  candidates: Candidates;
}

/** For records that each hold several responses. */
export function CandidateChoice({ draft, candidates }: Props): ReactElement {
  const { options } = draft.handle;
  const { unnest } = options;
  const change = (changed: OpenOptions): void =>
    void changeDraft(draft, { ...options, ...changed });
  return (
    <>
      <label className="row">
        <input
          type="checkbox"
          title="Each response becomes a row, beside its own copy of the question"
          checked={unnest !== undefined}
          // The columns change, so roles given to the old ones cannot stand.
          onChange={({ target }) =>
            change({ unnest: target.checked ? 'verified' : undefined, roles: [] })
          }
        />
        One row for each candidate
      </label>
      {candidates.hasVerdicts && (
        <label className={unnest ? 'row' : 'row muted'}>
          <input
            type="checkbox"
            title="Leaves out the responses that the file marks as wrong"
            checked={unnest !== 'all'}
            disabled={unnest === undefined}
            onChange={({ target }) => change({ unnest: target.checked ? 'verified' : 'all' })}
          />
          Keep only the verified
        </label>
      )}
      <span className="muted clipped" title={candidates.place}>
        Found in {candidates.place}
      </span>
    </>
  );
}
