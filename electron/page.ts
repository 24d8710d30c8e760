import type { WebContents } from 'electron';
import type { CommandChannel, MenuCommand } from '../protocol/calls/shell.ts';

const commandChannel: CommandChannel = 'winnow:command';

type Contents = Pick<WebContents, 'loadURL' | 'send' | 'on'>;

/** The app's page in the window: the server it comes from, and the commands on their way to it. */
export class Page {
  /** The one trusted origin. There is none while no engine runs: its port could be anyone's. */
  origin: string | undefined;
  private readonly contents: Contents;
  private loaded = false;
  private readonly waiting: MenuCommand[] = [];
  private fail: ((cause: string) => void) | undefined;

  constructor(contents: Contents, onLoaded: () => void) {
    this.contents = contents;
    contents.on('did-start-navigation', ({ isMainFrame, isSameDocument, url }) => {
      if (isMainFrame && !isSameDocument && URL.parse(url)?.origin === this.origin) {
        this.loaded = false;
      }
    });
    contents.on('did-finish-load', () => {
      if (!this.origin) return;
      this.loaded = true;
      onLoaded();
      for (const command of this.waiting.splice(0)) this.send(command);
    });
    contents.on('destroyed', () => (this.loaded = false));
    contents.on('render-process-gone', (_event, { reason }) => {
      this.fail?.(`The window's process ended (${reason}).`);
    });
  }

  /** Resolves, with the cause, only if the page fails to load or crashes. */
  show(url: string): Promise<string> {
    this.origin = new URL(url).origin;
    return new Promise((resolve) => {
      this.fail = resolve;
      this.contents.loadURL(url).catch(({ code }: { code?: string }) => {
        // Aborted means replaced by a reload. The error's message is not shown: it holds the token.
        if (code !== 'ERR_ABORTED') resolve(`The page could not be loaded (${code}).`);
      });
    });
  }

  /** Needed between engines: on a fixed port only the fragment differs, which loads nothing. */
  async clear(): Promise<void> {
    this.origin = undefined;
    this.loaded = false;
    await this.contents.loadURL('about:blank').catch(() => undefined);
  }

  /** A command sent while the page is loading waits for it. */
  send(command: MenuCommand): void {
    if (this.loaded) this.contents.send(commandChannel, command);
    else this.waiting.push(command);
  }
}
