import { InputError } from '../../../protocol/errors.ts';
import { hasOnnxRuntime } from '../../compute/devices/hardware.ts';

/** Why no pretrained model can run on this machine, as a sentence; undefined if one can. */
export async function runtimeProblem(models = 'encoders'): Promise<string | undefined> {
  const needs = `Pretrained ${models} need ONNX Runtime, which`;
  if (!hasOnnxRuntime()) return `${needs} has no build for ${process.platform} on ${process.arch}.`;
  try {
    await import('onnxruntime-node');
    return undefined;
  } catch (error) {
    return `${needs} cannot be loaded: ${(error as Error).message.split('\n')[0].replace(/\.$/, '')}.`;
  }
}

export async function requireRuntime(): Promise<void> {
  const problem = await runtimeProblem();
  if (problem) throw new InputError(`${problem} Use the built-in features or your own embeddings.`);
}
