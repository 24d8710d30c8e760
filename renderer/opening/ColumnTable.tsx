import { useState, type ReactElement } from 'react';
import type { ColumnPreview, Role } from '../../protocol/dataset/dataset.ts';
import { formatCount } from '../../protocol/words.ts';
import { foldRuns, roleHelp, roleTitles } from './roles.ts';

interface Props {
  columns: ColumnPreview[];
  onAssign(names: string[], role: Role): void;
}

export function ColumnTable({ columns, onAssign }: Props): ReactElement {
  const [unfolded, setUnfolded] = useState(false);
  const entries = unfolded ? columns.map((column) => [column]) : foldRuns(columns);
  return (
    <div className="columns">
      <table>
        <thead>
          <tr>
            <th>Column</th>
            <th style={{ width: 170 }}>Holds</th>
            <th>First rows</th>
            <th style={{ width: 124 }}>Use as</th>
          </tr>
        </thead>
        <tbody>
          {entries.map((run) => {
            const [{ name, file, holds, examples, role, allowedRoles }] = run;
            const title = run.length > 1 ? `${name} … ${run[run.length - 1].name}` : name;
            const names = run.map((column) => column.name);
            const between = examples.some((each) => each.includes(',')) ? ' · ' : ',  ';
            return (
              <tr key={name}>
                <td className="clipped" title={`${title}, in ${file}`}>
                  {title}
                </td>
                <td className="clipped muted">
                  {run.length > 1 ? (
                    <button
                      className="link"
                      title="Show each column"
                      onClick={() => setUnfolded(true)}
                    >
                      {formatCount(run.length)} columns of {holds}
                    </button>
                  ) : (
                    holds
                  )}
                </td>
                <td className="clipped muted">
                  {examples.map((each) => each || '–').join(between)}
                </td>
                <td>
                  <select
                    aria-label={`Role of ${title}`}
                    title={roleHelp[role]}
                    value={role}
                    onChange={({ target }) => onAssign(names, target.value as Role)}
                  >
                    {allowedRoles
                      .filter(
                        (each) =>
                          each !== 'label' || run.length === 1 || run.every(({ isFlag }) => isFlag),
                      )
                      .map((each) => (
                        <option key={each} value={each} title={roleHelp[each]}>
                          {roleTitles[each]}
                        </option>
                      ))}
                  </select>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}
