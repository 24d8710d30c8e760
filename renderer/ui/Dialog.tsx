import type { ReactElement, ReactNode } from 'react';
import { useModal } from './use-modal.ts';

interface Props {
  title: string;
  width: number;
  footer: ReactNode;
  onClose(): void;
  children: ReactNode;
}

/** A modal dialog. Focus starts on its primary button, so that Enter accepts it. */
export function Dialog({ title, width, footer, onClose, children }: Props): ReactElement {
  const dialog = useModal();
  return (
    <dialog ref={dialog} style={{ width }} aria-label={title} onClose={onClose}>
      <header>
        <h1 className="clipped">{title}</h1>
      </header>
      <div className="stack">{children}</div>
      <footer className="row">{footer}</footer>
    </dialog>
  );
}
