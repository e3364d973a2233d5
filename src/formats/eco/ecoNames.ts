import type { Design } from '../../design/design.js';
import type { InstanceId, NetId } from '../../design/netlist.js';
import { SupplyChooser } from '../../design/supplyChooser.js';
import { DefNames } from '../def/defNames.js';
import { defSupplies } from '../def/defSupplies.js';
import { emptyOutline, keptOutline } from '../def/keptText.js';
import { NetlistNames } from '../verilog/netlistNames.js';
import { netlistHookups } from '../verilog/netlistSupplies.js';

/** What `design.def` has, for OpenROAD, and what `design.v` has, for OpenSTA. Without a DEF, both are Verilog's. */
export type PerTool<T> = [openRoad: T, openSta: T];

export const escaped = (name: string): string => name.replace(/[[\]/\\]/g, '\\$&');

/** A design's names and supply connections as the two tools hold them. */
export class EcoNames {
  private readonly def: DefNames | null;
  readonly verilog: NetlistNames;
  private readonly defHookups: SupplyChooser;
  private readonly verilogHookups: ReturnType<typeof netlistHookups>;
  private readonly specialNets: Map<string, string>;

  constructor(private readonly design: Design) {
    const outline = keptOutline(design.verbatim) ?? emptyOutline();
    this.def = design.floorplan.databaseUnits === null ? null : new DefNames(design, outline);
    this.verilog = new NetlistNames(design);
    this.defHookups = new SupplyChooser(design, defSupplies(outline, design.netlist));
    this.verilogHookups = netlistHookups(design);
    this.specialNets = new Map(outline.specialNets.map(({ name, spelling }) => [name, spelling]));
  }

  instance(instance: InstanceId): PerTool<string> {
    const name = this.design.netlist.instanceNames[instance];
    return [this.def?.instance(name) ?? this.verilog.instancePath(instance, escaped), escaped(name)];
  }

  /** For a tool that holds the modules: a cell's module, its name there, and its supply pins and their wires in turn. */
  home(instance: InstanceId): [module: string, name: string, supplies: string[]] {
    const { verilog } = this;
    const scope = verilog.tree.ofInstance(instance);
    const supplies = this.verilogHookups(instance).flatMap(([pin, , wire]) => [pin, verilog.wire(wire!)]);
    return [verilog.tree.pathOf(scope), escaped(verilog.instance(instance)), supplies];
  }

  net(net: NetId): PerTool<string> {
    const verilog = this.verilog.netPath(net, escaped);
    return [this.def?.net(this.design.netlist.netNames[net]) ?? verilog, verilog];
  }

  /** Pins and their nets, in turn. */
  supplies(instance: InstanceId): PerTool<string[]> {
    const { def } = this;
    const verilog = this.verilogHookups(instance).flatMap(([pin, net]) => [pin, net]);
    if (!def) return [verilog, verilog];
    const hookups = this.defHookups.hookupsOf(instance);
    return [hookups.flatMap(([pin, net]) => [pin, this.specialNets.get(net) ?? def.net(net)]), verilog];
  }

  /** For Tcl's `string map`: it turns a name in OpenROAD's database into a plain one. */
  characterMap(): string[] {
    const own = this.def ? `${this.def.naming.divider}${this.def.naming.busBits}` : '/[]';
    const changed = Array.from(own, (character, at) => [character, '/[]'[at]]).filter(([from, to]) => from !== to);
    return [...changed.flatMap(([from, to]) => [`\\${from}`, from, from, to]), '\\', ''];
  }
}
