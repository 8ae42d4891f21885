import {
  clamp,
  ifItFits,
  ifWorkFits,
  type Bounds,
  type Evaluator,
  type NoParameters,
  type Run,
  type Work,
} from '@orthant/core/internal';
import type { ScalarFunction } from '@orthant/derivatives';
import {
  confined,
  differenceOperator,
  loadJacobian,
  profileOf,
  smoothCurvature,
  symmetricPart,
  type ForeseeingSource,
  type JacobianStructure,
  type Profile,
} from '@orthant/derivatives/internal';
import { diagonalOf, norm2, scale, type Matrix } from '@orthant/linalg';
import { allFinite, sum, times, valuesOf, type Operator } from '@orthant/linalg/internal';
import type { Algorithm } from '../algorithm';
import { Memory, type Cost, type FullModel, type Slopes, type SlopeTest } from '../descent/cost';
import { noiseAt } from '../descent/stationarity';
import { QuadraticModels, truncatedCg } from '../models/quadratic-model';
import { isSame, signedRandom, sizesOf } from '../starts';
import { freeSlopes, heldUnknowns, insideOnly, onFace, withWalls } from './box';
import { newtonModel, truncatedModel } from './full-model';
import { DifferencedHessians } from './hessians';
import type { CheckedObjective } from './problem';
import type { Sample } from './sample';
import { valleyFloor } from './valley';

export type Minimizer<Parameters = NoParameters> = Algorithm<Objective, Sample, Parameters>;

/** Up to this order, a Hessian is cheap enough to be formed for the test alone. */
export const SMALL_ORDER: number = 100;
/** Iterations for which the test may use curvatures from an earlier point. It never passes on them. */
const STALE_AGE = 25;
/** Random products with H, whose mean square gives the norms of its rows to within a small factor. */
const PROBES = 6;
/** Errors this many times those that the differences allow for call for longer steps. */
const NOISY = 100;

function confinedGradient(gradient: Evaluator, bounds?: Bounds): Evaluator {
  if (!bounds) return gradient;
  return (x, out = new Float64Array(x.length)) =>
    isSame(clamp(x.slice(), bounds), x) ? gradient(x, out) : out.fill(NaN);
}

/** The caller's f with its derivatives, given or differenced. Each is found once for a point. */
export class Objective implements Cost<Sample> {
  readonly x0: Float64Array;
  readonly bounds?: Bounds;
  readonly acceptsLevel?: boolean;
  readonly start: Sample;
  readonly memory: Memory<Sample>;
  readonly hasGradient: boolean;
  readonly hasHessian: boolean;
  readonly differenced: DifferencedHessians;
  readonly givenHessian?: (x: Float64Array) => Matrix;
  readonly f: ScalarFunction;
  private readonly g: Evaluator;
  private readonly secondDerivatives?: ForeseeingSource;
  private last?: Sample;
  private profile?: Profile;
  private rootCurvature?: Float64Array;
  private age: number = 0;

  constructor(
    private readonly checked: CheckedObjective,
    private readonly run: Run,
    structure: JacobianStructure,
  ) {
    const { x0, bounds, hessian } = checked;
    const f = confined(checked.f, bounds);
    const gradient = checked.gradient && confinedGradient(checked.gradient, bounds);
    this.x0 = x0;
    this.bounds = bounds;
    this.acceptsLevel = checked.acceptsLevel;
    this.memory = new Memory(run);
    this.hasGradient = gradient !== undefined;
    this.hasHessian = hessian.given !== undefined;
    this.givenHessian = hessian.given;
    this.f = f;
    this.g = gradient ?? ((x, out = new Float64Array(x.length)) => (out.set(this.gradient(this.at(x.slice()))), out));
    if (gradient || hessian.given) this.secondDerivatives = loadJacobian(this.g, hessian, structure, bounds, run);
    this.differenced = new DifferencedHessians(f, this.g, this.secondDerivatives, run);
    this.start = checked.startValue === undefined ? this.at(x0) : { x: x0, value: checked.startValue };
  }

  at(x: Float64Array): Sample {
    if (this.last && isSame(this.last.x, x)) return this.last;
    const value = allFinite(x) ? (this.checked.admitted ?? this.f)(x) : NaN;
    return (this.last = { x, value: Number.isFinite(value) ? value : NaN });
  }

  valueOf({ value }: Sample): number {
    return value;
  }

  gradient(point: Sample): Float64Array {
    if (point.gradient) return point.gradient;
    if (this.hasGradient) {
      this.secondDerivatives?.meet((point.gradient = this.g(point.x)));
      return point.gradient as Float64Array;
    }
    if (Number.isNaN(point.value)) return point.x.map(() => NaN);
    this.profile = point.profile = profileOf(
      this.f,
      point.x,
      point.value,
      this.profile,
      this.differenced.noise,
      this.bounds,
    );
    this.run.stats.jacobians++;
    return (point.gradient = point.profile.gradient);
  }

  /** Nothing if an entry is not finite. */
  hessian(point: Sample): Matrix | undefined {
    if (!point.hessian) {
      const g = this.gradient(point);
      if (!allFinite(g)) return undefined;
      const held = point.profile && this.heldAt(point, point.profile.curvature);
      const H =
        this.hasHessian && this.secondDerivatives
          ? symmetricPart(this.secondDerivatives(point.x, g))
          : this.differenced.at({ ...point, gradient: g, held });
      const walls = held ?? this.heldAt(point, diagonalOf(H));
      point.hessian = walls?.includes(1) ? onFace(H, walls, g, sizesOf(point.x, this.x0)) : H;
    }
    return allFinite(valuesOf(point.hessian)) ? point.hessian : undefined;
  }

