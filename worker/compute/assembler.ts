/** An instruction or a declaration, followed by its operands. */
type Form = (string | Form)[];

const PAGE_BYTES = 65_536;
const MOST_MEMORY_BYTES = 65_536 * PAGE_BYTES;

const simd = (code: number): number[] => [0xfd, ...unsigned(code)];
const types: Record<string, number> = { i32: 0x7f, f32: 0x7d, v128: 0x7b };

/** Only those in use. Each is exactly specified, so every processor gives the same bits. */
const opcodes: Record<string, number[]> = {
  select: [0x1b],
  'i32.load': [0x28],
  'f32.load': [0x2a],
  'i32.eqz': [0x45],
  'i32.lt_u': [0x49],
  'i32.ctz': [0x68],
  'i32.add': [0x6a],
  'i32.sub': [0x6b],
  'i32.mul': [0x6c],
  'i32.and': [0x71],
  'i32.xor': [0x73],
  'i32.shl': [0x74],
  'i32.shr_u': [0x76],
  'v128.load': simd(0),
  'v128.load32_splat': simd(9),
  'v128.load64_splat': simd(10),
  'v128.store': simd(11),
  'i8x16.shuffle': simd(13),
  'i32x4.splat': simd(17),
  'f32x4.splat': simd(19),
  'f32x4.gt': simd(68),
  'v128.and': simd(78),
  'v128.bitselect': simd(82),
  'v128.store32_lane': simd(90),
  'v128.store64_lane': simd(91),
  'i8x16.bitmask': simd(100),
  'i8x16.narrow_i16x8_s': simd(101),
  'i16x8.narrow_i32x4_s': simd(133),
  'i32x4.add': simd(174),
  'i32x4.dot_i16x8_s': simd(186),
  'f32x4.sqrt': simd(227),
  'f32x4.add': simd(228),
  'f32x4.sub': simd(229),
  'f32x4.mul': simd(230),
  'f32x4.div': simd(231),
  'f32x4.pmin': simd(234),
  'f32x4.pmax': simd(235),
  'f32x4.convert_i32x4_s': simd(250),
};

function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

function counted(items: (number | number[])[]): number[] {
  return [...unsigned(items.length), ...items.flat()];
}

function parse(text: string): Form {
  const open: Form[] = [[]];
  for (const token of text.replace(/;;.*/g, '').match(/[()]|[^\s()]+/g) ?? []) {
    if (token === '(') open.push([]);
    else {
      const finished = token === ')' ? (open.pop() as Form) : token;
      open[open.length - 1].push(finished);
    }
  }
  return open[0];
}

/** `labels` are the enclosing blocks and loops, the innermost first. */
function encode(form: Form[number], locals: string[], labels: string[]): number[] {
  const indexIn = (names: string[], name: Form[number]): number[] => {
    if (!names.includes(name as string)) throw new Error(`Unknown name ${String(name)}.`);
    return unsigned(names.indexOf(name as string));
  };
  const all = (forms: Form, within = labels): number[] =>
    forms.flatMap((each) => encode(each, locals, within));

  if (typeof form === 'string') {
    if (/^-?\d+$/.test(form)) return [0x41, ...signed(Number(form))];
    if (!/^-?\d+\.\d+$/.test(form)) return [0x20, ...indexIn(locals, form)];
    return [0x43, ...new Uint8Array(Float32Array.of(Number(form)).buffer)];
  }
  const [name, first, ...rest] = form as [string, ...Form];
  if (name === 'local.set') return [...all(rest), 0x21, ...indexIn(locals, first)];
  if (name === 'br') return [0x0c, ...indexIn(labels, first)];
  if (name === 'br_if') return [...all(rest), 0x0d, ...indexIn(labels, first)];
  if (name === 'block' || name === 'loop')
    return [name === 'loop' ? 3 : 2, 0x40, ...all(rest, [first as string, ...labels]), 0x0b];
  if (!Object.hasOwn(opcodes, name)) throw new Error(`Unknown instruction ${name}.`);

  const [, key, value = '0'] = /^(offset|lanes)=(.*)/.exec(String(first)) ?? [];
  const numbers = value.split(',').map(Number);
  const immediates = /load|store/.test(name) ? [0, ...unsigned(numbers[0])] : [];
  if (name.endsWith('_lane')) immediates.push(0);
  if (key === 'lanes')
    immediates.push(...numbers.flatMap((lane) => [0, 1, 2, 3].map((byte) => 4 * lane + byte)));
  return [...all(key ? rest : [first, ...rest]), ...opcodes[name], ...immediates];
}

/**
 * Turns the body of one function into a WebAssembly module, so that a loop can use SIMD with no
 * build step. The text is WebAssembly's folded form, with short cuts: a bare `$name` or number is
 * that value, `(param type $a $b)` and `(local type $a $b)` declare several names, a shuffle takes
 * four 32-bit `lanes=0,1,4,5`, and a store of one lane takes the first.
 */
function assemble(text: string, isShared: boolean): WebAssembly.Module {
  const forms = parse(text) as string[][];
  const declared = (kind: string): { name: string; type: number }[] =>
    forms
      .filter(([head]) => head === kind)
      .flatMap(([, type, ...names]) => names.map((name) => ({ name, type: types[type] })));
  const [parameters, locals] = [declared('param'), declared('local')];
  const names = [...parameters, ...locals].map(({ name }) => name);
  const code = forms
    .filter(([head]) => head !== 'param' && head !== 'local')
    .flatMap((form) => encode(form, names, []));

  const word = (letters: string): number[] => counted([...Buffer.from(letters)]);
  const section = (id: number, entry: number[]): number[] => [id, ...counted(counted([entry]))];
  const memory = [2, isShared ? 3 : 1, 0, ...unsigned(MOST_MEMORY_BYTES / PAGE_BYTES)];
  return new WebAssembly.Module(
    Uint8Array.from([
      ...Buffer.from('\0asm\x01\0\0\0'),
      ...section(1, [0x60, ...counted(parameters.map(({ type }) => type)), 0]),
      ...section(2, [...word('host'), ...word('memory'), ...memory]),
      ...section(3, [0]),
      ...section(7, [...word('run'), 0, 0]),
      ...section(10, counted([...counted(locals.map(({ type }) => [1, type])), ...code, 0x0b])),
    ]),
  );
}

/** Its arguments are numbers, and addresses in bytes. */
export type Kernel = (...values: number[]) => void;

/** A shared memory can be sent to other threads, but is slower to copy into. */
export function createMemory(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
}

/** Gives a way to run `text` on a memory, shared or not as stated. It is assembled on first use. */
export function defineKernel(
  text: string,
  { shared }: { shared: boolean },
): (memory: WebAssembly.Memory) => Kernel {
  let module: WebAssembly.Module | undefined;
  return (memory) => {
    module ??= assemble(text, shared);
    return new WebAssembly.Instance(module, { host: { memory } }).exports.run as Kernel;
  };
}
