import { Command } from 'lucide-react';
import type { KeyboardEvent, ReactElement } from 'react';
import { hidePalette, showPalette, usePalette } from '../state/commands/palette.ts';
import { useDataset } from '../state/dataset/dataset.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { CommandPalette } from './CommandPalette.tsx';
import { DatasetActions, WindowActions } from './GeneralActions.tsx';
import './palette.css';
import { ShortcutSheet } from './ShortcutSheet.tsx';

/** A dialog reports its closing a frame late, which is after a quick hand's next key. */
function closeAtOnce(event: KeyboardEvent): void {
  if (event.key !== 'Escape' || event.nativeEvent.isComposing) return;
  event.preventDefault();
  event.stopPropagation();
  hidePalette();
}

/** The command palette, the shortcut sheet, and the actions that belong to no screen. */
export function Palette(): ReactElement {
  const [{ shown }, isOpen] = [usePalette(), useDataset(({ open }) => open !== null)];
  return (
    <div className="palette-holder" onKeyDown={closeAtOnce}>
      <WindowActions />
      {isOpen && <DatasetActions />}
      {shown === 'palette' && <CommandPalette />}
      {shown === 'shortcuts' && <ShortcutSheet />}
    </div>
  );
}

export function PaletteButton(): ReactElement {
  return (
    <ActionButton
      icon={<Command />}
      action={{ title: 'Commands', keys: ['Mod+K'], group: 'General', run: showPalette }}
    />
  );
}
