import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { formatCount } from '../../protocol/words.ts';

export function formatLoss(count: number): string {
  return count > 0 ? `−${formatCount(count)}` : '0';
}

interface Props extends Omit<ComponentProps<'li'>, 'onToggle'> {
  name: string;
  count: ReactNode;
  /** While it holds, the count is not yet that of the settings on screen. */
  isBusy: boolean;
  isChosen: boolean;
  onChoose(): void;
  /** Its checkbox. */
  power: { help: string; isOn: boolean; onChange(isOn: boolean): void };
  /** Why it has failed. Once it is chosen, its own panel says that in full. */
  fault?: string;
}

/** A step or the method, in the funnel. */
export function FunnelLine(props: Props): ReactElement {
  const { name, count, isBusy, isChosen, onChoose, power, fault, ...item } = props;
  return (
    <li {...item} className="funnel-line" data-off={!power.isOn}>
      <input
        type="checkbox"
        aria-label={`Use ${name}`}
        aria-description={power.help}
        title={power.help}
        checked={power.isOn}
        onChange={({ target }) => power.onChange(target.checked)}
      />
      <button aria-current={isChosen} title={name} onClick={onChoose}>
        <span className="excerpt spacer">{name}</span>{' '}
        <span className="funnel-count numeric" aria-busy={isBusy}>
          {count}
        </span>
      </button>
      {fault && !isChosen && <p className="excerpt funnel-fault">{fault}</p>}
    </li>
  );
}
