import type { Kernels } from './kernels';
import { PortableKernels } from './portable';
import { SimdKernels } from './simd';

/** A heap of more doubles than this is given back after use. */
const KEPT_LENGTH = 2 ** 23;

let preferred: Kernels['backend'] = 'simd';
let spare: Kernels | undefined;

/** Kernels for the caller's sole use until it releases them, so that work which pauses keeps its heap. */
export function acquireKernels(): Kernels {
  const kept = spare;
  spare = undefined;
  if (kept) return kept;
  if (preferred === 'simd') {
    try {
      return new SimdKernels();
    } catch {
      preferred = 'portable';
    }
  }
  return new PortableKernels();
}

/** Keeps them for the next user. Their heap holds nothing that is read again. */
export function releaseKernels(kernels: Kernels): void {
  if (kernels.heap.length <= KEPT_LENGTH && kernels.backend === preferred) spare = kernels;
}

/** Which kernels do the dense work: WebAssembly SIMD, or TypeScript where that is missing or forbidden. */
export function kernelBackend(): 'simd' | 'portable' {
  return (spare ??= acquireKernels()).backend;
}

/** Chooses the kernels, so that tests and benchmarks can run both. */
export function selectKernels(backend: Kernels['backend']): void {
  preferred = backend;
  spare = undefined;
}
