import { X } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import { NOT_DOWNLOADED } from '../../protocol/dataset/encoders.ts';
import { withoutCommand } from '../engine/messages.ts';
import { openDataset } from '../state/dataset/dataset.ts';
import { reviewColumns } from '../state/dataset/opening.ts';
import {
  dismissUpgrade,
  startUpgrade,
  switchFeatures,
  useUpgrade,
} from '../state/dataset/upgrade.ts';

/** For a notice that asks nothing. */
const SHOWN_MS = 12_000;

/** What has become of the encoder that embeds in the background. */
export function UpgradeNotice(): ReactElement | null {
  const upgrade = useUpgrade((state) => state.upgrade);
  useEffect(() => {
    if (upgrade?.step !== 'embedding' && upgrade?.step !== 'done') return undefined;
    const timer = setTimeout(dismissUpgrade, SHOWN_MS);
    return () => clearTimeout(timer);
  }, [upgrade]);
  if (!upgrade) return null;
  return (
    <aside className="row toast" role="status" aria-label="New features">
      {upgrade.step === 'embedding' && (
        <span>
          The encoder is at work. Until it is done, results come from the built-in features.
        </span>
      )}
      {upgrade.step === 'ready' && (
        <>
          <span>
            New features are ready: {upgrade.features}. Switching keeps your edits and pins, and
            computes the results again.
          </span>
          <button className="button primary" onClick={() => void switchFeatures()}>
            Switch now
          </button>
        </>
      )}
      {upgrade.step === 'done' && (
        <span>
          The features are now {upgrade.features}. Your edits and pins are kept, and the results are
          new.
        </span>
      )}
      {upgrade.step === 'failed' && (
        <>
          <span>
            {withoutCommand(upgrade.message)} Winnow carries on with the built-in features.
          </span>
          <button className="button" onClick={() => void reviewColumns(openDataset().handle)}>
            Change…
          </button>
          <button
            className="button primary"
            onClick={() => void startUpgrade(upgrade.encoder, true)}
          >
            {upgrade.message.includes(NOT_DOWNLOADED) ? 'Download' : 'Try again'}
          </button>
        </>
      )}
      {upgrade.step !== 'ready' && (
        <button
          className="button quiet"
          aria-label="Dismiss"
          title="Dismiss"
          onClick={dismissUpgrade}
        >
          <X />
        </button>
      )}
    </aside>
  );
}
