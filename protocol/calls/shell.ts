/** What the native menu can ask of the window. */
export type MenuCommand =
  | { type: 'open' }
  | { type: 'open-paths'; paths: string[] }
  | { type: 'open-sample' }
  | { type: 'save-as' }
  | { type: 'export' }
  | { type: 'close-dataset' }
  | { type: 'palette' }
  | { type: 'shortcuts' };

/** All that the page can ask of the desktop shell, at `window.winnowShell`. A browser has none. */
export interface ShellBridge {
  /** Empty when the dialog is dismissed. */
  choosePaths(kind: 'files' | 'folder'): Promise<string[]>;
  /** Null when the dialog is dismissed. */
  chooseSavePath(suggestedName: string): Promise<string | null>;
  /** Where a dropped file lies on disk; empty for one that has no path. */
  pathOf(file: File): string;
  /** Returns the function that stops listening. */
  onMenuCommand(listener: (command: MenuCommand) => void): () => void;
}

/** The part of the bridge that the shell's main process answers. */
export type ShellRequests = Pick<ShellBridge, 'choosePaths' | 'chooseSavePath'>;

/** The IPC channels. The preload can import no value, so both ends spell them out against these. */
export type RequestChannel = 'winnow:request';
export type CommandChannel = 'winnow:command';

/** The shell prints this on stdout once it shows something. A failure before it is Electron's. */
export const shellStartedLine = 'winnow: shell started';
