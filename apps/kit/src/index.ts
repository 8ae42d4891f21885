export { allKinds, kindTable, type AnyResult, type Kind } from './kinds';
export { describeParameter, isKind, lookUp, toKind } from './names';
export { parseSettings, parseValue, type Setting } from './settings';
export { describeStages } from './stages';
export { quoted } from './text';
