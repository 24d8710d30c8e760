import { ImageOff } from 'lucide-react';
import type { ReactElement } from 'react';
import { useRow } from '../state/dataset/rows.ts';

export function Picture({ row }: { row: number }): ReactElement {
  const shown = useRow(row);
  if (shown?.pictureUrl)
    return <img className="picture" src={shown.pictureUrl} alt={`Row ${row}`} draggable={false} />;
  return (
    <span className="picture">
      {shown && <ImageOff aria-label={`Row ${row} has no usable picture`} />}
    </span>
  );
}
