export const references = {
  fractional: 'M. Zeng and Q. Ni, "A new trust region method for nonlinear equations involving fractional model", 2019',
  dogleg: 'M. J. D. Powell, "A hybrid method for nonlinear equations", 1970',
  curvilinear: 'S. J. Sadjadi, "A trust region algorithm for solving nonlinear equations", 2002',
  tensor: 'S. Wang and S. Liu, "A tensor trust-region model for nonlinear system", 2018',
  bfgs: 'G. Yuan, Z. Wei and X. Lu, "A BFGS trust-region method for nonlinear equations", 2011',
  levenbergMarquardt:
    'J. J. Moré, "The Levenberg-Marquardt algorithm: implementation and theory", 1978, doi:10.1007/BFb0067700',
  newton: 'P. Deuflhard, "Newton methods for nonlinear problems", 2004',
  newtonKrylov:
    'S. C. Eisenstat and H. F. Walker, "Choosing the forcing terms in an inexact Newton method", 1996, doi:10.1137/0917003',
  homotopy:
    'E. L. Allgower and K. Georg, "Numerical continuation methods: an introduction", 1990, doi:10.1007/978-3-642-61257-2',
  chandrupatla:
    'T. R. Chandrupatla, "A new hybrid quadratic/bisection algorithm for finding the zero of a nonlinear function without using derivatives", 1997',
  bisection: 'R. P. Brent, "Algorithms for minimization without derivatives", 1973',
  twoStep:
    'T. Dehghan Niri, M. M. Hosseini and M. Heydari, "A new modified trust region algorithm for solving unconstrained optimization problems", 2018',
  regularized:
    'K. Ueda and N. Yamashita, "Convergence properties of the regularized Newton method for the unconstrained nonconvex optimization", 2010',
  textbook: 'J. Nocedal and S. J. Wright, "Numerical optimization", 2006, doi:10.1007/978-0-387-40065-5',
  exactStep: 'J. J. Moré and D. C. Sorensen, "Computing a trust region step", 1983, doi:10.1137/0904038',
  truncatedCg:
    'T. Steihaug, "The conjugate gradient method and trust regions in large scale optimization", 1983, doi:10.1137/0720042',
  lbfgs:
    'D. C. Liu and J. Nocedal, "On the limited memory BFGS method for large scale optimization", 1989, doi:10.1007/BF01589116',
} as const;
