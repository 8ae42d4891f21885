export { describeParameter, fieldTypes, lookUp, toKind } from './names';
export { parseSettings, parseValue, type Setting } from './settings';
export { solvers, type AnyResult, type AnySolver } from './solvers';
