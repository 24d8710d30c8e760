import { useEffect, useRef, useState, type ReactElement } from 'react';
import { reportOf } from '../../protocol/errors.ts';
import { askAbout } from '../state/project/project.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Notice } from '../ui/Notice.tsx';
import './project.css';

interface Props {
  title: string;
  help: string;
  verb: string;
  suggestion?: string;
  /** Throws, with the reason, to keep the dialog open. */
  onAccept(path: string): Promise<void>;
}

/** File managers put quotes round a path that they copy. */
export function typedPath(text: string): string {
  return text.trim().replace(/^(["'])(.*)\1$/, '$2');
}

/** What a browser has in place of a native file dialog. */
export function PathDialog({ title, help, verb, suggestion = '', onAccept }: Props): ReactElement {
  const [text, setText] = useState(suggestion);
  const [failure, setFailure] = useState<string | null>(null);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  const close = (): void => askAbout(null);
  const accept = (): void => {
    if (text.trim() === '') return;
    onAccept(typedPath(text)).catch((error: unknown) => setFailure(reportOf(error).message));
  };
  const footer = (
    <>
      <button className="button" onClick={close}>
        Cancel
      </button>
      <button className="button primary" disabled={text.trim() === ''} onClick={accept}>
        {verb}
      </button>
    </>
  );
  return (
    <Dialog title={title} width={560} footer={footer} onClose={close}>
      <p className="muted">{help}</p>
      <input
        ref={input}
        type="text"
        className="path-input"
        aria-label="Path"
        spellCheck={false}
        value={text}
        onChange={({ currentTarget }) => setText(currentTarget.value)}
        onKeyDown={({ key }) => key === 'Enter' && accept()}
      />
      {failure && <Notice error>{failure}</Notice>}
    </Dialog>
  );
}
