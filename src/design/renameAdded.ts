import type { Edits } from './edits.js';
import { FreshNames, lastLevel } from './freshNames.js';
import type { Netlist } from './netlist.js';

/** Pairs of an old name and a new one. */
export type Renaming = [string, string][];

/**
 * New names for those added cells and nets whose names one of the netlists uses. Every run counts its names from 1, so
 * two solutions for the same design give the same names to different things.
 */
export function renamingFor(edits: Edits, netlists: Netlist[]): Renaming {
  const instances = edits.addedInstances.map(({ name }) => name);
  const [used, fresh] = [new FreshNames(netlists), new FreshNames(netlists)];
  fresh.reserve([...instances, ...edits.addedNets]);
  const isUsed = (name: string): boolean => !used.isFree(name);
  const inSameModule = (name: string, own: string): Renaming[number] => [
    name,
    name.slice(0, -lastLevel(name).length) + own,
  ];
  return [
    ...instances.filter(isUsed).map((name) => inSameModule(name, fresh.repeater().instance)),
    ...edits.addedNets.filter(isUsed).map((name) => inSameModule(name, fresh.repeater().net)),
  ];
}

export function renameAdded(edits: Edits, renaming: Renaming): Edits {
  if (renaming.length === 0) return edits;
  const newNames = new Map(renaming);
  const renamed = (name: string): string => newNames.get(name) ?? name;
  const renamedPin = (pin: string): string => pin.replace(/^.+(?=\/)/s, renamed);
  return {
    ...edits,
    addedNets: edits.addedNets.map(renamed),
    ...(edits.wireRules && { wireRules: edits.wireRules.map(({ net, rule }) => ({ net: renamed(net), rule })) }),
    addedInstances: edits.addedInstances.map((added) => ({ ...added, name: renamed(added.name) })),
    connections: edits.connections.map(({ pin, net }) => ({ pin: renamedPin(pin), net: net && renamed(net) })),
    routes: edits.routes.map(({ net, nodes }) => ({
      net: renamed(net),
      nodes: nodes.map((node) => ({ ...node, pin: node.pin && renamedPin(node.pin) })),
    })),
  };
}
