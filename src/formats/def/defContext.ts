import type { Design } from '../../design/design.js';
import type { NetId, PinId } from '../../design/netlist.js';
import type { Shape, Technology } from '../lef/technology.js';
import type { DefReader } from './defReader.js';
import type { Outline } from './keptText.js';

/** What the sections of one DEF are read with, and into. */
export interface DefContext {
  words: DefReader;
  technology: Technology;
  design: Design;
  outline: Outline;
  /** The LEF's vias and the DEF's own: the layers of each. */
  vias: Map<string, string[]>;
  /** The LEF's non-default rules and the DEF's own. */
  ruleWidths: Technology['ruleWidths'];
  /** As placed. */
  portShapes: Map<PinId, Shape[]>;
  /** The PINS that are no port of their own, by name: a port's further pin gives that port, a supply pin NONE. */
  otherPins: Map<string, PinId>;
  undirectedPorts: PinId[];
  /** By net name: zero for USE GROUND, one for USE POWER. */
  supplyLevels: Map<string, number>;
  /** The nets that NETS has listed. */
  listedNets: boolean[];
  /** Nets whose wiring gives no route. */
  unroutedNets: NetId[];
}
