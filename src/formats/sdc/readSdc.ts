import { emptyConstraints, type Constraints } from '../../design/constraints.js';
import type { Design } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { groupBy } from '../../util/groupBy.js';
import { withCappedWarnings } from '../input/withCappedWarnings.js';
import type { SdcUnits } from '../sdcUnits.js';
import { Interpreter } from '../tcl/interpreter.js';
import { makeInterpreter } from '../tcl/makeInterpreter.js';
import { CLOCK_COMMANDS } from './clockCommands.js';
import { deriveClocks } from './deriveClocks.js';
import { EXCEPTION_COMMANDS } from './exceptionCommands.js';
import { PORT_COMMANDS } from './portCommands.js';
import { QUERY_COMMANDS } from './queryCommands.js';
import { RULE_COMMANDS } from './ruleCommands.js';
import { SdcCall, Unsupported, type SdcContext } from './sdcCall.js';
import { SdcObjects } from './sdcObjects.js';
import { runScripts, type SdcScripts } from './sdcScripts.js';
import { SET_POWER_ACTIVITY } from './setPowerActivity.js';
import { WIRE_COMMANDS } from './wireCommands.js';

const COMMANDS = {
  ...QUERY_COMMANDS,
  ...CLOCK_COMMANDS,
  ...PORT_COMMANDS,
  ...EXCEPTION_COMMANDS,
  ...RULE_COMMANDS,
  ...WIRE_COMMANDS,
  set_power_activity: SET_POWER_ACTIVITY,
};

/** Runs the files in order, in one interpreter. `dontUse` names the cells that they bar. */
export function readSdc(
  scripts: SdcScripts,
  design: Design,
  units: SdcUnits,
  warn: Warn,
  start: Constraints = emptyConstraints(),
): Pick<SdcContext, 'constraints' | 'wires' | 'dontUse'> {
  return withCappedWarnings(warn, (capped) => {
    const said = new Set<string>();
    const warnHere = (code: string, message: string): void => {
      // A command in a loop is named once, and the cap on warnings never hides one that is not supported.
      const key = code === 'SDC_UNSUPPORTED' ? message : `${tcl.place.file} ${tcl.place.line} ${message}`;
      if (said.size !== said.add(key).size)
        (code === 'SDC_UNSUPPORTED' && said.size < 200 ? warn : capped)({ code, message, place: tcl.place });
    };
    const tcl: Interpreter = makeInterpreter((name) =>
      warnHere(
        'SDC_UNSUPPORTED',
        `the command ${excerpt(name)} is not supported, and is skipped here and wherever else it stands`,
      ),
    );
    const constraints = structuredClone(start);
    const context: SdcContext = {
      constraints,
      wires: structuredClone(design.wires),
      dontUse: [],
      units,
      objects: new SdcObjects(design, constraints.clocks, (steps) => tcl.spend(steps)),
      netlist: design.netlist,
      ports: new Map(constraints.ports.map((port) => [port.port, port])),
      delays: {
        inputDelays: groupBy(constraints.inputDelays, ({ port }) => port),
        outputDelays: groupBy(constraints.outputDelays, ({ port }) => port),
      },
      namedClockGroups: new Map(),
      clockPlaces: new Map(),
      place: () => tcl.place,
      warn: warnHere,
    };
    for (const [name, command] of Object.entries(COMMANDS)) {
      tcl.commands.set(name, (args) => {
        try {
          return command.run(new SdcCall(name, command, args, context), context);
        } catch (error) {
          if (!(error instanceof Unsupported)) throw error;
          return warnHere('SDC_UNSUPPORTED', `${name} is skipped, because ${error.message} is not supported`);
        }
      });
    }
    runScripts(tcl, scripts, warnHere);

    const [orphan] = deriveClocks(constraints, design.netlist);
    if (orphan) {
      const cause = `no clock reaches the -source of the generated clock ${excerpt(orphan.name)}; name one with -master_clock`;
      throw new InputError('TCL_ERROR', cause, context.clockPlaces.get(orphan) ?? tcl.place);
    }
    constraints.ports = [...context.ports.values()];
    for (const list of ['inputDelays', 'outputDelays'] as const)
      constraints[list] = [...context.delays[list].values()].flat();
    return { constraints, wires: context.wires, dontUse: [...new Set(context.dontUse)] };
  });
}
