import { setImmediate } from 'node:timers/promises';
import type { Field } from 'apache-arrow';
import type { ColumnMetaData, SchemaTree } from 'hyparquet';
import { quoted } from '../../../protocol/words.ts';
import { unreadable } from '../../formats/records/failures.ts';
import type { RandomAccess } from '../../formats/records/random-access.ts';
import { batchesOfPart } from '../arrow/convert.ts';
import { STAGE, type Reporting } from '../files/chunks.ts';
import type { CopiedField, Layout } from '../stored/layout.ts';
import type { Metadata } from '../stored/metadata.ts';
import { whileOpen, withAccess } from '../stored/stored-file.ts';
import { rowsBetween } from '../subset/source-files.ts';
import { ARROW_SCHEMA_KEY, arrowSchemaIn, dictionaryLeaves } from './arrow-schema.ts';
import { withArrowSchema, withoutArrowSchema } from './arrow-schema.ts';
import { ChunkWriter } from './chunk-writer.ts';
import { categoriesOf, cutLeaf, nullEntries, type CutLeaf } from './cut-leaf.ts';
import { PartBuilder } from './parquet.ts';
import { elementsOf, type Part, type PartField } from './part.ts';
import { openParquet, type OpenParquet } from './source.ts';

/** A copied field's type, from the first file that has it. */
interface Model {
  tree: SchemaTree;
  arrow: Field | undefined;
}

/** Where a field's columns lie in a row group; `firstLeaf` is undefined if the file lacks it. */
interface Place {
  access: RandomAccess;
  group: OpenParquet['groups'][number];
  firstLeaf: number | undefined;
}

function leavesOf(
  tree: SchemaTree,
  definition = 0,
  repetition = 0,
  outer = 0,
): (CutLeaf & { path: string[] })[] {
  const { element, children, path } = tree;
  const levels = {
    definition: definition + Number(element.repetition_type !== 'REQUIRED'),
    repetition: repetition + Number(element.repetition_type === 'REPEATED'),
  };
  const emptyList = element.repetition_type === 'REPEATED' ? definition : outer;
  if (children.length === 0) return [{ element, path, emptyList, ...levels }];
  return children.flatMap((child) =>
    leavesOf(child, levels.definition, levels.repetition, emptyList),
  );
}

async function cutField(
  { tree, arrow }: Model,
  { relabellings }: CopiedField,
  { access, group: { group, firstRow }, firstLeaf }: Place,
  rows: Int32Array,
  pause: () => Promise<void>,
): Promise<PartField> {
  const field: PartField = { elements: elementsOf(tree), chunks: [] };
  const dictionaries = arrow ? dictionaryLeaves(arrow.type) : [];
  for (const [at, { path, ...leaf }] of leavesOf(tree).entries()) {
    const chunk =
      firstLeaf === undefined
        ? undefined
        : (group.columns[firstLeaf + at].meta_data as ColumnMetaData);
    // Any other dictionary would carry the dropped rows' values along.
    const isCategorical = chunk?.type === 'BYTE_ARRAY' && dictionaries[at];
    const writer = new ChunkWriter(leaf, isCategorical ? categoriesOf(access, chunk) : undefined);
    const labels = relabellings?.find((each) =>
      each.path.every((key, depth) => path[depth] === key),
    );
    const pages = chunk
      ? cutLeaf(access, chunk, leaf, firstRow, rows, labels?.values)
      : [nullEntries(rows.length)];
    for (const entries of pages) {
      writer.addPage(entries);
      await pause();
    }
    field.chunks.push(writer.finish(path));
  }
  return field;
}

