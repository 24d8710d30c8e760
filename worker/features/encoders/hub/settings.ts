/** The Hub's environment variables, read as its Python client reads them. */
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

function pathIn(variable: string): string | undefined {
  const path = process.env[variable];
  return path ? resolve(path.replace(/^~(?=$|[/\\])/, homedir())) : undefined;
}

function hubHome(): string {
  return (
    pathIn('HF_HOME') ?? join(pathIn('XDG_CACHE_HOME') ?? join(homedir(), '.cache'), 'huggingface')
  );
}

/** The caches to look in. Downloads go to the first. */
export function hubCaches(): string[] {
  const standard =
    pathIn('HF_HUB_CACHE') ?? pathIn('HUGGINGFACE_HUB_CACHE') ?? join(hubHome(), 'hub');
  return [pathIn('WINNOW_MODEL_DIR') ?? [], standard].flat();
}

/** Without a closing slash. */
export function hubAddress(): string {
  return (process.env.HF_ENDPOINT || 'https://huggingface.co').replace(/\/+$/, '');
}

export function hubHost(): string {
  const address = hubAddress();
  return (URL.canParse(address) && new URL(address).host) || address;
}

function isOn(variable: string): boolean {
  return /^(1|on|yes|true)$/i.test(process.env[variable] ?? '');
}

/** The variable that forbids asking the Hub, if one does. */
export function offlineVariable(): string | undefined {
  return ['HF_HUB_OFFLINE', 'TRANSFORMERS_OFFLINE'].find(isOn);
}

/** From `HF_TOKEN`, or else from the file that `hf auth login` writes. */
export function hubToken(): string | undefined {
  if (isOn('HF_HUB_DISABLE_IMPLICIT_TOKEN')) return undefined;
  const given = (process.env.HF_TOKEN || process.env.HUGGING_FACE_HUB_TOKEN)?.trim();
  try {
    return (
      given || readFileSync(pathIn('HF_TOKEN_PATH') ?? join(hubHome(), 'token'), 'utf8').trim()
    );
  } catch {
    return undefined;
  }
}
