import type { Buffering } from '../../net/buffering.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { traceBack } from '../../tree/trace.js';
import { LinearCircuit } from '../linear/linearCircuit.js';
import { netOptions, nonRedundant, TooManyOptions, type NetOption } from './netOptions.js';

/** One way to buffer the nets behind the front. */
interface Assignment {
  cost: number;
  /** By member: the latest arrival so far at its driver. */
  times: number[];
  option: NetOption | null;
  before: Assignment | null;
}

/** The exact search gives up beyond this many on the front, or pairs with options. Chosen by trial. */
const MOST_ASSIGNMENTS = 1500;
const MOST_PAIRS = 150_000;

/**
 * The cheapest buffering of some nets, in their order, that meets all deadlines and costs less than `ceiling`. A front
 * moves through them from inputs to outputs. Null if there is none; throws `TooManyOptions` where that takes too long.
 */
export function propagateFront(
  circuit: LinearCircuit,
  members: number[],
  isOpen: (net: number) => boolean,
  ceiling: number,
  check: () => void,
): Buffering[] | null {
  // Q_worst is the required time without new repeaters; the sinks hold Q_best, that with the fastest.
  const { nets, required: worst } = circuit;
  const indexOf = new Map(members.map((net, at) => [net, at]));
  const options = members.map((net) =>
    isOpen(net) ? netOptions(nets[net], check) : [{ cost: 0, delays: [...circuit.delays[net]], trace: null }],
  );
  // A sink that leads out of the members must not need anything of the nets there.
  const limits = members.map((net) => nets[net].problem.sinks.map(({ required }) => required));
  nets.forEach(({ inputs }, net) => {
    if (indexOf.has(net)) return;
    for (const { net: from, sink, lead } of inputs)
      if (indexOf.has(from))
        limits[indexOf.get(from)!][sink] = Math.min(limits[indexOf.get(from)!][sink], worst[net] + lead);
  });
  const fits = (at: number, time: number, { delays }: NetOption): boolean =>
    delays.every((delay, sink) => time + delay <= limits[at][sink] + 1e-9);
  // A member's least cost at a given arrival: the minQW pairs of its own net.
  const leastCost = (at: number, time: number): number =>
    options[at].find((option) => fits(at, time, option))?.cost ?? Infinity;

  // Any arrival up to Q_worst is as good as that.
  const times = members.map((net) =>
    Math.max(
      Math.min(worst[net], NO_DEADLINE),
      nets[net].start,
      ...nets[net].inputs.filter((input) => !indexOf.has(input.net)).map((input) => circuit.inputArrival(input)),
    ),
  );
  let front: Assignment[] = [{ cost: 0, times, option: null, before: null }];
  for (const [at, net] of members.entries()) {
    const fed = members.flatMap((other, index) =>
      nets[other].inputs.flatMap((input) => (input.net === net ? { index, ...input } : [])),
    );
    if (front.length * options[at].length > MOST_PAIRS) throw new TooManyOptions();
    const moved = front.flatMap((before) => {
      check();
      const time = before.times[at];
      const choices =
        time <= worst[net] + 1e-9 ? options[at].slice(0, 1) : options[at].filter((option) => fits(at, time, option));
      return choices.flatMap((option) => {
        const next = { cost: before.cost + option.cost, times: [...before.times], option, before };
        for (const { index, sink, lead } of fed)
          next.times[index] = Math.max(next.times[index], time + option.delays[sink] - lead);
        const bound = next.times.reduce(
          (sum, each, index) => sum + (index > at && each > worst[members[index]] + 1e-9 ? leastCost(index, each) : 0),
          next.cost,
        );
        return bound < ceiling ? next : [];
      });
    });
    front = nonRedundant(moved, (each) => each.times.slice(at + 1), MOST_ASSIGNMENTS);
  }
  if (front.length === 0) return null;
  const bufferings: Buffering[] = [];
  for (let step = front[0], at = members.length - 1; at >= 0; step = step.before!, at--)
    bufferings[at] = isOpen(members[at])
      ? traceBack(nets[members[at]].tree, step.option!.trace)
      : circuit.bufferings[members[at]];
  return bufferings;
}
