// A 5 V source drives a diode through 1 kΩ. The unknowns are the diode's voltage and its current in mA.
export const x0 = [0, 0];
export const f = ([volts, milliamps]) => [5 - volts - milliamps, 1e-9 * Math.expm1(volts / 0.02585) - milliamps];
