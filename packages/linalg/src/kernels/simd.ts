import { CapacityError } from '@orthant/core/internal';
import { MAX_INDICES, type Kernels } from './kernels';
import { moduleBase64 } from './module.generated';

interface Exports extends Pick<Kernels, 'update' | 'reflect' | 'packRest'> {
  extendAdd(list: number, ...rest: Parameters<Kernels['extendAdd']>): void;
  gatherRows(list: number, ...rest: Parameters<Kernels['gatherRows']>): void;
  readonly memory: WebAssembly.Memory;
  firstFree(): number;
  sweepRows(...addressesThenFactors: number[]): number;
}

const DOUBLES_PER_PAGE = 8192;
let compiled: WebAssembly.Module | undefined;

/** A new instance, with an empty memory. */
export function instantiate(): Exports {
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(moduleBase64), (character) => character.charCodeAt(0)));
  return new WebAssembly.Instance(compiled).exports as unknown as Exports;
}

/** The WebAssembly kernels. Making them throws where WebAssembly or its SIMD is missing or forbidden. */
export class SimdKernels implements Kernels {
  readonly backend: Kernels['backend'] = 'simd';
  readonly base: number;
  readonly update: Kernels['update'];
  readonly reflect: Kernels['reflect'];
  readonly packRest: Kernels['packRest'];
  readonly extendAdd: Kernels['extendAdd'];
  readonly gatherRows: Kernels['gatherRows'];
  heap: Float64Array = new Float64Array(0);
  indices: Int32Array = new Int32Array(0);
  private readonly memory: WebAssembly.Memory;

  constructor() {
    const exports = instantiate();
    this.memory = exports.memory;
    const list = 8 * exports.firstFree();
    this.base = list / 8 + MAX_INDICES / 2;
    this.update = exports.update;
    this.reflect = exports.reflect;
    this.packRest = exports.packRest;
    this.extendAdd = exports.extendAdd.bind(undefined, list);
    this.gatherRows = exports.gatherRows.bind(undefined, list);
  }

  reserve(length: number): void {
    if (length <= this.heap.length) return;
    const pages = this.memory.buffer.byteLength / 8 / DOUBLES_PER_PAGE;
    const needed = Math.ceil(length / DOUBLES_PER_PAGE);
    try {
      this.memory.grow(Math.max(0, needed - pages) + Math.min(needed >> 2, 256));
    } catch {
      throw new CapacityError(
        `The dense work would need ${(length / 2 ** 27).toFixed(1)} GiB, more than WebAssembly grants.`,
      );
    }
    this.heap = new Float64Array(this.memory.buffer);
    this.indices = new Int32Array(this.memory.buffer, 8 * this.base - 4 * MAX_INDICES, MAX_INDICES);
  }
}
