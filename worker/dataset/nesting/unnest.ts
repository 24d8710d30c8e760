import { offerOf, type OpenOptions, type Role } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Column } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import { ID_NAME, plainName, REFERENCE_NAME, SOURCE_NAME } from '../roles/column-names.ts';
import type { SourceColumn } from '../sources/piece.ts';
import { rearrange } from '../sources/rearrange.ts';
import type { Sources } from '../sources/sources.ts';
import { listIn } from './lists.ts';
import { verdictOf, type Nesting } from './nesting.ts';
import { siblingsIn } from './siblings.ts';

/** For each new row: its record, and its candidate, or -1 for a record that is kept as it is. */
interface Plan {
  records: Int32Array;
  slots: Int32Array;
  summary: string;
}

type Spread = Awaited<ReturnType<Nesting['spread']>>;

function planOf(sources: Sources, spread: Spread, response: string, verdictName?: string): Plan {
  const [text, verdict] = [response, verdictName].map((wanted) =>
    spread.columns.find(({ name }) => name === wanted),
  );
  const [records, slots]: number[][] = [[], []];
  let [total, kept, unjudged, emptied] = [0, 0, 0, 0];
  for (let row = 0; row < sources.rowCount; row++) {
    const own = spread.slotsOf(row)?.filter((slot) => text && cellText(text, slot).trim());
    const verdicts =
      own?.map((slot) => (verdict ? verdictOf(cellText(verdict, slot)) : true)) ?? [];
    const chosen = own?.filter((_, at) => verdicts[at]);
    for (const slot of chosen ?? [-1]) {
      records.push(row);
      slots.push(slot);
    }
    total += verdicts.length;
    kept += chosen?.length ?? 0;
    unjudged += verdicts.filter((each) => each === undefined).length;
    if (chosen?.length === 0) emptied++;
  }
  if (kept === 0) {
    throw new InputError(
      total > 0
        ? `${sources.name}: none of its ${counted(total, 'candidate')} is verified by ${verdictName}. --unnest-all keeps them all.`
        : `${sources.name}: all its candidates are empty.`,
    );
  }
  const summary = [
    verdict
      ? `Unnested: ${formatCount(kept)} of ${counted(total, 'candidate')} are verified by ${verdictName}, and have a row each.`
      : `Unnested: each of ${counted(total, 'candidate')} has a row.`,
    unjudged > 0 && `Left out for want of a verdict: ${formatCount(unjudged)}.`,
    emptied > 0 && `Records left with none: ${formatCount(emptied)}.`,
    "Row numbers count these rows; the column record holds each one's place in the source.",
  ];
  return {
    records: Int32Array.from(records),
    slots: Int32Array.from(slots),
    summary: summary.filter(Boolean).join(' '),
  };
}

/** A model field also serves as the `source`. */
function withSource(columns: Column[]): Column[] {
  const model = columns.find((column) => SOURCE_NAME.test(plainName(column)));
  if (!model || columns.some(({ name }) => name === 'source')) return columns;
  return [...columns, { ...model, name: 'source', path: undefined }];
}

async function unnest(
  sources: Sources,
  nesting: Nesting,
  all: boolean,
  job: Job,
): Promise<Sources> {
  const spread = await nesting.spread(job);
  const plan = planOf(sources, spread, nesting.response, all ? undefined : nesting.verdict);
  const { records, slots } = plan;
  const { file } = nesting.holders[0];
  const origin = { file, alone: false, named: true, fromLabelsFile: false };
  const pick = (column: Column, rows: Int32Array): Column =>
    rearrange([{ file, column, length: rows.length, rows }]);
  const shared = sources.columns.filter((column) => !nesting.holders.includes(column));

  const own = withSource(spread.columns).map((column): SourceColumn => {
    const namesake = shared.find(({ name }) => name === column.name);
    if (!namesake || !slots.includes(-1)) return { ...pick(column, slots), ...origin };
    // A record without candidates, such as a target's, keeps its value under the same name.
    const { length } = column.values;
    const both = rearrange([
      { file, column, length },
      { file, column: namesake, length: sources.rowCount },
    ]);
    const rows = slots.map((slot, at) => (slot < 0 ? length + records[at] : slot));
    return { ...pick(both, rows), ...origin };
  });
  const record: SourceColumn = {
    kind: 'number',
    name: 'record',
    values: Float64Array.from(records),
    ...origin,
  };
  const response = own.find(({ name }) => name === nesting.response) as SourceColumn;
  const roles = new Map<SourceColumn, Role>([[record, 'group']]);
  const verdict = own.find(({ name }) => name === nesting.verdict);
  if (verdict) roles.set(verdict, 'ignore');

  const added = [...own, record].map(({ name }) => name);
  const taken = new Set([...added, ...shared.map(({ name }) => name)]);
  const repeated = shared.map((column) => {
    let { name } = column;
    if (added.includes(name)) while (taken.has(name)) name = `record_${name}`;
    const copy = { ...column, ...pick(column, records), name };
    const plain = plainName(column);
    // A record's id no longer names one row, and its reference answer is no candidate's text.
    if (name !== column.name || ID_NAME.test(plain) || REFERENCE_NAME.test(plain))
      roles.set(copy, 'ignore');
    return copy;
  });
  return {
    ...sources,
    rowCount: records.length,
    columns: [...repeated, ...own, record],
    splitColumn: sources.splitColumn && repeated[shared.indexOf(sources.splitColumn)],
    stack: undefined,
    unnested: { response, verdict, roles },
    warnings: [...sources.warnings, plan.summary],
  };
}

/** A row for each candidate response if that is asked for, and otherwise the offer of it. */
export async function withCandidates(
  sources: Sources,
  wanted: OpenOptions['unnest'],
  job: Job,
): Promise<Sources> {
  const nesting = sources.columns.reduce(
    (found, column) => found ?? listIn(sources, column),
    siblingsIn(sources),
  );
  if (!nesting && wanted) {
    throw new InputError(
      `${sources.name}: there is nothing to unnest. Its records hold neither a list of responses nor several records with a response each.`,
    );
  }
  if (!nesting) return sources;
  const candidates = { place: nesting.place, hasVerdicts: nesting.verdict !== undefined };
  if (wanted) return unnest({ ...sources, candidates }, nesting, wanted === 'all', job);
  return { ...sources, candidates, warnings: [...sources.warnings, offerOf(candidates)] };
}
