import type { Activity } from '../../design/constraints.js';
import { TclError } from '../tcl/parseScript.js';
import type { SdcCall, SdcCommand, SdcContext } from './sdcCall.js';

export const SET_POWER_ACTIVITY: SdcCommand = {
  options: '-global -input -input_ports= -pins= -activity= -density= -duty= -clock=',
  arity: [0, 0],
  run(call, context) {
    const { constraints, objects } = context;
    if (!['-global', '-input', '-input_ports', '-pins'].some((option) => call.has(option)))
      throw new TclError(`${call.name} needs -global, -input, -input_ports or -pins`);
    const activity = activityOf(call, context);
    if (call.has('-global')) constraints.globalActivity = activity;
    if (call.has('-input')) constraints.inputActivity = activity;
    const isDataInput = (name: string): boolean =>
      context.netlist.canDrive(context.netlist.findPin(name)) &&
      !constraints.clocks.some(({ sources }) => sources.includes(name));
    const ports = call.names(call.get('-input_ports'), ['port']);
    call.ignoreOn(
      'outputs and clocks',
      ports.filter((name) => !isDataInput(name)),
    );
    const pins = call.objects(call.get('-pins'), ['pin']).flatMap((object) => objects.pinNamesOf(object));
    for (const pin of [...ports.filter(isDataInput), ...pins]) constraints.pinActivities.push({ pin, ...activity });
  },
};

function activityOf(call: SdcCall, { constraints, units }: SdcContext): Activity {
  if (call.has('-activity') === call.has('-density'))
    throw new TclError(`${call.name} needs either -activity or -density`);
  const duty = call.amount(call.get('-duty') ?? '0.5');
  if (duty > 1) throw new TclError(`${call.name} needs a -duty from 0 to 1`);
  if (call.has('-density')) {
    call.ignore(['-clock'], ' with -density');
    return { density: call.amount(call.get('-density')) / units.time, duty };
  }
  const clocks = call.has('-clock') ? call.clocks(call.get('-clock')) : constraints.clocks;
  // A generated clock has no period until all files are read.
  const periods = clocks.flatMap(({ period }) => (period > 0 ? period : []));
  if (periods.length === 0) throw new TclError(`${call.name} -activity needs a clock of create_clock before it`);
  return { density: call.amount(call.get('-activity')) / Math.min(...periods), duty };
}
