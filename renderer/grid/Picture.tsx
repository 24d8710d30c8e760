import { ImageOff } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Box } from '../../protocol/dataset/boxes.ts';
import { BoxedPicture } from '../boxes/BoxedPicture.tsx';
import { useFlagged } from '../boxes/use-flagged.ts';
import { useRow } from '../state/dataset/rows.ts';

interface Props {
  row: number;
  /** Whether there is room for the names of its boxes. */
  isCard?: boolean;
}

function Boxed({ isCard, ...picture }: Props & { url: string; boxes: Box[] }): ReactElement {
  const flagged = useFlagged(picture.row);
  return <BoxedPicture {...picture} size={isCard ? 'card' : 'thumbnail'} flagged={flagged} />;
}

export function Picture({ row, isCard }: Props): ReactElement {
  const shown = useRow(row);
  if (shown?.pictureUrl && shown.boxes)
    return <Boxed row={row} isCard={isCard} url={shown.pictureUrl} boxes={shown.boxes} />;
  if (shown?.pictureUrl)
    return <img className="picture" src={shown.pictureUrl} alt={`Row ${row}`} draggable={false} />;
  return (
    <span className="picture">
      {shown && <ImageOff aria-label={`Row ${row} has no usable picture`} />}
    </span>
  );
}
