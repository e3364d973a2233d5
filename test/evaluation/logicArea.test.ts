import { expect, it } from 'vitest';
import { dataFile } from '../../bench/support/realDesigns.js';
import { measure } from '../../src/evaluation/measure.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { describeWith } from '../support/available.js';
import { NANGATE } from '../support/smallNangate.js';

const macro = (name: string, kind: string, width: number, pins: Record<string, string> = {}) =>
  `MACRO ${name} CLASS ${kind} ; SIZE ${width} BY 1 ;
  ${Object.entries(pins)
    .map(([pin, text]) => `PIN ${pin} ${text} END ${pin}`)
    .join('\n')}
  END ${name}`;

it('counts diodes and blocks as logic, and not the fill, taps and decaps that only the LEF has', () => {
  const lef = [
    macro('FILL', 'CORE SPACER', 1),
    macro('TAP', 'CORE WELLTAP', 2, { VDD: 'USE POWER ;' }),
    macro('DECAP', 'CORE', 4, { VDD: 'DIRECTION INOUT ;', WELL: '' }),
    macro('DIODE', 'CORE SPACER', 8, { A: 'DIRECTION INPUT ;' }),
    macro('SPARE', 'CORE', 16, { Z: 'DIRECTION OUTPUT ;' }),
    macro('LOGO', 'BLOCK', 32),
  ];
  const names = ['FILL', 'TAP', 'DECAP', 'DIODE', 'SPARE', 'LOGO'];
  const def = `DESIGN top ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 40000 9000 ) ;
    COMPONENTS 6 ; ${names.map((name, row) => `- u${name} ${name} + PLACED ( 0 ${row}000 ) N ;`).join('\n')} END COMPONENTS
    PINS 1 ; - in + NET in + DIRECTION INPUT ; END PINS
    NETS 2 ; - in ( PIN in ) ( uDIODE A ) ; - VDD ( uDECAP VDD ) + USE POWER ; END NETS
    END DESIGN`;
  const files = [
    memoryFile('cells.lef', lef.join('\n')),
    memoryFile('cells.lib', 'library (none) { cell (OTHER) { area : 1; } }'),
    memoryFile('top.def', def),
  ];
  const design = readDesign(files, { wireRc: { resistance: 0, capacitance: 0 } }, () => {});
  expect(measure(design).metrics).toMatchObject({ cellArea: 63, logicArea: 8 + 16 + 32 });
});

describeWith(['data'], 'a routed design', () => {
  it('has the area of its DEF without that of the fillers', () => {
    const files = [NANGATE.liberty, NANGATE.lef, 'designs/gcd_nangate45_routed/gcd.def'].map(dataFile);
    const { cellArea, logicArea } = measure(readDesign(files, {}, () => {})).metrics;
    const fillerSites = 626 + 142 * 4 + 94 * 8 + 79 * 16 + 600 * 32;
    expect(cellArea - logicArea!).toBeCloseTo(fillerSites * 0.19 * 1.4, 6);
    expect([Math.round(logicArea!), Math.round(cellArea)]).toEqual([437, 6398]);
  });
});
