import type { ReactElement, ReactNode } from 'react';

export interface Column<Row> {
  title: string;
  help?: string;
  cell(row: Row): ReactNode;
  /** Makes it a column of verdicts, and says which of them are losses. */
  loses?(row: Row): boolean;
}

interface Props<Row> {
  label: string;
  rows: Row[];
  /** The first names the row. */
  columns: Column<Row>[];
  classOf?(row: Row): string | undefined;
}

/** A table of figures, with a line for each method or layer. */
export function Standings<Row>({ label, rows, columns, classOf }: Props<Row>): ReactElement {
  const [name, ...others] = columns;
  return (
    <table className="standings numeric" aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ title, help, loses }, column) => (
            <th key={column} scope="col" className={loses && 'verdict'} title={help}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, at) => (
          <tr key={at} className={classOf?.(row)}>
            <th scope="row">{name.cell(row)}</th>
            {others.map(({ cell, loses }, column) => (
              <td key={column} className={loses && (loses(row) ? 'verdict loses' : 'verdict')}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
