import type { Design } from '../../design/design.js';
import { InputError } from '../../design/diagnostics.js';
import { NONE } from '../../design/netlist.js';
import { scanFile } from '../input/scanner.js';
import { memoryFile } from '../input/sourceFile.js';
import { Naming } from '../lef/naming.js';
import { DefReader } from './defReader.js';
import { keepItem, keptItem, keptOutline, USUAL_NET_OPTIONS } from './keptText.js';
import { readGroup, readRegion } from './readRegions.js';

/**
 * Version 0.1.0 kept regions, rules and the ports' layers as text only. This takes them into the model. The rules'
 * widths stay out, so that the design is timed as it was when its metrics were stored.
 */
export function rereadKeptText(design: Design): void {
  const { netlist, verbatim } = design;
  const outline = keptOutline(verbatim);
  if (!outline) return;
  const naming = new Naming(outline.divider, outline.busBits);
  const text = outline.parts.map((_, index) => verbatim.passages.get(`part ${index}`) ?? '').join('\n');
  rereadSection('REGIONS', text, design, naming, readRegion);
  rereadSection('GROUPS', text, design, naming, readGroup);

  for (const [name, item] of verbatim.instances) {
    const region = /\+ REGION\s+(\S+)/.exec(item)?.[1];
    if (region && design.floorplan.regions?.some((each) => each.name === region)) design.regionOf.set(name, region);
  }
  for (const name of Array.from(verbatim.nets.keys())) {
    const { spelling, options } = keptItem(verbatim.nets, name);
    const [option, rule] = / \+ NONDEFAULTRULE\s+(\S+)/.exec(options) ?? [];
    if (!option) continue;
    const rest = options.replace(option, '');
    design.wireRuleOf.set(name, rule);
    verbatim.nets.delete(name);
    keepItem(verbatim.nets, name, { spelling, options: rest === USUAL_NET_OPTIONS ? '' : rest });
  }
  for (const { spelling, options } of outline.pins) {
    const pin = netlist.findPort(naming.canonical(spelling));
    if (pin === NONE) continue;
    const layer = /\+ (?:LAYER|POLYGON)\s+(\S+)/.exec(options)?.[1];
    if (layer) netlist.portOf(pin).layer = layer;
    if (naming.isEscapedBit(spelling)) netlist.portOf(pin).declared = 'scalar';
  }
}

function rereadSection(name: string, text: string, design: Design, naming: Naming, read: typeof readRegion): void {
  const [, body] = new RegExp(String.raw`(?:^|;)\s*${name}(\s+\d+\s*;.*?END\s+${name})`, 'ims').exec(text) ?? [];
  if (!body) return;
  try {
    scanFile(memoryFile(name, `DISTANCE MICRONS ${design.floorplan.databaseUnits} ;${body}`), (scanner) => {
      const words = new DefReader(scanner, () => {});
      words.naming = naming;
      words.readUnits();
      words.section(name, () => read({ words, design }));
    });
  } catch (error) {
    // That version never looked at the section's syntax, and what it stored must open.
    if (!(error instanceof InputError)) throw error;
  }
}
