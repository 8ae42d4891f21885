export const references = {
  picard:
    'J. Rohn, V. Hooshyarbakhsh and R. Farhadsefat, "An iterative method for solving absolute value equations and sufficient conditions for unique solvability", 2014, doi:10.1007/s11590-012-0560-y',
  modifiedNewton:
    'A. Wang, Y. Cao and J.-X. Chen, "Modified Newton-type iteration methods for generalized absolute value equations", 2019, doi:10.1007/s10957-018-1439-6',
  shao: 'X.-H. Shao and W.-C. Zhao, "Relaxed modified Newton-based iteration method for generalized absolute value equations", 2023',
  yu: 'D. Yu, C. Chen and D. Han, "A class of inexact modified Newton-type iteration methods for solving the generalized absolute value equations", 2020',
  shift: 'After S.-L. Wu and C.-X. Li, "A special shift splitting iteration method for absolute value equation", 2020',
  fixedPoint:
    'Y.-F. Ke, "The new iteration algorithm for absolute value equation", 2020, doi:10.1016/j.aml.2019.07.021',
  sorLike:
    'Y.-F. Ke and C.-F. Ma, "SOR-like iteration method for solving absolute value equations", 2017, doi:10.1016/j.amc.2017.05.035',
  ma: 'C. Ma, Y. Wu and Y. Xie, "The Newton-based matrix splitting iterative method for solving generalized absolute value equation with nonlinear term", 2024',
  newton:
    'O. L. Mangasarian, "A generalized Newton method for absolute value equations", 2009, doi:10.1007/s11590-008-0094-5; N. Zainali and T. Lotfi, "On developing a stable and quadratic convergent method for solving absolute value equation", 2018, doi:10.1016/j.cam.2017.07.009',
  modifiedGeneralized: 'C.-X. Li, "A modified generalized Newton method for absolute value equations", 2016',
  traub: 'F. Khaksar Haghani, "On generalized Traub\'s method for absolute value equations", 2015',
  simpson:
    'N. Gul, H. Chen, R. Shah and A. Ali, "Simpson\'s three-eighths approach for computing solutions of absolute value equations numerically", 2024',
  smoothing:
    'After L. Caccetta, B. Qu and G. Zhou, "A globally and quadratically convergent method for absolute value equations", 2011, doi:10.1007/s10589-009-9242-9',
  inexact:
    'J. Y. Bello Cruz, O. P. Ferreira and L. F. Prudente, "On the global convergence of the inexact semi-smooth Newton method for absolute value equation", 2016',
  aor: 'C.-X. Li, "A preconditioned AOR iterative method for the absolute value equations", 2017, doi:10.1142/S0219876217500165',
  gaor: 'C.-X. Li, "A generalization of the AOR iteration method for solving absolute value equations", 2022',
  ggs: 'V. Edalatpour, D. Hezari and D. K. Salkuyeh, "A generalization of the Gauss-Seidel iteration method for solving absolute value equations", 2017, doi:10.1016/j.amc.2016.08.020',
  picardHss:
    'D. K. Salkuyeh, "The Picard-HSS iteration method for absolute value equations", 2014, doi:10.1007/s11590-014-0727-9',
  hssLike: 'M.-Z. Zhu and Y.-E. Qi, "The nonlinear HSS-like iteration method for absolute value equations", 2018',
  he: 'J. He, Y. Liu and J. Tian, "Two numerical iteration methods for solving absolute value equations", 2018, doi:10.2306/scienceasia1513-1874.2018.44.040',
  zheng: 'L. Zheng, "The Picard-HSS-SOR iteration method for absolute value equations", 2020',
  anderson: 'D. G. Anderson, "Iterative procedures for nonlinear integral equations", 1965, doi:10.1145/321296.321305',
  reflection:
    'After P.-L. Lions and B. Mercier, "Splitting algorithms for the sum of two nonlinear operators", 1979, doi:10.1137/0716071',
} as const;
