import { Minus, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { TagFault } from '../../protocol/audit/label-audit.ts';
import { capitalised } from '../labels/label-words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { formatChance } from '../ui/numbers.ts';
import './faults.css';

function Fault({ label, fault }: TagFault): ReactElement {
  const [Icon, name] = [fault === 'missing' ? Plus : Minus, useSummary().classes[label]?.name];
  return (
    <span className={`tag ${fault}`} title={`${name} is ${fault}`}>
      <Icon role="img" aria-label={fault} />
      <span className="clipped">{name}</span>
    </span>
  );
}

/** The labels that accepting would add and remove, on one line. */
export function TagChanges({ tags }: { tags: TagFault[] }): ReactElement {
  return (
    <span className="tags">
      {tags.map((tag, at) => (
        <Fault key={at} {...tag} />
      ))}
    </span>
  );
}

/** The same in full, each with its chance. */
export function TagFaults({ tags }: { tags: TagFault[] }): ReactElement {
  return (
    <div className="tag-faults small" data-testid="tag-faults">
      {(['missing', 'spurious'] as const)
        .map((kind) => ({ kind, own: tags.filter(({ fault }) => fault === kind) }))
        .filter(({ own }) => own.length > 0)
        .map(({ kind, own }) => (
          <span key={kind} className="tags wrapped">
            <span className="muted">{capitalised(kind)}</span>
            {own.map((tag, at) => (
              <span key={at} className="tags">
                <Fault {...tag} />
                <span className="muted numeric">{formatChance(tag.score)}</span>
              </span>
            ))}
          </span>
        ))}
    </div>
  );
}
