import { EngineProcess, type EngineCommand } from './engine-process.ts';

/** What the supervisor needs of the window. */
export interface Display {
  /** Shows the app. Resolves, with the cause, only if the page fails to load or crashes. */
  show(url: string): Promise<string>;
  /** Takes the app down and tells the curator why. True to restart, false to quit. */
  offerRestart(cause: string): Promise<boolean>;
}

/** Keeps one engine running behind the window for as long as the curator wants it. */
export class Supervisor {
  private readonly command: EngineCommand;
  private readonly display: Display;
  private engine: EngineProcess | undefined;
  private stopping = false;

  constructor(command: EngineCommand, display: Display) {
    this.command = command;
    this.display = display;
  }

  /** `gave-up` is the curator choosing Quit after a failure. No engine is left either way. */
  async run(): Promise<'stopped' | 'gave-up'> {
    while (!this.stopping) {
      const engine = new EngineProcess(this.command);
      this.engine = engine;
      const pageFailed = engine.url.then((url) => (this.stopping ? '' : this.display.show(url)));
      const cause = await Promise.race([engine.ended, pageFailed]);
      await engine.stop();
      if (!this.stopping && !(await this.display.offerRestart(cause))) return 'gave-up';
    }
    return 'stopped';
  }

  async stop(): Promise<void> {
    this.stopping = true;
    await this.engine?.stop();
  }
}
