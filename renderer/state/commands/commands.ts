import type { MenuCommand } from '../../../protocol/calls/shell.ts';
import { SAMPLE } from '../../../protocol/dataset/dataset.ts';
import { shell } from '../../engine/launch.ts';
import { pickedIn } from '../dataset/attachments.ts';
import { selectionEditsKey, useDataset } from '../dataset/dataset.ts';
import { openPaths, openUploads } from '../dataset/open-files.ts';
import { closeDataset } from '../dataset/opening.ts';
import { showError } from '../jobs.ts';
import { saveAs } from '../project/project.ts';
import { choose, useRun } from '../screens/run.ts';
import { clearFilters, useView } from '../view/view.ts';
import { runShortcut } from './actions.ts';
import { showPalette, showShortcuts } from './palette.ts';

const picker = Object.assign(document.createElement('input'), {
  type: 'file',
  multiple: true,
  hidden: true,
});

picker.addEventListener('change', () => {
  const files = pickedIn(picker);
  picker.value = '';
  if (files.length > 0) void openUploads(files);
});

export function chooseData(kind: 'files' | 'folder'): void {
  if (shell) {
    shell
      .choosePaths(kind)
      .then((paths) => (paths.length > 0 ? openPaths(paths) : undefined), showError);
  } else {
    picker.webkitdirectory = kind === 'folder';
    // A modal dialog makes the rest of the page inert.
    (document.querySelector('dialog[open]') ?? document.body).append(picker);
    picker.click();
  }
}

/** Each screen exports its own result. A selection is brought up to date first. */
function openExport(): void {
  if (!useDataset.getState().open) return;
  if (!['select', 'compare'].includes(useView.getState().screen))
    return useView.setState({ exporting: true });
  const { edits, selection } = useRun.getState();
  if (edits !== selectionEditsKey()) choose({});
  useView.setState({ screen: 'select', exporting: selection !== null });
}

/** One entry for the native menu, the keyboard and the buttons. */
export function perform(command: MenuCommand): void {
  switch (command.type) {
    case 'open':
      return chooseData('files');
    case 'open-paths':
      return void openPaths(command.paths);
    case 'open-sample':
      return void openPaths([SAMPLE]);
    case 'export':
      return openExport();
    case 'close-dataset':
      return void closeDataset();
    case 'save-as':
      return void saveAs();
    case 'palette':
      return showPalette();
    case 'shortcuts':
      return showShortcuts();
  }
}

const shortcuts: Partial<Record<string, MenuCommand>> = {
  o: { type: 'open' },
  e: { type: 'export' },
};

export function listenForCommands(): void {
  document.body.append(picker);
  shell?.onMenuCommand(perform);
  addEventListener('keydown', (event) => {
    if (document.querySelector('dialog[open]')) return void runShortcut(event, true);
    if (document.querySelector('[popover]:popover-open')) return;
    if (runShortcut(event)) return;
    if (event.key === 'Escape' && !event.defaultPrevented) clearFilters();
    // In the desktop app these belong to the native menu.
    const command = !shell && (event.ctrlKey || event.metaKey) && shortcuts[event.key];
    if (!command) return;
    event.preventDefault();
    perform(command);
  });
}
