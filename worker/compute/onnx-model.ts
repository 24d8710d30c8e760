import type { Attributes, Constant, ElementType, Named, Operation, Plan } from './graph.ts';

const IR_VERSION = 8;
const OPSET = 17;
const RUNTIME_DOMAIN = 'com.microsoft';
const attributeCodes = { float: 1, int: 2, string: 3, ints: 7 };
export const elementCodes: Record<ElementType, number> = {
  float32: 1,
  uint8: 2,
  int8: 3,
  int32: 6,
  int64: 7,
  float64: 11,
};

/** A protobuf message, as pairs of onnx.proto's field number and a value. */
export type Message = [field: number, value: number | string | Uint8Array | Message][];

/** Seven bits a byte, lowest first. A negative number is written as 64-bit two's complement. */
function varint(value: number): Uint8Array {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Uint8Array.of(...bytes, Number(rest));
}

/** Three wire types are all that it takes, and a protobuf library costs each thread 25 ms to load. */
export function serialise(message: Message): Uint8Array {
  const parts = message.flatMap(([field, value]) => {
    if (typeof value === 'number') {
      if (Number.isInteger(value)) return [varint(field << 3), varint(value)];
      return [varint((field << 3) | 5), new Uint8Array(Float32Array.of(value).buffer)];
    }
    if (Array.isArray(value)) value = serialise(value);
    const bytes = typeof value === 'string' ? Buffer.from(value) : value;
    return [varint((field << 3) | 2), varint(bytes.length), bytes];
  });
  return Buffer.concat(parts);
}

export function repeated(field: number, values: Message[number][1][]): Message {
  return values.map((value) => [field, value]);
}

function attributeProto([name, value]: [string, Attributes[string]]): Message {
  const typed = (field: number, type: number): Message => [
    [1, name],
    ...repeated(field, [value].flat()),
    [20, type],
  ];
  if (Array.isArray(value)) return typed(8, attributeCodes.ints);
  if (typeof value === 'string') return typed(4, attributeCodes.string);
  return Number.isInteger(value) ? typed(3, attributeCodes.int) : typed(2, attributeCodes.float);
}

function isRuntimes({ operator }: Operation): boolean {
  return operator.startsWith(RUNTIME_DOMAIN);
}

export function nodeProto(operation: Operation): Message {
  const { operator, inputs, outputs, attributes } = operation;
  return [
    ...repeated(1, inputs),
    ...repeated(2, outputs),
    [4, operator.slice(operator.lastIndexOf('.') + 1)],
    ...repeated(5, Object.entries(attributes).map(attributeProto)),
    ...repeated(7, isRuntimes(operation) ? [RUNTIME_DOMAIN] : []),
  ];
}

function tensorProto({ name, type, shape, values }: Constant): Message {
  const arrayTypes = {
    float32: Float32Array,
    float64: Float64Array,
    int32: Int32Array,
    int8: Int8Array,
    uint8: Uint8Array,
  };
  const data = type === 'int64' ? BigInt64Array.from(values, BigInt) : new arrayTypes[type](values);
  return [
    ...repeated(1, shape),
    [2, elementCodes[type]],
    [8, name],
    [9, new Uint8Array(data.buffer)],
  ];
}

/** A constant whose values lie in another file, from which the runtime reads them. */
export interface ExternalConstant {
  name: string;
  /** Its type, as ONNX numbers them. */
  code: number;
  shape: number[];
  /** Relative to the model's folder. */
  location: string;
  offset: number;
  length: number;
}

export function externalProto({ name, code, shape, ...place }: ExternalConstant): Message {
  const entries = Object.entries(place).map(([key, value]): Message => [
    [1, key],
    [2, String(value)],
  ]);
  return [...repeated(1, shape), [2, code], [8, name], ...repeated(13, entries), [14, 1]];
}

/** No shape is declared, so one compiled model serves every size. */
function valueInfoProto({ name, type }: Named): Message {
  const tensorType: Message = [[1, elementCodes[type]]];
  return [
    [1, name],
    [2, [[1, tensorType]]],
  ];
}

/** The bytes of an .onnx file. */
export function onnxModel(
  { operations, constants, inputs, outputs }: Plan,
  external: ExternalConstant[] = [],
): Uint8Array {
  const graphProto: Message = [
    ...repeated(1, operations.map(nodeProto)),
    [2, 'winnow'],
    ...repeated(5, [...constants.map(tensorProto), ...external.map(externalProto)]),
    ...repeated(11, inputs.map(valueInfoProto)),
    ...repeated(12, Object.values(outputs).map(valueInfoProto)),
  ];
  const runtimeOpset: Message = [
    [1, RUNTIME_DOMAIN],
    [2, 1],
  ];
  return serialise([
    [1, IR_VERSION],
    [7, graphProto],
    [8, [[2, OPSET]]],
    ...repeated(8, operations.some(isRuntimes) ? [runtimeOpset] : []),
  ]);
}
