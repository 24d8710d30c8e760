import { setTimeout as delay } from 'node:timers/promises';
import { EngineProcess, type EngineCommand } from './engine-process.ts';

/** What the supervisor needs of the window. */
export interface Display {
  /** Shows the app. Resolves, with the cause, only if the page fails to load or crashes. */
  show(url: string): Promise<string>;
  /** Takes the app down and tells the curator why. True to restart, false to quit. */
  offerRestart(cause: string): Promise<boolean>;
  /** The same, for an engine that would not start on what it was given. True to go on without. */
  offerEmptyStart(cause: string): Promise<boolean>;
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
  async run(serveArguments: string[]): Promise<'stopped' | 'gave-up'> {
    let words = serveArguments;
    while (!this.stopping) {
      const { cause, hadStarted } = await this.runEngine(words);
      if (this.stopping) break;
      // The same words would only fail in the same way.
      const isRefused = !hadStarted && words.length > 0;
      const goesOn = await this.display[isRefused ? 'offerEmptyStart' : 'offerRestart'](cause);
      if (!goesOn && !this.stopping) return 'gave-up';
      if (!hadStarted) words = [];
      else if (words[0] !== '--resume') words = ['--resume', ...words];
    }
    return 'stopped';
  }

  /** The engine goes on serving for `lingerMs`, but nothing more is shown or started. */
  async stop(lingerMs = 0): Promise<void> {
    this.stopping = true;
    await Promise.race([delay(lingerMs), this.engine?.ended]);
    await this.engine?.stop();
  }

  private async runEngine(words: string[]): Promise<{ cause: string; hadStarted: boolean }> {
    const engine = new EngineProcess({ ...this.command, args: [...this.command.args, ...words] });
    this.engine = engine;
    let hadStarted = false;
    const pageFailed = engine.url.then((url) => {
      hadStarted = true;
      return this.stopping ? engine.ended : this.display.show(url);
    });
    const cause = await Promise.race([engine.ended, pageFailed]);
    await (this.stopping ? engine.ended : engine.stop());
    return { cause, hadStarted };
  }
}
