import { fraction, type Parameter } from '@orthant/core/internal';

export const armijo: Parameter<number> = fraction(
  1e-4,
  'The share of the first-order decrease that a step must achieve.',
);