/** The models of the copied fields, and the first file's own metadata. */
async function survey(
  { files, fields }: Layout,
  { job }: Reporting,
): Promise<{ models: Map<CopiedField, Model>; given: Metadata }> {
  const [models, copied] = [
    new Map<CopiedField, Model>(),
    fields.filter((field) => typeof field !== 'number'),
  ];
  let given: Metadata | undefined;
  for (const [at, file] of files.entries()) {
    const open = await withAccess(file, job, async (access) => openParquet(access, file));
    const metadata = new Map(
      open.footer.key_value_metadata?.map(({ key, value }) => [key, value ?? '']),
    );
    const arrow = arrowSchemaIn(metadata);
    given ??= metadata;
    for (const field of copied) {
      const position = field.positions[at];
      if (position < 0 || models.has(field)) continue;
      models.set(field, { tree: open.fields[position].tree, arrow: arrow?.fields[position] });
    }
    if (models.size === copied.length) break;
  }
  return { models, given: given ?? new Map() };
}

/** The layout's metadata, with an Arrow schema that agrees with it and with the part's fields. */
async function metadataOf(
  { fields, metadata }: Layout,
  { models, given }: Awaited<ReturnType<typeof survey>>,
  part: Part,
  warnings: string[],
): Promise<Metadata> {
  const isAsGiven =
    fields.every((field, at) => typeof field !== 'number' && field.positions[0] === at) &&
    [...metadata].every(([key, value]) => given.get(key) === value);
  if (isAsGiven || !metadata.has(ARROW_SCHEMA_KEY)) return metadata;
  if (!arrowSchemaIn(metadata)) {
    warnings.push(
      "The source's Arrow schema cannot be rewritten, so the columns have Parquet's own types.",
    );
    return withoutArrowSchema(metadata);
  }
  const [{ schema: plain }] = await batchesOfPart(part);
  const typed = fields.map(
    (field, at) => (typeof field !== 'number' && models.get(field)?.arrow) || plain.fields[at],
  );
  return withArrowSchema(metadata, typed);
}

/** The ascending `rows` of Parquet files: a row group for each of theirs that holds any. */
export async function* cutParquet(
  layout: Layout,
  rows: Int32Array,
  report: Reporting,
): AsyncGenerator<Part> {
  const [{ files, fields }, { job, warnings }] = [layout, report];
  const [surveyed, builder] = [
    await survey(layout, report),
    new PartBuilder(layout.built, layout.pictures),
  ];
  const modelOf = (field: CopiedField): Model => surveyed.models.get(field) as Model;
  const empty = await builder.part();
  const header: Part = {
    rowCount: 0,
    fields: fields.map((field) =>
      typeof field === 'number'
        ? empty.fields[field]
        : { elements: elementsOf(modelOf(field).tree), chunks: [] },
    ),
    metadata: new Map(),
  };
  const metadata = await metadataOf(layout, surveyed, header, warnings);
  yield { ...header, metadata };

  let done = 0;
  for (const [at, file] of files.entries()) {
    yield* whileOpen(file, job, async function* (access) {
      const open = openParquet(access, file);
      for (const [index, group] of open.groups.entries()) {
        const chosen = rowsBetween(rows, group.firstRow, group.firstRow + group.rowCount);
        if (chosen.length === 0) continue;
        await builder.add(chosen);
        const [built, cut] = [await builder.part(), [] as PartField[]];
        const pause = async (): Promise<void> => {
          await setImmediate();
          job.progress(STAGE, (done + (chosen.length * cut.length) / fields.length) / rows.length);
        };
        for (const field of fields) {
          if (typeof field === 'number') {
            cut.push(built.fields[field]);
            continue;
          }
          const [model, firstLeaf] = [modelOf(field), open.fields[field.positions[at]]?.firstLeaf];
          try {
            cut.push(await cutField(model, field, { access, group, firstLeaf }, chosen, pause));
          } catch (error) {
            const place = `${file.file}, column ${quoted(model.tree.element.name)}, row group ${index}`;
            throw unreadable(place, 'the data', error);
          }
        }
        done += chosen.length;
        yield { rowCount: chosen.length, fields: cut, metadata };
      }
    });
  }
  warnings.push(...builder.unreadable.warnings());
}
