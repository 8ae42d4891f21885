import type { Kernels } from './kernels';
import { PortableKernels } from './portable';
import { SimdKernels } from './simd';

/** A heap of more doubles than this is given back after use. */
const KEPT_LENGTH = 2 ** 23;

let preferred: Kernels['backend'] = 'simd';
let current: Kernels | undefined;

/** The shared kernels, made on first use. Their heap keeps nothing between calls, so nested solves are safe. */
export function acquireKernels(): Kernels {
  if (current) return current;
  if (preferred === 'simd') {
    try {
      return (current = new SimdKernels());
    } catch {
      preferred = 'portable';
    }
  }
  return (current = new PortableKernels());
}

export function releaseKernels(): void {
  if (current && current.heap.length > KEPT_LENGTH) current = undefined;
}

/** Which kernels do the dense work: WebAssembly SIMD, or TypeScript where that is missing or forbidden. */
export function kernelBackend(): 'simd' | 'portable' {
  return acquireKernels().backend;
}

/** Chooses the kernels, so that tests and benchmarks can run both. */
export function selectKernels(backend: Kernels['backend']): void {
  preferred = backend;
  current = undefined;
}