  /** The gradient without the slopes that a bound blocks. */
  slope(point: Sample): Float64Array {
    return freeSlopes(this.bounds, point.x, this.gradient(point));
  }

  private heldAt(point: Sample, curvature: Float64Array): Uint8Array | undefined {
    return (
      this.bounds && heldUnknowns(this.bounds, point.x, this.gradient(point), curvature, sizesOf(point.x, this.x0))
    );
  }

  /** Products with the Hessian, which is formed only if the caller gives it. `inside` marks the unknowns that they cover. */
  curvature(point: Sample): Operator & { readonly inside?: Float64Array } {
    const H = (this.hasHessian && this.hessian(point)) || differenceOperator(this.g, point.x, this.gradient(point));
    return this.bounds ? insideOnly(H, this.bounds, point.x) : H;
  }

  slopesAt(point: Sample, passes: SlopeTest): Slopes | undefined {
    if (!allFinite(this.gradient(point))) return undefined;
    const gradient = this.slope(point);
    const isFree = point.profile ?? point.hessian;
    if (
      isFree ||
      !this.rootCurvature ||
      ++this.age > STALE_AGE ||
      passes({ gradient, rootCurvature: this.rootCurvature }, 0)
    ) {
      const axial = this.axialCurvatures(point);
      const held = point.hessian && !point.profile ? undefined : this.heldAt(point, axial);
      const walled = held ? withWalls(axial, held, this.gradient(point), sizesOf(point.x, this.x0)) : axial;
      this.rootCurvature = walled.map((value) => (Number.isFinite(value) ? Math.sqrt(Math.abs(value)) : 0));
      this.age = 0;
    }
    return { gradient, rootCurvature: this.rootCurvature };
  }

  mendDerivatives(point: Sample): boolean {
    if (this.hasHessian) return false;
    const { differenced } = this;
    if (this.secondDerivatives) {
      if (!this.secondDerivatives.adaptToNoise(point.x)) return false;
    } else {
      const noise = noiseAt(this, point);
      if (!(noise > NOISY * Math.max(differenced.noise, Number.EPSILON * Math.abs(point.value)))) return false;
      differenced.noise = noise;
      this.profile = point.profile = point.gradient = undefined;
    }
    point.hessian = undefined;
    differenced.forget();
    return (this.memory.isNoisy = true);
  }

  *fullModel(point: Sample): Work<FullModel | undefined> {
    const g = this.slope(point);
    const H = this.cheapHessian(point);
    const model = H && (yield* ifWorkFits(newtonModel(point.x, g, H, this.run)));
    // Towards a singular minimum of value 0 there is always more to gain, and in the end no model can show the way.
    if (model?.isSingular && Math.abs(point.value) <= Number.EPSILON ** 2 * Math.abs(this.start.value))
      return undefined;
    if (model) return model;
    const products = this.curvature(point);
    return yield* truncatedModel(
      point.x,
      times(g, products.inside ?? g.map(() => 1)),
      products,
      this.mostProducts(),
      this.run,
    );
  }

  valleyFloor(point: Sample): Iterable<Sample> {
    const H = point.x.length <= SMALL_ORDER ? this.hessian(point) : undefined;
    const onFloor = {
      at: (x: Float64Array) => this.at(clamp(x, this.bounds)),
      gradient: (at: Sample) => this.slope(at),
    };
    return (H && ifItFits(() => [...valleyFloor(onFloor, point, H, this.run)])) ?? [];
  }

  /** The most products with H in one test. From f alone, each takes 4n evaluations. */
  private mostProducts(): number {
    return this.hasGradient ? 100 : 10;
  }

  *negativeCurvature(point: Sample): Work<Float64Array | undefined> {
    const { x } = point;
    const sizes = sizesOf(point.x, this.x0);
    const H = this.cheapHessian(point);
    if (H) {
      const units = diagonalOf(H).map((entry, j) => (entry === 0 ? sizes[j] : 1 / Math.sqrt(Math.abs(entry))));
      const found = yield* ifWorkFits(new QuadraticModels(this.run).indefiniteness(scale(H, units, units)));
      if (found) return found.downhill && times(found.downhill, units);
    }
    // Conjugate gradients from a random vector meet negative curvature about as soon as the Lanczos process would.
    const limits = { forcing: 1e-8, maxIterations: this.mostProducts() };
    const products = this.curvature(point);
    const probe = times(x.map(signedRandom()), products.inside ?? x.map(() => 1));
    if (norm2(probe) === 0) return undefined;
    return (yield* truncatedCg(products, probe, 1e100, limits, this.run)).downhill;
  }

  private cheapHessian(point: Sample): Matrix | undefined {
    return point.hessian || this.hasHessian || point.x.length <= SMALL_ORDER ? this.hessian(point) : undefined;
  }

  /** The diagonal of H or, for a large problem with only a gradient, the norms of its rows from a few products. */
  private axialCurvatures(point: Sample): Float64Array {
    if (point.profile) return smoothCurvature(point.profile);
    const H = this.cheapHessian(point);
    if (H) return diagonalOf(H);
    const operator = this.curvature(point);
    const random = signedRandom();
    const own = sizesOf(point.x, this.x0);
    const mean = sum(own) / own.length;
    const sizes = own.map((size) => Math.max(size, mean));
    const images = Array.from({ length: PROBES }, () =>
      operator.apply(
        sizes.map((size) => size * random()),
        new Float64Array(own.length),
      ),
    );
    return sizes.map((size, j) => norm2(images.map((image) => image[j])) / Math.sqrt(PROBES / 3) / size);
  }
}
