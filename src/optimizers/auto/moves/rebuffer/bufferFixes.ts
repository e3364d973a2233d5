import { repeaterOf } from '../../../../design/cellClasses.js';
import { hasAnyRealWires } from '../../../../design/design.js';
import type { Point } from '../../../../design/geometry.js';
import { NONE, type PinId } from '../../../../design/netlist.js';
import type { RepeaterModel } from '../../../../design/repeaterLibrary.js';
import { chooseHome, repeaterHomes } from '../../../../layout/homes.js';
import { connectBefore, removeBuffer } from '../../../net/placeCells.js';
import type { Workspace } from '../../../workspace.js';
import type { Fix, Site } from '../../minimal/fix.js';
import { makeRoom } from '../../minimal/makeRoom.js';
import { promisingCuts } from './promisingCuts.js';

/** One buffer more on the site's net, or one less where the site is a buffer. */
export function bufferFixes(work: Workspace, site: Site): Fix[] {
  if (!site.permissions.mayRewire(work.netlist.pinNet[site.driver])) return [];
  const cuts = site.permissions.switches.buffering ? promisingCuts(site.needs.work, site) : [];
  const insertions = cuts.map(({ sinks, at, model }): Fix => ({
    name: `buffer ${model.cell} ${at.x} ${at.y} ${sinks.join()}`,
    make: () => insertBuffer(work, site, model, at, sinks),
  }));
  return isRemovable(work, site) ? [...insertions, removal(work, site)] : insertions;
}

function insertBuffer(work: Workspace, site: Site, model: RepeaterModel, { x, y }: Point, sinks: PinId[]): boolean {
  const { design, netlist, editor } = work;
  const net = netlist.pinNet[site.driver];
  const { width, height } = netlist.library.cells[model.cell];
  const names = work.names.repeater();
  const instance = editor.addInstance(names.instance, model.cell, x - width / 2, y - height / 2, 0);
  if (!Number.isNaN(x))
    editor.setRegion(instance, chooseHome(design, repeaterHomes(design, netlist.pinsOf(net)), x, y)?.name);
  if (!makeRoom(work, site.permissions, instance)) return false;
  const first = netlist.instanceFirstPin[instance];
  const pins = { input: first + model.input, output: first + model.output };
  connectBefore(work, { ...pins, net: editor.addNet(names.net, net) }, sinks);
  return true;
}

/** Without a placement nothing tells how long the joined net would be. */
function isRemovable({ netlist, original }: Workspace, { instance, driver, permissions }: Site): boolean {
  const repeater = instance === NONE ? null : repeaterOf(netlist.cellOf(instance));
  if (repeater?.inverting !== false) return false;
  const input = netlist.instanceFirstPin[instance] + repeater.input;
  const [before, behind] = [netlist.pinNet[input], netlist.pinNet[driver]];
  return (
    (!Number.isNaN(netlist.pinX(driver)) || !hasAnyRealWires(original)) &&
    permissions.mayRemove(instance, input, driver) &&
    permissions.mayRewire(before) &&
    permissions.portsOn(before) + permissions.portsOn(behind) < 2
  );
}

function removal(work: Workspace, { instance }: Site): Fix {
  return {
    name: 'unbuffer',
    make() {
      removeBuffer(work, instance);
      return true;
    },
  };
}
