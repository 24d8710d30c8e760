import type { ReactElement } from 'react';
import { BoxEditor } from '../boxes/BoxEditor.tsx';
import { ObjectInFull } from '../boxes/ObjectInFull.tsx';
import type { Detail } from '../detail/use-detail.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { Facts } from '../ui/Facts.tsx';
import './edits.css';

/** What a row holds, at a size to judge it by. Its height is fixed, so the buttons stay put. */
export function RowInFull({ detail }: { detail: Detail }): ReactElement {
  const { row, content, retry } = detail;
  const { textColumns, hasPictures, task, objectsOf } = useSummary();
  if (task === 'detection') return <BoxEditor detail={detail} />;
  if (objectsOf) return <ObjectInFull detail={detail} />;
  const className = hasPictures ? 'row-in-full pictured' : 'row-in-full';
  if (!content) {
    return (
      <div className={`${className} absent`}>
        {retry ? `Row ${row} could not be loaded.` : `Loading row ${row}…`}
        {retry && (
          <button className="link" onClick={retry}>
            Try again
          </button>
        )}
      </div>
    );
  }
  const { cells, pictureUrl } = content;
  return (
    <div className={className} data-testid="row-in-full" data-row={row}>
      {pictureUrl && <img className="picture" src={pictureUrl} alt={`Row ${row}`} />}
      {cells.length > 0 && (
        <div className="stack" tabIndex={0}>
          {cells.slice(0, textColumns).map(([name, text]) => (
            <p key={name}>{text}</p>
          ))}
          <Facts facts={cells.slice(textColumns)} />
        </div>
      )}
    </div>
  );
}
