// The verdict is that of the Krylov solver. The real form of a complex system has the same residual.
export { judgeLinear } from '@orthant/linalg/internal';
