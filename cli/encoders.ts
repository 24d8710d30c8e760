import type { Command } from 'commander';
import { encoderFolder, listEncoders } from '../worker/features/encoders/catalogue.ts';
import { print, printJson, tell, terminalJob } from './terminal.ts';

async function encoders({ download, json }: { download?: string; json?: boolean }): Promise<void> {
  if (download !== undefined) {
    const { downloadEncoder } = await import('../worker/features/encoders/download.ts');
    await downloadEncoder(download, terminalJob());
    return tell(`Downloaded to ${encoderFolder(download)}. Use it with --encoder ${download}.`);
  }
  const offers = await listEncoders();
  if (json) return printJson(offers);
  for (const { id, title, embeds, megabytes, licence, host, installed } of offers) {
    const state = installed ? 'downloaded' : `${megabytes} MB from ${host}`;
    print(
      `${id}: ${title}, for ${embeds === 'text' ? 'text' : 'pictures'} (${licence}; ${state})\n`,
    );
  }
}

export function addEncoders(program: Command): void {
  program
    .command('encoders')
    .description('list the recommended pretrained encoders, or download one')
    .option('--download <id>', 'download it, or resume doing so')
    .option('--json', 'print JSON')
    .action(encoders);
}
