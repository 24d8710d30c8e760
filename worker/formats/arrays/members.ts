import { quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { distinct } from '../records/columns/build.ts';
import type { ByteSource } from '../source.ts';
import type { Column, Table } from '../table.ts';
import { checkHasRows, UnusableArray } from './layout.ts';
import { usableParts } from './parts.ts';
import { readStrided, type StridedArray } from './strided.ts';

/** One thing in a file of nested, named arrays. */
export type Member = {
  /** The keys that lead to it; none where it is the whole file. */
  path: string[];
} & Content;

export type Content =
  | { array: StridedArray }
  | { texts: (string | null)[] }
  /** `place` names the member in messages. */
  | { read(name: string, place: string): Promise<Column> }
  /** Why it cannot be a column, as one or more sentences. */
  | { unusable: string };

async function columnOf(member: Member, name: string, place: string, job: Job): Promise<Column> {
  if ('unusable' in member) throw new UnusableArray(`${place}: ${member.unusable}`);
  if ('read' in member) return member.read(name, place);
  checkHasRows(place, 'texts' in member ? [member.texts.length] : member.array.shape);
  if ('texts' in member) return { kind: 'text', name, values: member.texts };
  return readStrided(member.array, name, place, job);
}

/** A table for each member, as an `.npz` gives. A group that wraps all of them is not named. */
export async function memberTables(
  { file, stem }: ByteSource,
  members: Member[],
  job: Job,
): Promise<Table[]> {
  let paths = members.map(({ path }) => path);
  const usable = (): string[][] => paths.filter((_, at) => !('unusable' in members[at]));
  const isWrapped = (all: string[][]): boolean =>
    all.length > 0 && all.every((path) => path.length > 1 && path[0] === all[0][0]);
  while (isWrapped(usable())) paths = paths.map((path) => (path.length > 1 ? path.slice(1) : path));
  const names = distinct(paths.map((path) => path.join('.') || stem));

  const tables: Table[] = [];
  const reasons: string[] = [];
  for (const [at, member] of members.entries()) {
    const [name, isWhole] = [names[at], member.path.length === 0];
    try {
      const column = await columnOf(
        member,
        name,
        isWhole ? file : `${file}, array ${quoted(name)}`,
        job,
      );
      const rowCount = column.values.length / (column.kind === 'vector' ? column.width : 1);
      const part = isWhole ? undefined : name;
      const named = !isWhole && !/^arr_\d+$/.test(name);
      tables.push({ file, part, rowCount, columns: [column], named, warnings: [] });
    } catch (error) {
      if (!(error instanceof UnusableArray)) throw error;
      reasons.push(error.message);
    }
  }
  return usableParts(file, tables, reasons);
}
