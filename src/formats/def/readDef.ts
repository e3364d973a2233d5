import { makeDesign, type Design } from '../../design/design.js';
import type { Warn } from '../../design/diagnostics.js';
import type { Library } from '../../design/library.js';
import { Netlist } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { scanFile } from '../input/scanner.js';
import type { SourceFile } from '../input/sourceFile.js';
import { readNaming } from '../lef/naming.js';
import type { Technology } from '../lef/technology.js';
import { ConnectionReader } from './connectionReader.js';
import type { DefContext } from './defContext.js';
import { DefReader } from './defReader.js';
import { finishNets } from './finishNets.js';
import { emptyOutline, keepOutline, type Part } from './keptText.js';
import { readComponent } from './readComponent.js';
import { readBlockage, readDieArea, readRow, readVia } from './readFloorplan.js';
import { readNet, readSpecialNet } from './readNet.js';
import { readPort } from './readPort.js';
import { readGroup, readRegion } from './readRegions.js';
import { addWireRules, readWireRule } from './readWireRules.js';

/** The writer makes these anew; all else is kept as text. */
const REWRITTEN_SECTIONS = ['COMPONENTS', 'PINS', 'NETS', 'SPECIALNETS'] as const;
const SECTIONS_THAT_NAME_INSTANCES = ['BLOCKAGES', 'GROUPS', 'SCANCHAINS', 'PINPROPERTIES'];
const OTHER_SECTIONS =
  /^(PROPERTYDEFINITIONS|STYLES|PINPROPERTIES|SLOTS|FILLS|SCANCHAINS|IOTIMINGS|CONSTRAINTS|ASSERTIONS|DEFAULTCAP|TIMINGDISABLES|PARTITIONS|FLOORPLANCONSTRAINTS)$/;
const OTHER_STATEMENTS =
  /^(VERSION|NAMESCASESENSITIVE|TECHNOLOGY|TRACKS|GCELLGRID|COMPONENTMASKSHIFT|ARRAY|FLOORPLAN|CANPLACE|CANNOTOCCUPY)$/;

export interface Def {
  /** Its wires are still ideal; its routes index the LEF's routing layers. */
  design: Design;
  /** Whether NETS lists any net. */
  hasNets: boolean;
}

export function readDef(file: SourceFile, library: Library, technology: Technology, warn: Warn): Def {
  return scanFile(file, (scanner) => {
    const context: DefContext = {
      words: new DefReader(scanner, warn),
      technology,
      design: makeDesign('design', new Netlist(library)),
      outline: emptyOutline(),
      vias: new Map(technology.vias),
      ruleWidths: new Map(technology.ruleWidths),
      portShapes: new Map(),
      otherPins: new Map(),
      undirectedPorts: [],
      supplyLevels: new Map(),
      listedNets: [],
      unroutedNets: [],
    };
    const { words, design, outline } = context;
    readParts(context);
    finishNets(context);
    addWireRules(context);
    if (design.floorplan.regions && design.floorplan.rows.length === 0)
      words.warnOfFile('REGIONS_IGNORED', 'there are no rows, so new cells are placed without regard to the regions');
    design.floorplan.databaseUnits = words.units;
    const { divider, busBits } = words.naming;
    keepOutline(design.verbatim, { ...outline, divider, busBits, instanceCount: design.netlist.instanceCount });
    return { design, hasNets: context.listedNets.length > 0 };
  });
}

function readParts(context: DefContext): void {
  const { words, design, outline } = context;
  const { scanner } = words;
  const keep = (part: Part, text: string): void =>
    void design.verbatim.passages.set(`part ${outline.parts.push(part) - 1}`, text);
  scanner.startRecording();
  for (;;) {
    words.inside = 'the design, before END DESIGN';
    const word = words.word();
    const keyword = word.toUpperCase();
    words.inside = `${keyword}, which starts on line ${scanner.line}`;
    const rewritten = REWRITTEN_SECTIONS.find((kind) => kind === keyword);
    if (!rewritten && keyword !== 'END' && !SECTIONS_THAT_NAME_INSTANCES.includes(keyword)) {
      readStatement(keyword, context);
      continue;
    }
    keep({ kind: 'text', section: null }, scanner.stopRecording().slice(0, -word.length));
    if (keyword === 'END') return words.expectKeyword('DESIGN');
    if (rewritten) {
      if (outline.parts.some(({ kind }) => kind === rewritten))
        throw words.error(`there is a second ${keyword} section`);
      words.section(keyword, itemReader(rewritten, context));
      outline.parts.push({ kind: rewritten });
    } else {
      scanner.startRecording();
      readStatement(keyword, context);
      keep({ kind: 'text', section: keyword }, word + scanner.stopRecording());
    }
    scanner.startRecording();
  }
}

function itemReader(section: (typeof REWRITTEN_SECTIONS)[number], context: DefContext): () => void {
  if (section === 'COMPONENTS') return () => readComponent(context);
  if (section === 'PINS') return () => readPort(context);
  const connections = new ConnectionReader(context);
  return section === 'NETS' ? () => readNet(context, connections) : () => readSpecialNet(context, connections);
}

function readStatement(keyword: string, context: DefContext): void {
  const { words, design } = context;
  if (keyword === 'ROW') readRow(context);
  else if (keyword === 'UNITS') words.readUnits();
  else if (keyword === 'DIEAREA') readDieArea(context);
  else if (keyword === 'VIAS') words.section(keyword, () => readVia(context));
  else if (keyword === 'BLOCKAGES') words.section(keyword, () => readBlockage(context));
  else if (keyword === 'REGIONS') words.section(keyword, () => readRegion(context));
  else if (keyword === 'GROUPS') words.section(keyword, () => readGroup(context));
  else if (keyword === 'NONDEFAULTRULES') words.section(keyword, () => readWireRule(context));
  else if (keyword === 'DIVIDERCHAR' || keyword === 'BUSBITCHARS')
    words.naming = readNaming(words, keyword, words.naming);
  else if (keyword === 'BEGINEXT') words.skipPast('ENDEXT');
  else if (keyword === 'HISTORY') words.skipPast(';');
  else if (OTHER_SECTIONS.test(keyword)) words.skipBlock(keyword);
  else {
    if (keyword === 'DESIGN') design.name = words.naming.canonical(words.word());
    else if (!OTHER_STATEMENTS.test(keyword))
      words.warn('UNKNOWN_STATEMENT', `${excerpt(keyword)} is not DEF, and is only kept`);
    words.skipStatement();
  }
}
