import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { useOfferedActions, type Action } from '../state/commands/actions.ts';
import { hidePalette, showPalette } from '../state/commands/palette.ts';
import { Keys } from '../ui/Keys.tsx';
import { useModal } from '../ui/use-modal.ts';
import { matching } from './matching.ts';

function choose(action: Action): void {
  // The page is inert until the palette has gone, and an action may move the focus.
  flushSync(hidePalette);
  action.run();
}

/** Finds and runs any action that is possible just now. */
export function CommandPalette(): ReactElement {
  const [dialog, list, id] = [useModal(), useRef<HTMLUListElement>(null), useId()];
  const [[typed, setTyped], [wanted, setWanted]] = [useState(''), useState(0)];
  const possible = useOfferedActions().filter(
    ({ disabled, run }) => !disabled && run !== showPalette,
  );
  const found = matching(possible, typed);
  const marked = Math.min(wanted, found.length - 1);
  useEffect(() => {
    list.current?.children[marked]?.scrollIntoView({ block: 'nearest' });
  }, [list, marked, typed]);

  const steer = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing || found.length === 0) return;
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (step) setWanted((marked + step) % found.length);
    else if (event.key === 'Enter') choose(found[marked]);
    else return;
    event.preventDefault();
    // The palette may have gone, and the screen would take this press for its own.
    event.stopPropagation();
  };
  return (
    <dialog
      ref={dialog}
      className="palette"
      aria-label="Commands"
      onClose={hidePalette}
      onClick={({ target, currentTarget }) => target === currentTarget && hidePalette()}
    >
      <input
        type="text"
        role="combobox"
        aria-label="Command"
        aria-autocomplete="list"
        aria-expanded={found.length > 0}
        aria-controls={id}
        aria-activedescendant={marked >= 0 ? `${id}-${marked}` : undefined}
        placeholder="Type a command, a screen or a method…"
        autoComplete="off"
        spellCheck={false}
        value={typed}
        onChange={({ target }) => {
          setTyped(target.value);
          setWanted(0);
        }}
        onKeyDown={steer}
      />
      <ul ref={list} id={id} role="listbox" aria-label="Commands" hidden={found.length === 0}>
        {found.map((action, at) => (
          <li
            key={at}
            id={`${id}-${at}`}
            className="row"
            role="option"
            aria-selected={at === marked}
            onPointerMove={() => setWanted(at)}
            onClick={() => choose(action)}
          >
            <span className="clipped spacer">{action.title}</span>
            <Keys keys={action.keys?.slice(0, 1) ?? []} />
            <span className="palette-group">{action.group}</span>
          </li>
        ))}
      </ul>
      {found.length === 0 && (
        <p className="placeholder" role="status">
          No such command is possible just now.
        </p>
      )}
    </dialog>
  );
}
