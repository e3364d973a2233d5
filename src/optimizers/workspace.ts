import { interchangeableCells } from '../design/cellClasses.js';
import { cloneDesign, hasRealWires, isRouted, type Design } from '../design/design.js';
import type { Warn } from '../design/diagnostics.js';
import { diffDesigns } from '../design/diffDesigns.js';
import { Editor } from '../design/editor.js';
import type { Edits } from '../design/edits.js';
import { FreshNames } from '../design/freshNames.js';
import type { CellId, InstanceId, NetId, Netlist, PinId } from '../design/netlist.js';
import { loadAtSlew, repeaterLibrary, type RepeaterLibrary } from '../design/repeaterLibrary.js';
import { needsNewWires } from '../design/whatChanged.js';
import type { Cause } from '../evaluation/unfixed.js';
import { SiteMap } from '../layout/siteMap.js';
import { Timer } from '../timing/timer.js';
import type { Timing } from '../timing/timing.js';
import { Violations } from '../timing/violations.js';
import { seededRandom, type Random } from '../util/random.js';
import { Budget } from './budget.js';
import { ChangeLedger } from './changeLedger.js';
import type { CommonValues } from './commonParameters.js';
import { NetRules } from './netRules.js';
import { NO_DEADLINE } from './noDeadline.js';
import type { RunControl } from './runControl.js';

/** An optimizer's private copy of a design, with all that follows its edits. */
export class Workspace {
  readonly design: Design;
  readonly netlist: Netlist;
  readonly editor: Editor;
  readonly timer: Timing;
  readonly violations: Violations;
  readonly sites: SiteMap;
  readonly rules: NetRules;
  readonly budget: Budget;
  readonly ledger: ChangeLedger;
  readonly names: FreshNames;
  readonly repeaters: RepeaterLibrary;
  readonly random: Random;
  /** After `carryOver`: the only nets that are worth another look. */
  focus: Set<NetId> | null = null;
  /** After `carryOver`: the nets that the design's change itself touched, with the repeaters' nets on them. */
  touched = new Set<NetId>();
  /** After `carryOver`: the slack that each endpoint had in the earlier solution. */
  earlierSlacks = new Map<PinId, number>();
  /** After `oblige`: the design with the changes that must stay, and why they must. */
  obliged: { design: Design; reason: string } | null = null;
  /** Whether the method sizes gates, and what kept it from changes that would have gained: by driver, and in general. */
  readonly tried = { sizing: false, refusals: new Map<PinId, Cause>(), refusal: null as Cause | null };
  private readonly equals: CellId[][];
  private fraction = 0;

  constructor(
    readonly original: Design,
    values: CommonValues & { maxChanges?: number | null },
    readonly control: RunControl,
    readonly warn: Warn,
  ) {
    const design = (this.design = cloneDesign(original));
    const netlist = (this.netlist = design.netlist);
    this.editor = new Editor(design);
    const timer = (this.timer = new Timer(design, { crpr: false, origin: original }));
    this.violations = new Violations(timer);
    this.sites = new SiteMap(design);
    this.rules = new NetRules(timer, values.nets);
    this.ledger = new ChangeLedger(original.netlist, netlist);
    const limits = {
      buffers: values.maxBuffers ?? Infinity,
      area: values.areaBudget ?? Infinity,
      changes: values.maxChanges ?? Infinity,
    };
    this.budget = new Budget(netlist, limits, this.ledger);
    for (const observer of [timer, this.sites, this.budget, this.ledger]) this.editor.observe(observer);
    this.names = new FreshNames([original.netlist, netlist]);
    this.random = seededRandom(values.seed);
    this.repeaters = this.usableRepeaters();
    const { cells } = netlist.library;
    const isUsable = (cell: CellId): boolean =>
      cells[cell].dontUse === null && this.sites.suits(cells[cell]) && !this.repeaters.excluded.has(cell);
    this.equals = interchangeableCells(netlist.library).map((members) => members.filter(isUsable));
  }

  /** Whether this run is to work on a net of the original design. */
  isChosen(net: NetId): boolean {
    return this.rules.reasonToSkip(net) === null && (this.focus?.has(net) ?? true);
  }

  isAdded(instance: InstanceId): boolean {
    return instance >= this.original.netlist.instanceCount;
  }

  /** The cells that may stand in for this one; itself too, unless it is barred. */
  sizesOf(cell: CellId): CellId[] {
    return this.equals[cell];
  }

  /** Tells the user how far the run is. Do not call it within `timer.locally`, where the slacks are stale. */
  report(
    phase: string,
    fraction: number,
    estimate?: { worstSlack: number; totalNegativeSlack: number; moreBuffers: number },
  ): void {
    const worstSlack = estimate?.worstSlack ?? this.timer.worstSlack();
    this.fraction = Math.max(this.fraction, Math.min(1, fraction));
    const isConstrained = worstSlack < NO_DEADLINE / 2;
    this.control.announce({
      phase,
      fraction: this.fraction,
      worstSlack: isConstrained ? worstSlack : null,
      totalNegativeSlack: isConstrained ? (estimate?.totalNegativeSlack ?? this.timer.totalNegativeSlack()) : null,
      bufferCount: this.budget.buffers + (estimate?.moreBuffers ?? 0),
    });
  }

  /** Says that the input will not do as it is, so that the changes until now stay even if they cost slack. */
  oblige(reason: string): void {
    this.obliged = { design: cloneDesign(this.design), reason };
  }

  /** All that has changed so far. */
  edits(): Edits {
    const { original, design, editor } = this;
    // A net whose changes were all taken back keeps its wires.
    for (let net = 0; net < original.netlist.netCount; net++) {
      const hadWires = hasRealWires(original, net) || isRouted(original, net);
      const hasNone = !design.routes.has(net) && !design.parasitics.has(net) && !design.netlist.netRemoved[net];
      if (hadWires && hasNone && !needsNewWires(original.netlist, design.netlist, net))
        editor.restoreWiring(net, original);
    }
    return diffDesigns(original, design);
  }

  /** Those that fit the rows, under the limits that the constraints put on every pin. */
  private usableRepeaters(): RepeaterLibrary {
    const { library } = this.netlist;
    const { limits } = this.violations;
    const all = repeaterLibrary(library);
    const models = all.models
      .filter(({ cell }) => this.sites.suits(library.cells[cell]))
      .map((model) => {
        const allowed = Math.min(limits.constrained('capacitance'), loadAtSlew(model, limits.constrained('slew')));
        return { ...model, maxLoad: Math.min(model.maxLoad, allowed) };
      });
    return { ...all, models };
  }
}
