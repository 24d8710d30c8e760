/** Copies a COCO file's own text, without the items of other pictures and of dropped boxes. */
import type { CocoFile, CocoSet } from '../../dataset/layouts/annotated.ts';
import {
  walkCoco,
  withMember,
  type CocoList,
  type CocoPart,
} from '../../formats/boxes/coco-walk.ts';
import { BATCH_VALUES, type Chunks } from '../files/chunks.ts';
import type { Entry } from '../writers/entries.ts';
import { changedSince, type Cut, type SetCut } from './cut.ts';

/** For the items of a list that stay, by position: the new value of one member, if it changes. */
type Staying = Map<number, [key: string, value: string] | undefined>;

interface Plan {
  staying: Record<CocoList, Staying>;
  /** As JSON. */
  newCategories: string[];
}

/** A new class has one id in all the files, so that the splits still agree. */
function freshIds({ sets }: Cut<CocoSet>): (name: string) => string {
  const categories = sets.flatMap(({ set }) => set.files.flatMap((file) => file.categories));
  // A class that no file lists goes by its id.
  const unlisted = sets.flatMap(({ set }) => set.classNames).filter((name) => /^\d+$/.test(name));
  const numbers = [...categories.map(({ id }) => id), ...unlisted]
    .map(Number)
    .filter(Number.isSafeInteger);
  const [largest, ids] = [numbers.reduce((a, b) => Math.max(a, b), 0), new Map<string, string>()];
  const areTexts =
    categories.length > 0 && categories.every(({ spelledId }) => spelledId.startsWith('"'));
  return (name) => {
    const id = largest + ids.size + 1;
    if (!ids.has(name)) ids.set(name, JSON.stringify(areTexts ? `${id}` : id));
    return ids.get(name) as string;
  };
}

function planOf(
  { file, categories }: CocoFile,
  { kept }: SetCut<CocoSet>,
  { renamed, added }: Cut<CocoSet>,
  freshId: (name: string) => string,
): Plan {
  const staying: Plan['staying'] = {
    images: new Map(),
    annotations: new Map(),
    categories: new Map(),
  };
  const [ids, newCategories] = [new Map<string, string>(), [] as string[]];
  categories.forEach(({ name, spelledId, isParent }, at) => {
    const now = isParent ? undefined : renamed.get(name);
    staying.categories.set(at, now === undefined ? now : ['name', JSON.stringify(now)]);
    if (!isParent && !ids.has(now ?? name)) ids.set(now ?? name, spelledId);
  });
  const idOf = (name: string): string => {
    if (ids.has(name)) return ids.get(name) as string;
    // Loaders of Roboflow's exports leave out the categories whose parent is "none".
    const parent = categories.find(({ isParent }) => isParent)?.name ?? name;
    const others = categories.some(({ hasParent }) => hasParent)
      ? `, "supercategory": ${JSON.stringify(parent)}`
      : '';
    newCategories.push(`{"id": ${freshId(name)}, "name": ${JSON.stringify(name)}${others}}`);
    return ids.set(name, freshId(name)).get(name) as string;
  };
  added.forEach(idOf);
  for (const [{ annotation, coco, classes }, names] of kept) {
    if (annotation !== file || !coco) continue;
    staying.images.set(coco.image, undefined);
    names.forEach((name, box) => {
      if (name === null) return;
      const before = classes?.[box] ?? '';
      const isSame = name === before || (name === renamed.get(before) && ids.has(name));
      staying.annotations.set(
        coco.annotations[box],
        isSame ? undefined : ['category_id', idOf(name)],
      );
    });
  }
  return { staying, newCategories };
}

/** Gives each part's text in the export. */
function cutter({ staying, newCategories }: Plan): (part: CocoPart) => string {
  let isFirst = true;
  return (part) => {
    if (part.kind === 'other') return part.text;
    const wasFirst = isFirst;
    if (part.kind === 'end') {
      isFirst = true;
      const added = part.list === 'categories' ? newCategories.splice(0) : [];
      return (added.length > 0 && !wasFirst ? ', ' : '') + added.join(', ') + part.text;
    }
    if (!staying[part.list].has(part.position)) return '';
    isFirst = false;
    const change = staying[part.list].get(part.position);
    return (wasFirst ? '' : part.gap) + (change ? withMember(part.text, ...change) : part.text);
  };
}

async function* cutText({ text }: CocoFile, plan: Plan, { job }: Cut<CocoSet>): Chunks {
  const textOf = cutter(plan);
  let held = '';
  for await (const part of walkCoco(text, job)) {
    if (held.length >= 16 * BATCH_VALUES) {
      yield held;
      held = '';
    }
    held += textOf(part);
  }
  const missing = plan.newCategories.join(', ');
  yield `${missing ? `${held.slice(0, -1)}, "categories": [${missing}]}` : held}\n`;
}

export async function* cocoEntries(cut: Cut<CocoSet>): AsyncGenerator<Entry> {
  const freshId = freshIds(cut);
  for (const own of cut.sets) {
    for (const source of own.set.files) {
      if ((await source.file.stamp()) !== source.stamp) throw changedSince(own.set, source.file);
      const content = cutText(source, planOf(source, own, cut, freshId), cut);
      yield {
        name: own.placeOf(source.file.name).replace(/\.gz$/i, ''),
        content,
        compressible: true,
      };
    }
  }
}
