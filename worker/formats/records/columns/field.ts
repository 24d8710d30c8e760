import { isMissing, isPlaceholder } from '../../csv/cells.ts';
import type { Column } from '../../table.ts';
import { Bytes, isFields, isList, textOf, Time, type Fields, type Value } from '../value.ts';
import { ByteStore } from './byte-store.ts';
import { ScalarStore, type ScalarSettings, type Spelling } from './scalar-store.ts';
import { shapeOf } from './shape.ts';
import { VectorStore } from './vector-store.ts';

/** Records are flattened to names of up to this many parts. */
const LONGEST_PATH = 5;

/** A record with more keys, or with many that are each rarely there, stays JSON text. */
const KEYS = { most: 4096, many: 64, leastFill: 0.1 };

const PICTURE_URI = /^data:image\/[\w.+-]+(;[\w-]+=[\w-]+)*;base64,/;
const BLANK_LIST = /^\[[nul,[\]]*\]$/;

export interface Origin {
  file: string;
  /** The row count that the file states, which saves growing the arrays step by step. */
  statedRows?: number;
}

/** Collects the values under one key, and makes of them a column, or one for each nested key. */
export class Field {
  /** True once `settle` has found that all that the columns need is stored. */
  settled = false;
  private readonly origin: Origin;
  private readonly path: string[];
  private scalars: ScalarStore;
  private vectors: VectorStore | undefined;
  private bytes: ByteStore | undefined;
  private readonly children = new Map<string, Field>();
  private records = 0;
  private entries = 0;
  /** `overflowed`: there were too many keys to go on. `text`: all is being stored as text. */
  private mode: 'typed' | 'overflowed' | 'text' = 'typed';
  private shape: number[] | undefined;

  constructor(origin: Origin, path: string[]) {
    this.origin = origin;
    this.path = path;
    this.scalars = new ScalarStore(origin.statedRows);
  }

  /** Rows come in order. Null, NaN and empty strings are missing. `value` is not kept. */
  add(row: number, value: Value): void {
    if (this.settled || value === null) return;
    if (typeof value === 'number') {
      if (!Number.isNaN(value)) this.scalars.addNumber(row, value);
    } else if (value !== '' && (this.mode === 'text' || !this.addStructured(row, value))) {
      this.scalars.addText(row, textOf(value), spellingOf(value));
    }
  }

  /** Decides the type. If that is not what was stored, it gets ready for the values to come again. */
  settle(rowCount: number): boolean {
    if (this.settled) return true;
    const { scalars, vectors, bytes } = this;
    const count = scalars.count + this.records + (vectors?.count ?? 0) + (bytes?.count ?? 0);
    if (this.records > 0) {
      const flat = this.mode === 'typed' && this.children.size > 0 && this.records === count;
      if (!flat) return this.restart();
      const outcomes = [...this.children.values()].map((child) => child.settle(rowCount));
      return (this.settled = outcomes.every(Boolean));
    }
    if (vectors) {
      const blanks = scalars.texts.filter((text) => text !== null && isBlank(text)).length;
      this.shape = vectors.usualShape(rowCount, count - vectors.count - blanks);
      if (!this.shape || !vectors.stores(this.shape)) return this.restart(this.shape);
    } else if (bytes && bytes.count < count && 2 * bytes.pictures < count) return this.restart();
    return (this.settled = true);
  }

  /** The columns of a settled field. */
  finish(rowCount: number, settings: ScalarSettings): Column[] {
    const { path, scalars, vectors, shape, bytes, children } = this;
    const named = { name: path.join('.'), ...(path.length > 1 && { path }) };
    if (children.size > 0) {
      const picture = this.asPictureRecord(rowCount);
      if (picture) return [{ ...picture, ...named }];
      return [...children.values()].flatMap((child) => child.finish(rowCount, settings));
    }
    if (vectors && shape) {
      const [texts, { written }] = [scalars.allTexts(rowCount), vectors];
      texts.forEach((text, row) => text === '[]' && written.set(row, text));
      const column = { ...vectors.finish(shape, rowCount, faultsIn(texts)), ...named };
      return [written.size > 0 ? { ...column, written } : column];
    }
    if (!bytes) return [{ ...scalars.finish(rowCount, settings), ...named }];
    if (!arePictures(bytes)) return [{ ...bytes.asText(rowCount), ...named }];
    return [{ ...bytes.asPictures(scalars.allTexts(rowCount)), ...named }];
  }

