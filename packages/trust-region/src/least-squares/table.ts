import type { Method, ParameterTable } from '@orthant/core/internal';
import { Descent } from '../descent/descend';
import type { Lbfgs } from '../minimize/methods/lbfgs';
import { curvilinear, type Curvilinear } from '../nonlinear/methods/curvilinear';
import { levenbergMarquardt } from '../nonlinear/methods/levenberg-marquardt';
import type { SystemAlgorithm } from '../nonlinear/system';
import { auto } from './auto';
import { reporting, type Reporting } from './judge';
import { lbfgsFit } from './methods/lbfgs';
import type { Fit } from './setup';

function fitter<Parameters>({
  path,
  parameters,
  ...info
}: SystemAlgorithm<Parameters>): Method<Fit, Parameters & Reporting> {
  return {
    ...info,
    parameters: { ...parameters, ...reporting } as ParameterTable<Parameters & Reporting>,
    patience: Infinity,
    iterate: (fit, settings, run) => new Descent(fit, run).steps(fit.start, (start) => path(fit, start, settings, run)),
  };
}

export const leastSquaresTable = {
  auto,
  'levenberg-marquardt': fitter(levenbergMarquardt),
  curvilinear: fitter<Curvilinear>({
    ...curvilinear,
    summary: `${curvilinear.summary} It takes no bounds.`,
    parameters: { ...curvilinear.parameters, newtonSwitch: { ...curvilinear.parameters.newtonSwitch, default: 0 } },
  }),
  'l-bfgs': { ...lbfgsFit, parameters: { ...lbfgsFit.parameters, ...reporting } } as Method<Fit, Lbfgs & Reporting>,
} as const;
