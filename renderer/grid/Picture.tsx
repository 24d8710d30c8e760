import type { ReactElement } from 'react';
import { useRow } from '../state/rows.ts';

export function Picture({ row }: { row: number }): ReactElement {
  const url = useRow(row)?.pictureUrl;
  return url ? (
    <img className="picture" src={url} alt={`Row ${row}`} draggable={false} />
  ) : (
    <div className="picture" />
  );
}
