import { useEffect, useState, type ReactElement } from 'react';
import { maskValues, type RowTokens } from '../../protocol/methods/tokens.ts';
import { call } from '../engine/client.ts';
import { openDataset, useIsStale } from '../state/dataset/dataset.ts';
import { showError } from '../state/jobs.ts';
import { useRun } from '../state/screens/run.ts';
import { useView } from '../state/view/view.ts';
import { formatScore } from '../ui/numbers.ts';
import { Segmented } from '../ui/Segmented.tsx';
import './language.css';

const MOST_TOKENS = 4000;
const STRONGEST_TINT = 55;
/** Such as <|im_end|>, </s> or [INST]. Tokenizers split ordinary text at such brackets. */
const SPECIAL = /^(<[^\s<>]*\w[^\s<>]*>|\[\/?[A-Z_]{3,}\])$/;

/** The row's tokens under the selection on screen; null unless its method reads tokens. */
export function useTokens(row: number): RowTokens | null {
  const [{ selection, method, edits }, screen] = [useRun(), useView((view) => view.screen)];
  const isCurrent = !useIsStale(edits) && screen === 'select' && method?.parameters.signals;
  const run = isCurrent ? selection?.run : undefined;
  const [found, setFound] = useState<{ row: number; tokens: RowTokens | null }>();
  useEffect(() => {
    if (!run) return;
    const leaving = new AbortController();
    call(openDataset().handle.id, 'tokens', { run, row }, leaving).then(
      (tokens) => setFound({ row, tokens }),
      showError,
    );
    return () => leaving.abort();
  }, [run, row]);
  return run && found?.row === row ? found.tokens : null;
}

/** Blue above zero and orange below, at full strength for `scale`. */
function tint(value: number, scale: number): string | undefined {
  if (!Number.isFinite(value)) return undefined;
  const strength = Math.round(STRONGEST_TINT * Math.min(1, Math.abs(value) / scale));
  return `color-mix(in srgb, var(--${value < 0 ? 'dropped' : 'accent'}) ${strength}%, transparent)`;
}

/** A row's text, each token tinted by a score and underlined by its mask. */
export function TokenText({ tokens, target, scores, mask }: RowTokens): ReactElement {
  const [wanted, setWanted] = useState('');
  const score = scores.find(({ name }) => name === wanted) ?? scores.at(0);
  const values =
    score?.values.filter((value, at) => target[at] && Number.isFinite(value)) ?? new Float32Array();
  // One wild token would wash out the rest.
  const scale = values.map(Math.abs).sort()[Math.floor(0.95 * values.length)] || 1;
  const describe = (at: number): string =>
    [
      ...scores.map((each) => `${each.name}: ${formatScore(each.values[at])}`),
      ...(mask ? [maskValues[mask[at]]] : []),
    ].join('\n');
  return (
    <section className="stack" aria-label="Tokens">
      <div className="row">
        {score && (
          <Segmented
            label="Tint tokens by"
            value={score.name}
            segments={scores.map(({ name, help }) => ({ value: name, content: name, title: help }))}
            onChange={setWanted}
          />
        )}
        <span className="spacer" />
        <span className="caption numeric token-key">
          {values.some((value) => value < 0) && (
            <span style={{ background: tint(-1, 1) }}>−{formatScore(scale)}</span>
          )}
          {score && <span style={{ background: tint(1, 1) }}>{formatScore(scale)}</span>}
          {mask &&
            maskValues.map((name, value) => (
              <span key={name} data-mask={value}>
                {name}
              </span>
            ))}
        </span>
      </div>
      <p className="tokens" tabIndex={0}>
        {tokens.slice(0, MOST_TOKENS).map((token, at) =>
          target[at] ? (
            <span
              key={at}
              className={SPECIAL.test(token) ? 'special' : undefined}
              data-mask={mask?.[at]}
              title={describe(at)}
              style={{ background: score && tint(score.values[at], scale) }}
            >
              {token}
            </span>
          ) : (
            <span key={at} className={SPECIAL.test(token) ? 'muted special' : 'muted'}>
              {token}
            </span>
          ),
        )}
        {tokens.length > MOST_TOKENS && ' …'}
      </p>
      <p className="caption">{score?.help} Grey text is the prompt, which is not scored.</p>
    </section>
  );
}
