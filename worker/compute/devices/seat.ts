import type { DeviceKind } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { CpuDevice } from '../cpu-device.ts';
import type { Device } from '../device.ts';
import type { Line } from './gpu-messages.ts';
import { causeOf, Handover } from './handover.ts';
import { loadOnnxRuntime } from './onnx-session.ts';

/** What a thread needs to compute on the chosen device. */
export interface Seat {
  kind: DeviceKind;
  /** Whether the curator asked for this device by name. */
  named: boolean;
  handover: SharedArrayBuffer;
  /** For a GPU. */
  line?: Line;
}

async function loadWasm(): Promise<Device> {
  return (await import('./wasm-device.ts')).WasmDevice.load();
}

export async function deviceAt({ kind, named, line, handover: memory }: Seat): Promise<Device> {
  const handover = new Handover(memory);
  if (kind === 'wasm') return loadWasm();
  if (line) {
    const [{ GpuDevice }, { ask }] = [
      await import('./gpu-device.ts'),
      await import('./gpu-line.ts'),
    ];
    return new GpuDevice((request) => ask(line, handover, request), kind === 'webgpu');
  }
  try {
    loadOnnxRuntime();
    return new CpuDevice();
  } catch (error) {
    const message = `The cpu device cannot be used: ${causeOf(error)}. Try --device wasm.`;
    if (named) return { run: () => Promise.reject(new InputError(message)) };
    handover.declare(error);
    return loadWasm();
  }
}
