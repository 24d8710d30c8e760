import type { Command } from 'commander';
import { findSnapshot } from '../worker/features/encoders/hub/cache.ts';
import { hubModelOf } from '../worker/features/encoders/names.ts';
import { listEncoders } from '../worker/features/encoders/offers.ts';
import { print, printJson, tell, terminalJob } from './terminal.ts';

async function encoders({ download, json }: { download?: string; json?: boolean }): Promise<void> {
  if (download !== undefined) {
    const { downloadEncoder } = await import('../worker/features/encoders/install.ts');
    const name = await downloadEncoder(download, terminalJob());
    const model = hubModelOf(name);
    const folder = model && findSnapshot(model)?.path;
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
