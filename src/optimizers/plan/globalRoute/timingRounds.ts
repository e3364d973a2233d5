import { ESTIMATE_ALPHA } from '../../../layout/estimateTree.js';
import { leastBy } from '../../../util/leastBy.js';
import { applyBuffering, buildIfBetter } from '../../net/applyBuffering.js';
import type { Buffering } from '../../net/buffering.js';
import { netProblem } from '../../net/netProblem.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { Workspace } from '../../workspace.js';
import { criticalCut } from './criticalCut.js';
import { RoutedChip, type RoutedNet } from './routedChip.js';
import { withSingleBuffer, type DelayForm } from './singleBuffer.js';
import type { TileTree } from './tileRouter.js';

export interface TimingSettings {
  rounds: number;
  mostBuffers: number;
  form: DelayForm;
}

/** What a critical net could become. */
interface Offer {
  tree: TileTree;
  weight: number;
}

// All chosen by trial.
/** ps. */
const LEAST_GAIN = 0.2;
/** The critical network first holds paths within this share of the worst violation, and widens when its cut gains nothing. */
const FIRST_WINDOW = 0.08;
/** Weights on path length for the further trees that a critical net is offered. */
const DIRECT_ALPHAS = [0.6, 1];
const MOST_DISPLACED = 6;

/** Cuts the critical network again and again, and gives each net on the cut its fastest tree and one buffer. */
export class TimingRounds {
  private readonly widened = new Set<RoutedNet>();
  private readonly spent = new Set<RoutedNet>();

  constructor(
    private readonly work: Workspace,
    private readonly chip: RoutedChip,
    private readonly settings: TimingSettings,
  ) {}

  run(): void {
    const { work, chip } = this;
    const { rounds } = this.settings;
    for (let round = 0, window = FIRST_WINDOW; round < rounds && work.timer.worstSlack() < 0; round++) {
      const offers = new Map<RoutedNet, Offer | null>();
      const weightOf = (net: RoutedNet): number | null => offers.set(net, this.offerFor(net)).get(net)?.weight ?? null;
      const cut = criticalCut(work, chip.nets, work.timer.worstSlack() * Math.max(0, 1 - window), weightOf);
      work.scenes.locally(() => cut.forEach((net) => this.improve(net, offers.get(net)!.tree)));
      if (cut.length === 0 && window >= 1) break;
      if (cut.length === 0) window *= 2;
      work.report('cutting the critical network', 0.45 + (0.55 * (round + 1)) / rounds);
    }
  }

  private offerFor(net: RoutedNet): Offer | null {
    const { work, chip } = this;
    work.control.check();
    if (!net.isFree || this.spent.has(net)) return null;
    const sinkPins = net.problem.sinks.map(({ pin }) => pin);
    const problem = (net.problem = netProblem(work, net.problem.driverPin, sinkPins));
    if (!this.widened.has(net) && problem.sinks.length > 1)
      for (const alpha of DIRECT_ALPHAS) chip.propose(net, alpha, false);
    this.widened.add(net);
    const slackOf = ({ wiring }: TileTree): number => timeBuffering(problem, wiring).slack;
    const tree = net.isSettled ? net.tree : leastBy(net.history, (each) => -slackOf(each));
    const gain = slackOf(tree) - slackOf(net.tree);
    if (gain > LEAST_GAIN) return { tree, weight: Math.max(0, chip.costOfSwitch(net, tree)) ** 2 / gain };
    const buffered = this.buffered(net);
    return buffered && timeBuffering(problem, buffered).slack > slackOf(net.tree) + LEAST_GAIN
      ? { tree: net.tree, weight: 1 }
      : null;
  }

  private buffered({ problem, tree }: RoutedNet): Buffering | null {
    const { budget } = this.work;
    if (budget.buffers >= this.settings.mostBuffers || !budget.allows(0, 1)) return null;
    return withSingleBuffer(problem, tree.wiring, this.settings.form);
  }

  private improve(net: RoutedNet, tree: TileTree): void {
    const { work } = this;
    work.control.check();
    if (tree !== net.tree) this.reroute(net, tree);
    net.isSettled = true;
    const buffered = this.buffered(net);
    if (buffered) buildIfBetter(work, net.problem, buffered);
    if (buffered || tree === net.tree) this.spent.add(net);
  }

  /** Takes the tree if the timer gains and nets with slack to spare make room, so that overflow never grows. */
  private reroute(net: RoutedNet, tree: TileTree): void {
    const { work, chip } = this;
    const { overflow } = chip.router;
    const slackOf = ({ problem }: RoutedNet): number => work.timer.pinSlack(problem.driverPin);
    const before = new Map([[net, net.tree]]);
    chip.switchTo(net, tree);
    const rivals =
      chip.router.overflow > overflow ? chip.rivalsOf(net).filter((rival) => rival.isFree && !rival.isSettled) : [];
    for (const rival of rivals.sort((a, b) => slackOf(b) - slackOf(a)).slice(0, MOST_DISPLACED)) {
      const detour = chip.router.overflow > overflow ? chip.propose(rival, ESTIMATE_ALPHA, true) : null;
      if (!detour || chip.costOfSwitch(rival, detour) >= 0) continue;
      before.set(rival, rival.tree);
      chip.switchTo(rival, detour);
    }
    const displaced = [...before.keys()].slice(1);
    const floor = Math.min(0, slackOf(net));
    const isKept =
      chip.router.overflow <= overflow &&
      work.editor.trial(() => {
        for (const rival of displaced) applyBuffering(work, rival.problem, rival.tree.wiring);
        return displaced.every((rival) => slackOf(rival) >= floor) && buildIfBetter(work, net.problem, tree.wiring);
      });
    if (!isKept) for (const [each, old] of before) chip.switchTo(each, old);
  }
}
