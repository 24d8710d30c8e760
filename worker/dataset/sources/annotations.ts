import { counted } from '../../../protocol/words.ts';
import { parseJson } from '../../formats/records/json/parser.ts';
import { isFields, isList, type Fields, type Value } from '../../formats/records/value.ts';
import type { Column, Table } from '../../formats/table.ts';
import { spellingKey } from '../cells.ts';

function recordsIn(list: Value | undefined): Fields[] {
  return Array.isArray(list) ? list.filter(isFields) : [];
}

/** What one annotator chose, by the name of the Choices tag. Several choices are joined. */
function choicesOf(annotation: Fields): Map<string, string> {
  const chosen = new Map<string, string>();
  for (const result of recordsIn(annotation.get('result'))) {
    const value = result.get('value');
    const choices = isFields(value) ? value.get('choices') : undefined;
    if (!isList(choices) || choices.length === 0) continue;
    const tag = spellingKey(String(result.get('from_name') ?? 'label'));
    chosen.set(
      tag,
      Array.from<Value, string>(choices, (choice) => String(choice).trim().normalize())
        .sort()
        .join(),
    );
  }
  return chosen;
}

/** A cancelled annotation is a skip, and one marked as ground truth outranks the others. */
function votesIn(cell: string | null): Map<string, string>[] {
  const made = recordsIn(parseJson(cell ?? '')).filter(
    (annotation) => annotation.get('was_cancelled') !== true && annotation.get('skipped') !== true,
  );
  const truths = made.filter((annotation) => annotation.get('ground_truth') === true);
  return (truths.length > 0 ? truths : made).map(choicesOf);
}

/** Each item with its count, the commonest first. */
function tally(items: string[]): [string, number][] {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

/** The commonest vote; null where there is none, or a tie. */
function majorityOf(votes: string[]): string | null {
  const [first, second] = tally(votes);
  return first && first[1] !== second?.[1] ? first[0] : null;
}

function isTaskData({ path }: Column): boolean {
  return path?.[0] === 'data';
}

/**
 * Label Studio's JSON export, with a column for each Choices tag, of which the most used is the label.
 * What a task holds besides its `data` is bookkeeping. Any other table is returned as it is.
 */
export function withAnnotations(table: Table): Table {
  const { file, columns } = table;
  const lists = columns.find(({ name }) => name === 'annotations' || name === 'completions');
  if (lists?.kind !== 'text' || !columns.some(isTaskData)) return table;
  if (!lists.values.some((cell) => cell?.includes('"result":'))) return table;

  const votes = lists.values.map(votesIn);
  const tags = tally(votes.flat().flatMap((chosen) => [...chosen.keys()])).map(([tag]) => tag);
  const warnings = [...table.warnings];
  const labels = tags.map((tag, at): Column => {
    const given = votes.map((own) => own.flatMap((chosen) => chosen.get(tag) ?? []));
    const values = given.map(majorityOf);
    const ties = values.filter((value, row) => value === null && given[row].length > 0).length;
    if (ties > 0) {
      warnings.push(
        `${file}: the annotators are evenly divided on ${tag} in ${counted(ties, 'task')}, which therefore count as unlabelled.`,
      );
    }
    const name = columns.some((column) => column.name === tag) ? `${tag} (annotations)` : tag;
    return { kind: 'text', name, values, role: at === 0 ? 'label' : 'ignore' };
  });
  if (tags.length === 0) {
    warnings.push(`${file}: no annotation is a choice of class, so they give no label.`);
  }
  const own = columns.map((column): Column =>
    isTaskData(column) || column.name === 'id' ? column : { ...column, role: 'ignore' },
  );
  return { ...table, columns: [...own, ...labels], warnings };
}
