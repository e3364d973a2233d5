import { interchangeableCells } from '../design/cellClasses.js';
import { cloneDesign, hasRealWires, isExtracted, isRouted, type Design } from '../design/design.js';
import type { Warn } from '../design/diagnostics.js';
import { diffDesigns } from '../design/diffDesigns.js';
import { Editor } from '../design/editor.js';
import type { Edits } from '../design/edits.js';
import { FreshNames } from '../design/freshNames.js';
import { EARLY, LATE } from '../design/minMax.js';
import type { CellId, InstanceId, NetId, Netlist, PinId } from '../design/netlist.js';
import { loadAtSlew, repeaterLibrary, type RepeaterLibrary } from '../design/repeaterLibrary.js';
import type { Scene } from '../design/scene.js';
import { ledBy, scenesOf } from '../design/scenes.js';
import { needsNewWires } from '../design/whatChanged.js';
import type { Cause } from '../evaluation/unfixed.js';
import { SiteMap } from '../layout/siteMap.js';
import { Power } from '../timing/power/power.js';
import type { Timer } from '../timing/timer.js';
import type { Timing } from '../timing/timing.js';
import { Violations } from '../timing/violations.js';
import { seededRandom, type Random } from '../util/random.js';
import { Budget } from './budget.js';
import { ChangeLedger } from './changeLedger.js';
import type { CommonValues } from './commonParameters.js';
import { NetRules } from './netRules.js';
import { NO_DEADLINE } from './noDeadline.js';
import type { RunControl, SceneProgress } from './runControl.js';
import { BindingScenes } from './scenes/bindingScenes.js';
import { timersFollowing } from './scenes/timersFollowing.js';

/**
 * An optimizer's private copy of a design, with all that follows its edits. Its library, constraints and timer are those
 * of one scene. For each other scene, `scenes` has a view of the workspace that differs only in these.
 */
export class Workspace {
  /** The input, with this scene first. */
  readonly original: Design;
  readonly scene: Scene;
  readonly scenes: BindingScenes<Workspace>;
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
  /** The kinds of change that the method makes, and what kept it from changes that would have gained: by driver, for hold by sink, and in general. */
  readonly tried = {
    buffering: true,
    sizing: false,
    sizeRegisters: false,
    holdRepair: false,
    refusals: new Map<PinId, Cause>(),
    holdRefusals: new Map<PinId, Cause>(),
    refusal: null as Cause | null,
  };
  private readonly equals: CellId[][];
  private readonly powers = new Map<Scene, Power>();
  private fraction = 0;

  constructor(
    readonly input: Design,
    values: CommonValues & { maxChanges?: number | null },
    readonly control: RunControl,
    readonly warn: Warn,
    sceneName = scenesOf(input)[0].name,
  ) {
    const original = (this.original = ledBy(input, sceneName));
    const design = (this.design = cloneDesign(original));
    const netlist = (this.netlist = design.netlist);
    this.editor = new Editor(design);
    const timers = timersFollowing(this.editor, original, false);
    this.scene = scenesOf(design)[0];
    this.timer = timers[0];
    this.violations = new Violations(timers[0]);
    this.sites = new SiteMap(design);
    const modes = new Map(timers.map((timer) => [timer.design.constraints, timer]));
    this.rules = new NetRules(design, [...modes.values()], values.nets);
    this.ledger = new ChangeLedger(original.netlist, netlist);
    const limits = {
      buffers: values.maxBuffers ?? Infinity,
      area: values.areaBudget ?? Infinity,
      changes: values.maxChanges ?? Infinity,
    };
    this.budget = new Budget(netlist, limits, this.ledger);
    for (const observer of [this.sites, this.budget, this.ledger]) this.editor.observe(observer);
    this.names = new FreshNames([original.netlist, netlist]);
    this.random = seededRandom(values.seed);
    this.repeaters = this.usableRepeaters(netlist, this.violations);
    const { cells } = netlist.library;
    const isUsable = (cell: CellId): boolean =>
      cells[cell].dontUse === null && this.sites.suits(cells[cell]) && !this.repeaters.excluded.has(cell);
    this.equals = interchangeableCells(netlist.library).map((members) => members.filter(isUsable));
    const views = scenesOf(design).map((scene, at) => (at === 0 ? this : this.viewOf(scene, timers[at])));
    this.scenes = new BindingScenes<Workspace>(views);
  }

  /** In this scene, with the activities that the design had when it was first asked for. */
  get power(): Power {
    if (!this.powers.has(this.scene)) this.powers.set(this.scene, new Power(this.design, this.timer));
    return this.powers.get(this.scene)!;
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
    const worstSlack = estimate?.worstSlack ?? this.scenes.worstSlack();
    this.fraction = Math.max(this.fraction, Math.min(1, fraction));
    const isConstrained = worstSlack < NO_DEADLINE / 2;
    this.control.announce({
      phase,
      fraction: this.fraction,
      worstSlack: isConstrained ? worstSlack : null,
      totalNegativeSlack: isConstrained ? (estimate?.totalNegativeSlack ?? this.scenes.totalNegativeSlack()) : null,
      bufferCount: this.budget.buffers + (estimate?.moreBuffers ?? 0),
      ...(this.input.scenes && { scenes: this.scenes.timed.map(progressOf) }),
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
      const hasNone = !design.routes.has(net) && !isExtracted(design, net) && !design.netlist.netRemoved[net];
      if (hadWires && hasNone && !needsNewWires(original.netlist, design.netlist, net))
        editor.restoreWiring(net, original);
    }
    return diffDesigns(original, design);
  }

  private viewOf(scene: Scene, timer: Timer): Workspace {
    const { design } = timer;
    const violations = new Violations(timer);
    const repeaters = this.usableRepeaters(design.netlist, violations);
    timer.release();
    const own = { scene, design, netlist: design.netlist, timer, violations, repeaters };
    return Object.assign(Object.create(this) as Workspace, own);
  }

  /** Those that fit the rows, under the limits that the constraints put on every pin. */
  private usableRepeaters({ library }: Netlist, { limits }: Violations): RepeaterLibrary {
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

function progressOf({ scene, timer }: Workspace): SceneProgress {
  const [worstSlack, worstHoldSlack] = [LATE, EARLY]
    .map((minMax) => timer.worstSlack(minMax))
    .map((slack) => (slack < NO_DEADLINE / 2 ? slack : null));
  const totalNegativeSlack = worstSlack === null ? null : timer.totalNegativeSlack();
  return { name: scene.name, worstSlack, totalNegativeSlack, worstHoldSlack };
}
