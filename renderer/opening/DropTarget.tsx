import { useEffect, useState, type ReactElement } from 'react';
import { shell } from '../engine/launch.ts';
import { openPaths, openUploads } from '../state/dataset/open-files.ts';
import { showError } from '../state/jobs.ts';
import { droppedFiles } from './dropped-files.ts';
import './opening.css';

/** The desktop app reads files where they lie; a browser has to send copies. */
async function openDropped(transfer: DataTransfer): Promise<void> {
  const paths = Array.from(transfer.files, (file) => shell?.pathOf(file) ?? '');
  if (paths.length > 0 && paths.every(Boolean)) return openPaths(paths);
  return openUploads(await droppedFiles(transfer));
}

/** Makes the whole window take files. */
export function DropTarget(): ReactElement | null {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(
        event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null),
      );
      if (event.type === 'drop') openDropped(event.dataTransfer).catch(showError);
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, follow, listening);
    return () => listening.abort();
  }, []);
  return over ? <div className="drop-cover">Drop to open</div> : null;
}
