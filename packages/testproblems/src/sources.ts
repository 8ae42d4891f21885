/** A paper. */
export interface Citation {
  readonly authors: string;
  readonly title: string;
  readonly year: number;
  readonly doi?: string;
}

export type PaperKey =
  | 'achik-2025'
  | 'dai-2017'
  | 'das-2021'
  | 'dehghan-2018'
  | 'fakharzadeh-2021'
  | 'fu-2024'
  | 'gul-2024'
  | 'he-2018'
  | 'khaldi-2023'
  | 'li-2022'
  | 'ma-2024'
  | 'sadjadi-2002'
  | 'shang-2014'
  | 'shao-2023'
  | 'wang-2018'
  | 'wang-2024'
  | 'yu-2020'
  | 'zainali-2018'
  | 'zeng-2019'
  | 'zheng-2020';

export const citations: Readonly<Record<PaperKey, Citation>> = {
  'achik-2025': {
    authors: 'Y. Achik, A. Idmbarek, H. Nafia, I. Agmour, Y. El Foutayeni',
    title: 'A double step size method for linear complementarity problem',
    year: 2025,
    doi: '10.5269/bspm.63359',
  },
  'dai-2017': {
    authors: 'P.-F. Dai, Q.-B. Wu, M.-H. Chen',
    title: 'Modified Newton-NSS method for solving systems of nonlinear equations',
    year: 2017,
  },
  'das-2021': {
    authors: 'A. K. Das, R. Jana, Deepmala',
    title: 'On the convergence of an iterative method for solving linear complementarity problem with WGPSBD matrix',
    year: 2021,
  },
  'dehghan-2018': {
    authors: 'T. Dehghan Niri, M. M. Hosseini, M. Heydari',
    title: 'A new modified trust region algorithm for solving unconstrained optimization problems',
    year: 2018,
  },
  'fakharzadeh-2021': {
    authors: 'A. Fakharzadeh J., N. N. Shams',
    title: 'An efficient algorithm for solving absolute value equations',
    year: 2021,
    doi: '10.30495/JME.2021.1393',
  },
  'fu-2024': {
    authors: 'Y. Fu, X. Chi, J. Guo, H. Wen',
    title: 'Improved full-Newton step interior-point algorithm for the general Fisher market equilibrium problem',
    year: 2024,
  },
  'gul-2024': {
    authors: 'N. Gul, H. Chen, R. Shah, A. Ali',
    title: "Simpson's three-eighths approach for computing solutions of absolute value equations numerically",
    year: 2024,
  },
  'he-2018': {
    authors: 'J. He, Y. Liu, J. Tian',
    title: 'Two numerical iteration methods for solving absolute value equations',
    year: 2018,
    doi: '10.2306/scienceasia1513-1874.2018.44.040',
  },
  'khaldi-2023': {
    authors: 'M. Khaldi, M. Achache',
    title: 'An interior-point algorithm for simplicial cone constrained convex quadratic optimization',
    year: 2023,
  },
  'li-2022': {
    authors: 'C.-X. Li',
    title: 'A generalization of the AOR iteration method for solving absolute value equations',
    year: 2022,
  },
  'ma-2024': {
    authors: 'C. Ma, Y. Wu, Y. Xie',
    title:
      'The Newton-based matrix splitting iterative method for solving generalized absolute value equation with nonlinear term',
    year: 2024,
  },
  'sadjadi-2002': {
    authors: 'S. J. Sadjadi',
    title: 'A trust region algorithm for solving nonlinear equations',
    year: 2002,
  },
  'shang-2014': {
    authors: 'M. Shang, C. Nie',
    title: 'A shrinkage-thresholding projection method for sparsest solutions of LCPs',
    year: 2014,
    doi: '10.1186/1029-242X-2014-51',
  },
  'shao-2023': {
    authors: 'X.-H. Shao, W.-C. Zhao',
    title: 'Relaxed modified Newton-based iteration method for generalized absolute value equations',
    year: 2023,
  },
  'wang-2018': { authors: 'S. Wang, S. Liu', title: 'A tensor trust-region model for nonlinear system', year: 2018 },
  'wang-2024': {
    authors: 'B. Wang, L. Wang, J. Sun, Y. Sun, Y. Yuan',
    title: 'An augmented Lagrange method for the second-order cone coupled constrained variational inequality problem',
    year: 2024,
  },
  'yu-2020': {
    authors: 'D. Yu, C. Chen, D. Han',
    title:
      'A class of inexact modified Newton-type iteration methods for solving the generalized absolute value equations',
    year: 2020,
  },
  'zainali-2018': {
    authors: 'N. Zainali, T. Lotfi',
    title: 'On developing a stable and quadratic convergent method for solving absolute value equation',
    year: 2018,
    doi: '10.1016/j.cam.2017.07.009',
  },
  'zeng-2019': {
    authors: 'M. Zeng, Q. Ni',
    title: 'A new trust region method for nonlinear equations involving fractional model',
    year: 2019,
  },
  'zheng-2020': {
    authors: 'L. Zheng',
    title: 'The Picard-HSS-SOR iteration method for absolute value equations',
    year: 2020,
  },
};

export function cite(key: PaperKey): string {
  const { authors, title, year, doi } = citations[key];
  return `${authors}, ${title} (${year})${doi ? `, doi:${doi}` : ''}`;
}

export const MORE_GARBOW_HILLSTROM: string =
  'J. J. Moré, B. S. Garbow, K. E. Hillstrom, Testing unconstrained optimization software (1981), doi:10.1145/355934.355936';

export const HOCK_SCHITTKOWSKI: string =
  'W. Hock, K. Schittkowski, Test Examples for Nonlinear Programming Codes (1981)';
