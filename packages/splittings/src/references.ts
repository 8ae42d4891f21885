export const references: Readonly<Record<'young' | 'aor' | 'mixedType' | 'shift' | 'hss' | 'ghss' | 'nss', string>> = {
  young:
    'D. M. Young, "Iterative methods for solving partial difference equations of elliptic type", 1954, doi:10.1090/S0002-9947-1954-0059635-7',
  aor: 'A. Hadjidimos, "Accelerated overrelaxation method", 1978',
  mixedType:
    'A. Fakharzadeh J. and N. N. Shams, "An efficient algorithm for solving absolute value equations", 2021, doi:10.30495/JME.2021.1393',
  shift:
    'Z.-Z. Bai, J.-F. Yin and Y.-F. Su, "A shift-splitting preconditioner for non-Hermitian positive definite matrices", 2006',
  hss: 'Z.-Z. Bai, G. H. Golub and M. K. Ng, "Hermitian and skew-Hermitian splitting methods for non-Hermitian positive definite linear systems", 2003, doi:10.1137/S0895479801395458',
  ghss: 'M. Benzi, "A generalization of the Hermitian and skew-Hermitian splitting iteration", 2009',
  nss: 'Z.-Z. Bai, G. H. Golub and M. K. Ng, "On successive-overrelaxation acceleration of the Hermitian and skew-Hermitian splitting iterations", 2007',
};
