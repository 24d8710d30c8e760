import type { ReactElement } from 'react';
import { FAST } from '../../protocol/dataset/encoders.ts';
import type { Draft } from '../state/dataset/dataset.ts';
import { chooseEncoder } from '../state/dataset/opening.ts';
import { useJob } from '../ui/JobProgress.tsx';
import { ModelNameField } from '../ui/ModelNameField.tsx';
import { describeDownload, describeEstimate, type EncoderPlan } from './encoder-plan.ts';

const OTHER = 'other';

function consequence(
  { offer, problem, seconds, inBackground }: EncoderPlan,
  { encoder, preview }: Draft,
): string {
  if (problem) return `${problem} The built-in features are used.`;
  if (!encoder.ticked)
    return 'The built-in features need no download, but find far fewer wrong labels in real data.';
  const fetched = offer
    ? !offer.installed && describeDownload([offer])
    : `An id is downloaded from ${preview.encoders[0].host}, once.`;
  return [
    fetched,
    seconds !== undefined && `Embedding takes ${describeEstimate(seconds)} on this computer.`,
    inBackground && 'Meanwhile you work on the built-in features.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** The recommended encoder, another one, or the built-in features. */
export function FeatureChoice({ draft, plan }: { draft: Draft; plan: EncoderPlan }): ReactElement {
  const { encoders, recommended } = draft.preview;
  const disabled = useJob('open') !== undefined || recommended?.cannotRun !== undefined;
  const pick = (name: string): void => chooseEncoder({ ticked: true, name });
  const note = consequence(plan, draft);
  return (
    <>
      <div className="row">
        <label className="row">
          <input
            type="checkbox"
            checked={draft.encoder.ticked && !plan.problem}
            disabled={disabled || plan.problem !== undefined}
            onChange={({ target }) => chooseEncoder({ ticked: target.checked })}
          />
          Use a pretrained encoder
        </label>
        <select
          aria-label="Encoder"
          title="What turns text or pictures into features"
          value={plan.offer?.id ?? OTHER}
          disabled={disabled}
          onChange={({ target }) => pick(target.value === OTHER ? '' : target.value + FAST)}
        >
          {encoders.map(({ id, title, merit }) => (
            <option key={id} value={id}>
              {title}
              {id === recommended?.id ? ' (recommended)' : merit && ` (${merit})`}
            </option>
          ))}
          <option value={OTHER}>Another model…</option>
        </select>
      </div>
      {!plan.offer && (
        <ModelNameField
          label="Model id or folder"
          example="intfloat/e5-small-v2"
          value={plan.name}
          disabled={disabled}
          onChange={pick}
        />
      )}
      {note && <p className="muted small">{note}</p>}
    </>
  );
}
