import type { BaseWindow, Dialog } from 'electron';
import type { ShellRequests } from '../protocol/calls/shell.ts';
import { isProjectPath, PROJECT_EXTENSION } from '../protocol/project/project-name.ts';

export interface Dialogs extends ShellRequests {
  /** True for Restart, false for Quit. */
  askToRestart(cause: string): Promise<boolean>;
  /** True for Continue, false for Quit. */
  askToStartEmpty(cause: string): Promise<boolean>;
}

const projectFilter = { name: 'Winnow project', extensions: [PROJECT_EXTENSION.slice(1)] };

/** The native dialogs, modal to `window`. */
export function dialogsFor(
  window: BaseWindow,
  dialog: Pick<Dialog, 'showOpenDialog' | 'showSaveDialog' | 'showMessageBox'>,
): Dialogs {
  const askOrQuit = async (button: string, message: string, detail: string): Promise<boolean> => {
    const { response } = await dialog.showMessageBox(window, {
      type: 'error',
      message,
      detail,
      buttons: [button, 'Quit'],
      defaultId: 0,
      cancelId: 1,
      noLink: true,
    });
    return response === 0;
  };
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
        filters: isProjectPath(suggestedName) ? [projectFilter] : [],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      });
      return canceled ? null : filePath;
    },

    askToRestart: (cause) => askOrQuit('Restart', 'Winnow has stopped', cause),

    askToStartEmpty: (cause) =>
      askOrQuit(
        'Continue',
        'Winnow could not start with these files and options',
        `${cause}\n\nContinue starts it without them.`,
      ),
  };
}
