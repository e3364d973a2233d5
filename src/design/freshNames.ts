import { NONE, type Netlist } from './netlist.js';

const OURS_IN_A_MODULE = /\/sl_(buf|net)\d+$/;

/** A name without the modules that it lies in. */
export function lastLevel(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/**
 * Names for new cells and nets, which nothing in a netlist has, or had in the one that it was copied from. They are
 * free in every module, since `namedForModules` moves them into one later.
 */
export class FreshNames {
  private next = 1;

  private readonly reserved = new Set<string>();

  constructor(private readonly netlists: Netlist[]) {
    for (const { instanceNames, netNames } of netlists)
      for (const names of [instanceNames, netNames]) this.reserve(names.filter((name) => OURS_IN_A_MODULE.test(name)));
  }

  /** Keeps names from being given out even after their owners are removed: edits tell things apart by name. */
  reserve(names: string[]): void {
    for (const name of names) this.reserved.add(lastLevel(name));
  }

  /** The names that `trial` takes come again, so it must undo all that it adds. */
  lend<T>(trial: () => T): T {
    const { next } = this;
    try {
      return trial();
    } finally {
      this.next = next;
    }
  }

  /** A repeater, and the net that comes with it. */
  repeater(): { instance: string; net: string } {
    for (;;) {
      const names = { instance: `sl_buf${this.next}`, net: `sl_net${this.next}` };
      this.next++;
      if (this.isFree(names.instance) && this.isFree(names.net)) return names;
    }
  }

  /** By its place in µm, so that the fill of two solutions does not share a name. */
  fill(x: number, y: number): string {
    let name = `sl_fill_${[x, y].map((microns) => Math.abs(Math.round(1000 * microns))).join('_')}`;
    while (!this.isFree(name)) name += '_';
    return name;
  }

  /** In Verilog, cells, nets and ports share one set of names. */
  isFree(name: string): boolean {
    const isAbsent = (netlist: Netlist, each: string): boolean =>
      netlist.findInstance(each) === NONE && netlist.findNet(each) === NONE && netlist.findPort(each) === NONE;
    const own = lastLevel(name);
    return (
      !this.reserved.has(own) && this.netlists.every((netlist) => isAbsent(netlist, name) && isAbsent(netlist, own))
    );
  }
}
