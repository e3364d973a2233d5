import { DEMO_CELLS, MEMORY, SITE } from './demoCells.js';

/** Width in µm, and Ω for each square. */
const LAYERS = [
  [0.07, 0.38],
  [0.07, 0.25],
  [0.07, 0.25],
  [0.14, 0.21],
  [0.14, 0.21],
  [0.4, 0.075],
];

/** The invented process and the shapes of its cells. */
export function* writeDemoLef(): Generator<string> {
  yield 'VERSION 5.8 ;\nBUSBITCHARS "[]" ;\nDIVIDERCHAR "/" ;\nUNITS\n  DATABASE MICRONS 1000 ;\nEND UNITS\n';
  for (const [index, [width, sheet]] of LAYERS.entries()) {
    yield `LAYER metal${index + 1}\n  TYPE ROUTING ;\n  DIRECTION ${index % 2 === 0 ? 'HORIZONTAL' : 'VERTICAL'} ;\n`;
    yield `  WIDTH ${width} ;\n  PITCH ${2 * width} ;\n  RESISTANCE RPERSQ ${sheet} ;\n`;
    yield `  CAPACITANCE CPERSQDIST 0.0001 ;\n  EDGECAPACITANCE 0.00005 ;\nEND metal${index + 1}\n`;
  }
  yield `SITE ${SITE.name}\n  CLASS CORE ;\n  SIZE ${SITE.width} BY ${SITE.height} ;\nEND ${SITE.name}\n`;
  for (const { name, inputs, sites } of DEMO_CELLS) {
    const pins = inputs.map((input, at) => pin(input, 'INPUT', (at + 0.5) * SITE.width, SITE.height / 2));
    pins.push(pin('Z', 'OUTPUT', (sites - 0.5) * SITE.width, SITE.height / 2));
    yield macro(name, `CLASS CORE ;\n  SITE ${SITE.name}`, sites * SITE.width, SITE.height, pins);
  }
  const pins = Array.from(
    { length: MEMORY.bits },
    (_, bit) => pin(`D${bit}`, 'INPUT', 0.1, 4 + 6 * bit) + pin(`Q${bit}`, 'OUTPUT', MEMORY.width - 0.1, 4 + 6 * bit),
  );
  yield macro(MEMORY.name, 'CLASS BLOCK', MEMORY.width, MEMORY.height, [pin('CK', 'INPUT', 0.1, 1), ...pins]);
  yield 'END LIBRARY\n';
}

function macro(name: string, kind: string, width: number, height: number, pins: string[]): string {
  return `MACRO ${name}\n  ${kind} ;\n  SIZE ${width.toFixed(1)} BY ${height} ;\n${pins.join('')}END ${name}\n`;
}

function pin(name: string, direction: string, x: number, y: number): string {
  const rect = [x - 0.035, y - 0.1, x + 0.035, y + 0.1].map((side) => side.toFixed(3)).join(' ');
  return `  PIN ${name}\n    DIRECTION ${direction} ;\n    PORT\n      LAYER metal1 ;\n      RECT ${rect} ;\n    END\n  END ${name}\n`;
}
