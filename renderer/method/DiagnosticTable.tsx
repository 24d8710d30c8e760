import type { ReactElement, ReactNode } from 'react';
import type { FigureTable } from '../../protocol/methods/diagnostics.ts';
import { formatCount } from '../../protocol/words.ts';
import { Breakable } from '../ui/Breakable.tsx';
import { formatScore } from '../ui/numbers.ts';
import './findings.css';

function Cell({ value }: { value: string | number }): ReactNode {
  if (typeof value === 'string') return <Breakable text={value} />;
  return Math.abs(value) >= 1000 && Number.isFinite(value)
    ? formatCount(value)
    : formatScore(value);
}

export function DiagnosticTable({ title, columns, rows }: FigureTable): ReactElement {
  const classOf = (column: number): string | undefined =>
    rows.some((cells) => typeof cells[column] === 'number') ? 'numeric' : undefined;
  return (
    <figure>
      <p>{title}</p>
      <table className="figure-table">
        <thead>
          <tr>
            {columns.map((column, at) => (
              <th key={at} className={classOf(at)}>
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, at) => (
                <td key={at} className={classOf(at)}>
                  <Cell value={cell} />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </figure>
  );
}
