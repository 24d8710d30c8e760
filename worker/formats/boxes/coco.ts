/** The pictures, boxes and classes of a COCO file. */
import { InputError } from '../../../protocol/errors.ts';
import { formatCount } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import { isFields, jsonOf, type Fields, type Value } from '../records/value.ts';
import type { TextFile } from '../text.ts';
import { boundsOf } from './bounds.ts';
import { SeveralValues, walkCoco, type CocoList } from './coco-walk.ts';
import { coordinateOf } from './lines.ts';

export interface CocoBoxes {
  /** For each box: its category's id, its position in `annotations`, and four edges in pixels. */
  categoryIds: string[];
  annotations: number[];
  edges: number[];
  /** The positions, among these boxes, of those that mark a crowd. */
  crowds: number[];
}

export interface CocoImage extends CocoBoxes {
  id: string;
  fileName: string;
  /** 0 where the file does not say. */
  width: number;
  height: number;
}

export interface CocoCategory {
  id: string;
  /** The id as JSON, which may be a string. */
  spelledId: string;
  name: string;
  /** Roboflow's parent of all the others, which is no class. */
  isParent: boolean;
  hasParent: boolean;
}

export interface Coco {
  images: CocoImage[];
  categories: CocoCategory[];
  /** False for a list of pictures whose boxes are withheld. */
  hasAnnotations: boolean;
  /** The boxes of pictures that the file does not list, by those pictures' ids. */
  orphans: Map<string, CocoBoxes>;
}

function numberOf(value: Value | undefined): number {
  if (typeof value === 'string') return coordinateOf(value);
  return typeof value === 'number' && Number.isFinite(value) ? value : NaN;
}

/** Some tools write 7 in one list and "7" in another. */
function idOf(value: Value | undefined): string {
  return ['string', 'number', 'bigint'].includes(typeof value) ? String(value) : '';
}

/** Without a box, the bounds of its polygons. Undefined if `bbox` is something else. */
function edgesOf(annotation: Fields): number[] | undefined {
  const [box, outline] = [annotation.get('bbox') ?? [], annotation.get('segmentation')];
  if (!Array.isArray(box)) return undefined;
  if (box.length === 0) {
    const points = Array.isArray(outline) ? (outline as unknown[]).flat() : [];
    return boundsOf(points.filter((value): value is number => Number.isFinite(value)));
  }
  const [x, y, width, height] = box.map(numberOf);
  return box.length !== 4 || Number.isNaN(x + y + width + height)
    ? undefined
    : [x, y, x + width, y + height];
}

const noBoxes = (): CocoBoxes => ({ categoryIds: [], annotations: [], edges: [], crowds: [] });

/** Gathers the three lists in any order. A fault waits until the file is known to hold boxes. */
class Gathering {
  readonly images = new Map<string, Omit<CocoImage, keyof CocoBoxes>>();
  readonly boxes = new Map<string, CocoBoxes>();
  readonly categories: Fields[] = [];
  /** Each category id that a box has. Boxes share these strings. */
  readonly used = new Map<string, string>();
  hasBoxes = false;

  /** Gives what is wrong with the item, if anything. */
  add(list: CocoList, item: Value, position: number): string | undefined {
    if (!isFields(item)) return 'it is not an object';
    if (list === 'annotations') return this.addBox(item, position);
    const id = idOf(item.get('id'));
    if (id === '') return 'it has no id';
    if (list === 'categories') return void this.categories.push(item);
    if (this.images.has(id)) return `an earlier picture has the id ${id} too`;
    const names = ['file_name', 'filename', 'coco_url', 'path'].map((key) => idOf(item.get(key)));
    const [width, height] = ['width', 'height'].map((key) =>
      Math.max(0, numberOf(item.get(key)) || 0),
    );
    this.images.set(id, { id, fileName: names.find(Boolean) ?? '', width, height });
    return names.some(Boolean) ? undefined : 'it has no file_name';
  }

  private addBox(item: Fields, position: number): string | undefined {
    this.hasBoxes ||= item.has('bbox') || item.has('segmentation');
    const [image, category] = [idOf(item.get('image_id')), idOf(item.get('category_id'))];
    if (image === '' || category === '') return `it has no ${image ? 'category_id' : 'image_id'}`;
    const edges = edgesOf(item);
    if (!edges) {
      const written = jsonOf(item.get('bbox') ?? null).slice(0, 60);
      return `its bbox is ${written}, not the four numbers x, y, width and height`;
    }
    if (!this.used.has(category)) this.used.set(category, category);
    const boxes = this.boxes.get(image) ?? noBoxes();
    this.boxes.set(image, boxes);
    if (Number(item.get('iscrowd')) === 1) boxes.crowds.push(boxes.annotations.length);
    boxes.categoryIds.push(this.used.get(category) as string);
    boxes.annotations.push(position);
    boxes.edges.push(...edges);
    return undefined;
  }
}

function categoriesOf({ categories, used }: Gathering): CocoCategory[] {
  return categories.map((category) => {
    const [id, name] = [idOf(category.get('id')), idOf(category.get('name'))];
    const isParent =
      category.get('supercategory') === 'none' &&
      !used.has(id) &&
      categories.some((other) => other !== category && other.get('supercategory') === name);
    const spelledId = jsonOf(category.get('id') ?? null);
    return {
      id,
      spelledId,
      name: name.trim().normalize() || id,
      isParent,
      hasParent: category.has('supercategory'),
    };
  });
}

/** Undefined for JSON that only resembles one, such as COCO's captions. */
export async function readCoco(text: TextFile, job: Job): Promise<Coco | undefined> {
  const [found, lists] = [new Gathering(), new Set<CocoList>()];
  let [fault, annotationCount] = ['', 0];
  try {
    for await (const part of walkCoco(text, job)) {
      if (part.kind === 'end') lists.add(part.list);
      if (part.kind !== 'item') continue;
      const cause = found.add(part.list, part.value, part.position);
      if (part.list === 'annotations') annotationCount++;
      if (cause) fault ||= `item ${formatCount(part.position + 1)} of ${part.list}: ${cause}`;
    }
  } catch (error) {
    if (error instanceof SeveralValues) return undefined;
    throw error;
  }
  const isBoxless = annotationCount === 0 && lists.has('categories') && !fault;
  if (!lists.has('images') || !(found.hasBoxes || isBoxless)) return undefined;
  if (fault) throw new InputError(`${text.source.file}, ${fault}.`);
  const orphans = found.boxes;
  const images = Array.from(found.images.values(), (image) => {
    const boxes = orphans.get(image.id) ?? noBoxes();
    orphans.delete(image.id);
    return { ...image, ...boxes };
  });
  const hasAnnotations = lists.has('annotations');
  return { images, categories: categoriesOf(found), hasAnnotations, orphans };
}
