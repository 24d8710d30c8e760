import type { ReactElement } from 'react';
import { useTrainer } from '../state/screens/trainer.ts';
import { Dialog } from '../ui/Dialog.tsx';

/** Line breaks, and characters that are invisible or turn text about, could hide part of a command. */
function visible(text: string): string {
  const escaped = text.replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (hidden) => `\\u{${hidden.codePointAt(0)?.toString(16)}}`,
  );
  return escaped.replace(/\s{4,}/g, ({ length }) => ` (${length} spaces) `) || '""';
}

/** No button is primary, so a stray Enter runs nothing. */
export function ConfirmTrainer(): ReactElement | null {
  const question = useTrainer((state) => state.question);
  if (!question) return null;
  const { checked, answer } = question;
  return (
    <Dialog
      title="Run this command?"
      width={560}
      onClose={() => answer(false)}
      footer={
        <>
          <button className="button" onClick={() => answer(false)}>
            Cancel
          </button>
          <button className="button" onClick={() => answer(true)}>
            Run it
          </button>
        </>
      }
    >
      <p>
        It runs once for each trial, and can do all that you can. If it came with someone else’s
        project, read it first.
      </p>
      <dl className="taken trainer-facts">
        <dt>Command</dt>
        <dd className="trainer-words">
          {checked.command.map((word, at) => (
            <code key={at}>{visible(word)}</code>
          ))}
        </dd>
        <dt>Program</dt>
        <dd>{visible(checked.program)}</dd>
        <dt>Folder</dt>
        <dd>{visible(checked.cwd)}</dd>
      </dl>
    </Dialog>
  );
}
