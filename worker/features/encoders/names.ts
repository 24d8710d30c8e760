import { existsSync } from 'node:fs';
import { AUTO, FAST } from '../../../protocol/dataset/encoders.ts';
import { catalogue, type ListedModel } from './catalogue.ts';

/** The Hub's rule for names. No part is `..`, so each is safe as the name of a folder. */
const PART = String.raw`\w(?:[\w.-]*\w)?`;
const HUB_ID = new RegExp(
  String.raw`^(?:https://(?:huggingface|hf)\.co/)?(${PART}/${PART})(?:@(${PART})|/)?$`,
);

const SUFFIXES = new RegExp(String.raw`^(.*?)(${FAST})?(?::([1-9]\d*)px)?$`);

/** A model on the Hugging Face Hub. */
export interface HubModel {
  repository: string;
  /** A branch, a tag or a commit. */
  revision: string;
  /** Whether it is to run in int8, and at a smaller size on small pictures. */
  fast: boolean;
  /** The side in pixels at which it is to see each whole picture, as `:126px` gives it. */
  side?: number;
  entry?: ListedModel;
}

export function isCommit(revision: string): boolean {
  return /^[0-9a-f]{40}$/.test(revision);
}

/**
 * The model that `name` stands for, or undefined if it is a folder's path. A catalogue id wins
 * over a folder, which `./minilm` still reaches. `models/mine` is a path wherever `models` exists,
 * so that a mistyped path is not sent to the Hub.
 */
export function hubModelOf(
  name: string,
  listed: readonly ListedModel[] = catalogue,
): HubModel | undefined {
  const [, bare = '', suffix, pixels] = SUFFIXES.exec(name) ?? [];
  const form = { fast: suffix !== undefined, side: pixels ? Number(pixels) : undefined };
  const entry = listed.find(({ id }) => id === bare);
  if (entry) return { repository: entry.repository, revision: entry.revision, ...form, entry };
  const [, repository, revision = 'main'] = HUB_ID.exec(bare) ?? [];
  if (!repository || (!isCommit(revision) && existsSync(bare.split('/')[0]))) return undefined;
  return { repository, revision, ...form };
}

export function nameOf({ repository, revision, fast, side, entry }: HubModel): string {
  const id = entry?.id ?? (revision === 'main' ? repository : `${repository}@${revision}`);
  return id + (fast ? FAST : '') + (side ? `:${side}px` : '');
}

export function titleOf({ repository, entry }: HubModel): string {
  return entry?.title ?? repository;
}

/** A recipe records the very weights that `auto` or a Hugging Face id stood for. */
export function maySettleTo(given: string | undefined, recorded = ''): boolean {
  const [asked, used] = [hubModelOf(given ?? ''), hubModelOf(recorded)];
  if (!asked || !used || isCommit(asked.revision)) return given === AUTO;
  return nameOf({ ...asked, revision: used.revision }) === recorded;
}

/** Whether a name is a Hugging Face id that is none of the recommended encoders. */
export function isOtherHubModel(name: string): boolean {
  const model = hubModelOf(name);
  return Boolean(model && !model.entry);
}
