import { NONE, type CellId, type InstanceId, type PinId } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { globMatcher } from '../../util/glob.js';
import type { DefContext } from './defContext.js';
import { CLOSE, OPEN, PLUS } from './defReader.js';
import type { DefConnection } from './keptText.js';

/** In place of a pin's index. */
const SUPPLY = -1;

/** Reads the `( instance pin )` list of a net. */
export class ConnectionReader {
  /** The netlist's pins in the last list. */
  pins: PinId[] = [];
  /** What else it named: supply pins, which the netlist does not have. */
  others: DefConnection[] = [];
  private readonly pinIndices: Map<string, number>[] = [];
  private signalPinNames: Set<string> | null = null;

  constructor(private readonly context: DefContext) {}

  read(): void {
    const { words, design } = this.context;
    this.pins = [];
    this.others = [];
    while (words.accept(OPEN)) {
      const owner = words.word(false);
      const pin = words.naming.canonical(words.word());
      const instance = owner === 'PIN' ? NONE : design.netlist.findInstance(words.naming.canonical(owner));
      if (instance !== NONE) this.addInstancePin(instance, pin, true);
      else if (owner === 'PIN') this.addPort(pin);
      else if (owner.includes('*')) this.addMatches(owner, pin);
      else if (owner !== 'VPIN')
        throw words.fault('UNKNOWN_INSTANCE', `no component before here is named ${excerpt(owner)}`);
      if (words.accept(PLUS)) words.expectKeyword('SYNTHESIZED');
      words.expect(CLOSE);
    }
  }

  private addPort(name: string): void {
    const { words, design, otherPins } = this.context;
    const port = otherPins.get(name) ?? design.netlist.findPort(name);
    if (port !== NONE) this.pins.push(port);
    else if (otherPins.has(name)) this.others.push({ pattern: 'PIN', pin: name });
    else throw words.fault('UNKNOWN_PIN', `no item of PINS before here is named ${excerpt(name)}`);
  }

  private addInstancePin(instance: InstanceId, pin: string, mustExist: boolean): void {
    const { netlist } = this.context.design;
    const index = this.indicesOf(netlist.instanceCell[instance]).get(pin);
    if (index === SUPPLY) this.others.push({ instance: netlist.instanceNames[instance], pin });
    else if (index !== undefined) this.pins.push(netlist.instanceFirstPin[instance] + index);
    else if (mustExist) {
      const owner = `${excerpt(netlist.instanceNames[instance])}, a ${netlist.cellOf(instance).name},`;
      throw this.context.words.fault('UNKNOWN_PIN', `component ${owner} has no pin ${excerpt(pin)}`);
    }
  }

  /** A pattern for supply pins stays a pattern, so that it covers added cells too. */
  private addMatches(pattern: string, pin: string): void {
    const { words, design } = this.context;
    const { netlist } = design;
    this.signalPinNames ??= new Set(
      [...new Set(netlist.instanceCell.subarray(0, netlist.instanceCount))].flatMap((cell) =>
        netlist.library.cells[cell].pins.map(({ name }) => name),
      ),
    );
    if (!this.signalPinNames.has(pin)) return void this.others.push({ pattern, pin });
    const matches = globMatcher(words.naming.canonical(pattern));
    netlist.instanceNames.forEach((name, instance) => matches(name) && this.addInstancePin(instance, pin, false));
  }

  private indicesOf(id: CellId): Map<string, number> {
    const { pins, supplyPins } = this.context.design.netlist.library.cells[id];
    return (this.pinIndices[id] ??= new Map([
      ...supplyPins.map((name) => [name, SUPPLY] as const),
      ...pins.map(({ name }, index) => [name, index] as const),
    ]));
  }
}