  /** False for a value that is stored as text. */
  private addStructured(row: number, value: Value): boolean {
    const { file, statedRows } = this.origin;
    const bytes = bytesOf(value);
    const shape = isList(value) && shapeOf(value);
    if (bytes) {
      if (bytes.length > 0) (this.bytes ??= new ByteStore(file)).add(row, bytes);
    } else if (shape) (this.vectors ??= new VectorStore(file, statedRows)).add(row, value, shape);
    else if (isFields(value) && this.path.length < LONGEST_PATH) this.addRecord(row, value);
    else return false;
    return true;
  }

  private addRecord(row: number, record: Fields): void {
    const { children } = this;
    if (this.mode === 'overflowed') return;
    this.records++;
    this.entries += record.size;
    for (const [key, value] of record) {
      let child = children.get(key);
      if (!child) children.set(key, (child = new Field(this.origin, [...this.path, key])));
      child.add(row, value);
      if (children.size > KEYS.most) break;
    }
    const sparse = this.entries < KEYS.leastFill * this.records * children.size;
    if (children.size > (sparse ? KEYS.many : KEYS.most)) this.mode = 'overflowed';
  }

  private restart(shape?: number[]): false {
    this.mode = shape ? 'typed' : 'text';
    this.scalars = new ScalarStore(this.origin.statedRows);
    this.vectors = shape && new VectorStore(this.origin.file, this.origin.statedRows, shape);
    this.bytes = undefined;
    this.children.clear();
    this.records = 0;
    return false;
  }

  /** Hugging Face stores a picture as {bytes, path}, with no bytes if it lies in a file. */
  private asPictureRecord(rowCount: number): Column | undefined {
    const [content, path] = [this.children.get('bytes'), this.children.get('path')];
    if (!content || !path || this.children.size > 2) return undefined;
    if (content.scalars.count > 0 || content.vectors || content.records > 0) return undefined;
    if (path.bytes || path.vectors || path.records > 0) return undefined;
    if (content.bytes && !arePictures(content.bytes)) return undefined;
    const values = path.scalars.allTexts(rowCount);
    if (!content.bytes) return { kind: 'text', name: '', values };
    const paths = values.map((text) => text?.replaceAll('\\', '/') ?? null);
    return { ...content.bytes.asPictures(paths), name: '' };
  }
}

function spellingOf(value: Value): Spelling {
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'bigint') return 'integer';
  if (value instanceof Time) return 'time';
  return isList(value) || isFields(value) ? 'json' : 'string';
}

function bytesOf(value: Value): Buffer | undefined {
  if (value instanceof Bytes) return value.buffer;
  if (typeof value !== 'string' || !PICTURE_URI.test(value)) return undefined;
  return Buffer.from(value.slice(value.indexOf(',') + 1), 'base64');
}

function arePictures(bytes: ByteStore): boolean {
  return 2 * bytes.pictures >= bytes.count;
}

function isBlank(text: string): boolean {
  return BLANK_LIST.test(text) || isMissing(text) || isPlaceholder(text);
}

function faultsIn(texts: (string | null)[]): Map<number, string> {
  const faults = new Map<number, string>();
  texts.forEach((text, row) => {
    if (text === null || text === '[]') return;
    if (BLANK_LIST.test(text)) faults.set(row, 'holds no numbers');
    else if (!isBlank(text)) faults.set(row, 'is not a list of numbers');
  });
  return faults;
}
