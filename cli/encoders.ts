import type { Command } from 'commander';
import { downloadEncoder, encoderFolder, listEncoders } from '../worker/index.ts';
import { print, printJson, tell, terminalJob } from './terminal.ts';

async function encoders({ download, json }: { download?: string; json?: boolean }): Promise<void> {
  if (download !== undefined) {
    const folder = encoderFolder(await downloadEncoder(download, terminalJob()));
    return tell(`Downloaded to ${folder}. Use it with --encoder ${download}.`);
  }
  const offers = listEncoders();
  if (json) return printJson(offers);
  for (const { id, title, embeds, megabytes, licence, merit, host, installed } of offers) {
    const state = installed ? 'downloaded' : `${megabytes} MB from ${host}`;
    const use = [embeds === 'text' ? 'text' : 'pictures', merit].filter(Boolean).join('; ');
    print(`${id}: ${title}, for ${use} (${licence}; ${state})\n`);
  }
}

export function addEncoders(program: Command): void {
  program
    .command('encoders')
    .description('list the recommended pretrained encoders, or download one')
    .option('--download <id>', 'download one of these or any Hugging Face id, or resume doing so')
    .option('--json', 'print JSON')
    .action(encoders);
}
