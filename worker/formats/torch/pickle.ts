import { DEEPEST_NESTING, integerOf } from '../records/value.ts';

/** What is wrong with a pickle, as a clause. */
export class PickleFault extends Error {}
export class PickleEndsEarly extends PickleFault {}

/** The only meaning that names in a pickle have. Nothing is imported, and nothing of it is run. */
export interface AllowList {
  /** What stands for a class or function, to be passed to `call`. Throws for any other name. */
  global(name: string): unknown;
  call(callee: unknown, args: unknown[]): unknown;
  setState(target: unknown, state: unknown): void;
  persistent(id: unknown): unknown;
}

/**
 * Interprets one pickle of protocol 2 to 5. Tuples and lists become arrays, dictionaries maps, and
 * bytes buffers. `end` is where the pickle stopped.
 */
export function unpickle(
  bytes: Buffer,
  start: number,
  allowed: AllowList,
): { value: unknown; end: number } {
  let at = start;
  let stack: unknown[] = [];
  const marked: unknown[][] = [];
  const memo = new Map<number, unknown>();

  const fault = (cause: string): never => {
    throw new PickleFault(`${cause} at byte ${at}`);
  };
  const take = (count: number): Buffer => {
    if (at + count > bytes.length) throw new PickleEndsEarly('it ends early');
    return bytes.subarray(at, (at += count));
  };
  const size = (count: number): number =>
    count === 8 ? Number(take(8).readBigUInt64LE()) : take(count).readUIntLE(0, count);
  const line = (): string => {
    const end = bytes.indexOf(0x0a, at);
    return take((end < 0 ? bytes.length : end) + 1 - at)
      .toString()
      .trim();
  };
  const popSome = (count: number): unknown[] =>
    stack.length < count ? fault('a value is missing') : stack.splice(stack.length - count);
  const popMarked = (): unknown[] => {
    const items = stack;
    stack = marked.pop() ?? fault('a mark is missing');
    return items;
  };
  const recall = (key: number): unknown =>
    memo.has(key) ? memo.get(key) : fault('a value is missing');
  const append = (items: unknown[]): void => {
    const list = stack.at(-1);
    if (!Array.isArray(list)) return fault('a list is missing');
    for (const item of items) list.push(item);
  };
  const setItems = (items: unknown[]): void => {
    const map = stack.at(-1);
    if (!(map instanceof Map)) return fault('a dictionary is missing');
    for (let item = 0; item < items.length; item += 2) map.set(items[item], items[item + 1]);
  };
  const push = (value: unknown): void => void stack.push(value);
  const call = (): void => {
    const [callee, args] = popSome(2);
    push(Array.isArray(args) ? allowed.call(callee, args) : fault('arguments are missing'));
  };
  const text = (lengthBytes: number) => () => push(take(size(lengthBytes)).toString());
  const binary = (lengthBytes: number) => () => push(take(size(lengthBytes)));

  // The names are those of Python's pickletools.
  const steps: Record<number, () => unknown> = {
    /* PROTO */ 0x80: () => take(1),
    /* FRAME */ 0x95: () => take(8),
    /* MARK */ 0x28: () => {
      if (marked.push(stack) > 4 * DEEPEST_NESTING) fault('values are nested too deeply');
      stack = [];
    },
    /* NONE */ 0x4e: () => push(null),
    /* NEWTRUE */ 0x88: () => push(true),
    /* NEWFALSE */ 0x89: () => push(false),
    /* BININT */ 0x4a: () => push(take(4).readInt32LE()),
    /* BININT1 */ 0x4b: () => push(size(1)),
    /* BININT2 */ 0x4d: () => push(size(2)),
    /* LONG1 */ 0x8a: () => push(integerIn(take(size(1)))),
    /* BINFLOAT */ 0x47: () => push(take(8).readDoubleBE()),
    /* SHORT_BINSTRING */ 0x55: text(1),
    /* BINSTRING */ 0x54: text(4),
    /* SHORT_BINUNICODE */ 0x8c: text(1),
    /* BINUNICODE */ 0x58: text(4),
    /* BINUNICODE8 */ 0x8d: text(8),
    /* SHORT_BINBYTES */ 0x43: binary(1),
    /* BINBYTES */ 0x42: binary(4),
    /* BINBYTES8 */ 0x8e: binary(8),
    /* BYTEARRAY8 */ 0x96: binary(8),
    /* EMPTY_TUPLE */ 0x29: () => push([]),
    /* TUPLE1 */ 0x85: () => push(popSome(1)),
    /* TUPLE2 */ 0x86: () => push(popSome(2)),
    /* TUPLE3 */ 0x87: () => push(popSome(3)),
    /* TUPLE */ 0x74: () => push(popMarked()),
    /* EMPTY_LIST */ 0x5d: () => push([]),
    /* APPEND */ 0x61: () => append(popSome(1)),
    /* APPENDS */ 0x65: () => append(popMarked()),
    /* EMPTY_DICT */ 0x7d: () => push(new Map()),
    /* SETITEM */ 0x73: () => setItems(popSome(2)),
    /* SETITEMS */ 0x75: () => setItems(popMarked()),
    /* BINPUT */ 0x71: () => memo.set(size(1), stack.at(-1)),
    /* LONG_BINPUT */ 0x72: () => memo.set(size(4), stack.at(-1)),
    /* MEMOIZE */ 0x94: () => memo.set(memo.size, stack.at(-1)),
    /* BINGET */ 0x68: () => push(recall(size(1))),
    /* LONG_BINGET */ 0x6a: () => push(recall(size(4))),
    /* GLOBAL */ 0x63: () => push(allowed.global(`${line()}.${line()}`)),
    /* STACK_GLOBAL */ 0x93: () =>
      push(
        allowed.global(
          popSome(2)
            .map((name) => (typeof name === 'string' ? name : '?'))
            .join('.'),
        ),
      ),
    /* REDUCE */ 0x52: call,
    /* NEWOBJ */ 0x81: call,
    /* BUILD */ 0x62: () => {
      const [state] = popSome(1);
      allowed.setState(stack.at(-1), state);
    },
    /* BINPERSID */ 0x51: () => push(allowed.persistent(popSome(1)[0])),
  };

  const STOP = 0x2e;
  for (let code = size(1); code !== STOP; code = size(1)) {
    if (code in steps) steps[code]();
    else fault(`it has the unknown instruction 0x${code.toString(16)}`);
  }
  return { value: popSome(1)[0], end: at };
}

/** Little-endian two's complement. Only an integer beyond 2^53 is a bigint. */
function integerIn(bytes: Buffer): number | bigint {
  const unsigned = bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return integerOf(BigInt.asIntN(8 * bytes.length, unsigned));
}
