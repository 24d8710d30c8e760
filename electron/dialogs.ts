import type { BaseWindow, Dialog } from 'electron';
import type { ShellRequests } from '../protocol/shell.ts';

export interface Dialogs extends ShellRequests {
  /** True for Restart, false for Quit. */
  askToRestart(cause: string): Promise<boolean>;
}

/** The native dialogs, modal to `window`. */
export function dialogsFor(
  window: BaseWindow,
  dialog: Pick<Dialog, 'showOpenDialog' | 'showSaveDialog' | 'showMessageBox'>,
): Dialogs {
  return {
    async choosePaths(kind) {
      // Windows and Linux have no dialog that takes both files and folders.
      const { filePaths } = await dialog.showOpenDialog(window, {
        properties: kind === 'files' ? ['openFile', 'multiSelections'] : ['openDirectory'],
      });
      return filePaths;
    },

    async chooseSavePath(suggestedName) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        // The page suggests a name, never a folder.
        defaultPath: suggestedName.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-'),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? null : filePath;
    },

    async askToRestart(cause) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'error',
        message: 'Winnow has stopped',
        detail: cause,
        buttons: ['Restart', 'Quit'],
        defaultId: 0,
        cancelId: 1,
        noLink: true,
      });
      return response === 0;
    },
  };
}
