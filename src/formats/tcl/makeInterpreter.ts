import { controlCommands } from './controlCommands.js';
import { Interpreter } from './interpreter.js';
import { regexpCommand } from './regexpCommand.js';
import { valueCommands } from './valueCommands.js';

/** An interpreter with the part of Tcl that constraint files use. */
export function makeInterpreter(onUnknown: (name: string) => void): Interpreter {
  const tcl = new Interpreter(onUnknown);
  for (const [name, procedure] of [...controlCommands(tcl), ...valueCommands(tcl), regexpCommand(tcl)])
    tcl.commands.set(name, procedure);
  return tcl;
}
