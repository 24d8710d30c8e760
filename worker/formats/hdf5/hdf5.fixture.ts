import h5wasm from 'h5wasm';

/** The bytes of an HDF5 file that `fill` has filled. */
export async function hdf5Of(fill) {
  const { FS } = await h5wasm.ready;
  const file = new h5wasm.File('/written', 'w');
  fill(file);
  file.close();
  return Buffer.from(FS.readFile('/written'));
}
