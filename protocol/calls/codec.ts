import { decode, decodeMultiStream, encode, ExtensionCodec } from '@msgpack/msgpack';

/** MessagePack with typed arrays, so that columns travel and are cached as bytes. */
const extensionCodec = new ExtensionCodec();

// A type's position here is its tag: append, never reorder. Uint8Array is MessagePack's own.
[Int32Array, Uint32Array, Float32Array, Float64Array].forEach((TypedArray, type) => {
  extensionCodec.register({
    type,
    encode: (value) =>
      value instanceof TypedArray
        ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
        : null,
    // Copied, because the bytes lie unaligned inside the message.
    decode: (bytes) => new TypedArray(new Uint8Array(bytes).buffer),
  });
});

export function pack(value: unknown): Uint8Array {
  return encode(value, { extensionCodec, ignoreUndefined: true });
}

export function unpack<Value>(bytes: Uint8Array): Value {
  return decode(bytes, { extensionCodec }) as Value;
}

export function unpackStream<Value>(stream: ReadableStream<Uint8Array>): AsyncIterable<Value> {
  return decodeMultiStream(stream, { extensionCodec }) as AsyncIterable<Value>;
}
