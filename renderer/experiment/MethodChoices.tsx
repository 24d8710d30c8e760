import type { ReactElement } from 'react';
import type { MethodInfo } from '../../protocol/methods/method.ts';
import { Unavailable } from '../method/Unavailable.tsx';
import { Section } from '../ui/Section.tsx';

/** Titles up to this long fit two to a line. */
const SHORT_TITLE = 17;

interface Props {
  offered: (MethodInfo & { unavailable?: string | null })[];
  chosen: string[];
  /** The one that runs whatever is ticked. */
  always?: string;
  help: string;
  onChange(chosen: string[]): void;
}

/** Ticks the methods to measure. */
export function MethodChoices(props: Props): ReactElement {
  const { offered, chosen, always = 'random', help, onChange } = props;
  const toggle = (id: string): void =>
    onChange(chosen.includes(id) ? chosen.filter((each) => each !== id) : [...chosen, id]);
  return (
    <Section title="Methods">
      <div className="method-choices">
        {offered.map(({ id, title, summary, unavailable }) => {
          const note = unavailable ?? (id === always ? 'It always runs, as a baseline.' : summary);
          const isLong = title.length > SHORT_TITLE;
          return (
            <label key={id} className={isLong ? 'row long' : 'row'} title={note}>
              <input
                type="checkbox"
                aria-description={note}
                checked={id === always || chosen.includes(id)}
                disabled={id === always || Boolean(unavailable)}
                onChange={() => toggle(id)}
              />
              <span className={unavailable ? 'clipped muted' : 'clipped'}>{title}</span>
            </label>
          );
        })}
      </div>
      <Unavailable methods={offered} />
      <p className="help">{help}</p>
    </Section>
  );
}
