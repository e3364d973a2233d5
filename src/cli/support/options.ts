import { Command, InvalidArgumentError, Option } from 'commander';
import { LOAD_MODELS, WIRE_MODELS } from '../../design/design.js';
import { castsDoubt } from '../../design/warningKinds.js';
import { parseDecimalText } from '../../formats/input/parseDecimal.js';
import type { EnvValue, ReadOptions } from '../../formats/readOptions.js';
import { excerpt } from '../../util/excerpt.js';
import { note, printedWarnings, UsageError } from './output.js';

export function numberIn(least: number, most: number, isWhole = true): (text: string) => number {
  return (text) => {
    const value = parseDecimalText(text);
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`It must be a ${isWhole ? 'whole ' : ''}number from ${least} to ${most}.`);
  };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function numbers<Name extends string>(...names: Name[]): (text: string) => Record<Name, number> {
  return (text) => {
    const values = text.split(',').map((part) => parseDecimalText(part.trim()));
    if (values.length !== names.length || !values.every((value) => value >= 0))
      throw new InvalidArgumentError(`It must be ${names.length} numbers, none negative, with commas between.`);
    return Object.fromEntries(names.map((name, at) => [name, values[at]])) as Record<Name, number>;
  };
}

function addEnvValue(text: string, earlier: EnvValue[] = []): EnvValue[] {
  const [, name, given] = /^([^\s=()]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('It must be NAME=VALUE or NAME.');
  const value = given ?? process.env[name];
  if (typeof value !== 'string') throw new InvalidArgumentError(`The shell exports no ${name}.`);
  return [...earlier.filter((each) => each.name !== name), { name, value }];
}

/** The options of every command that reads a design. */
export function withReadOptions(command: Command): Command {
  return command
    .option(
      '--wire-rc <OHM_PER_UM,FF_PER_UM>',
      'of wires without parasitics; 0,0 is ideal (default: a middle layer of the LEF)',
      numbers('resistance', 'capacitance'),
    )
    .option('--dont-use <GLOB>', 'cells that optimizers may not use; repeatable', collect)
    .option('--min-liberty <FILE>', 'a Liberty file for hold analysis; repeatable', collect)
    .option('--env <NAME[=VALUE]>', "a value for the SDC's ::env, by default the shell's; repeatable", addEnvValue)
    .option('--scenes <FILE>', 'a JSON file of corners and modes, each with its Liberty, SDC and SPEF files')
    .option('--corner <NAME>', "the only corner of a flow's folder to time (default: all of them)")
    .option('--top <MODULE>', 'the top module of a Verilog netlist')
    .option('--activity-scope <PATH>', "the design's instance in a VCD or SAIF file (default: the best fit)")
    .option(
      '--sdc-units <PS,FF,OHM>',
      'what 1 means in SDC (default: as in the largest library)',
      numbers('time', 'capacitance', 'resistance'),
    )
    .addOption(
      new Option('--wire-model <MODEL>', 'how wires delay an edge (default: single-pole)').choices(WIRE_MODELS),
    )
    .addOption(new Option('--load-model <MODEL>', 'what load a gate sees (default: effective)').choices(LOAD_MODELS))
    .option('--placement-seed <N>', 'seeds the placement of a .bench netlist or a floorplan', numberIn(0, 2 ** 31 - 1))
    .option(
      '--scale <FACTOR>',
      'multiplies the lengths of a .bench netlist or a floorplan',
      numberIn(1e-6, 1e6, false),
    );
}

export interface ReadFlags extends Omit<ReadOptions, 'seed' | 'sourced' | 'scenes'> {
  /** The path of a scenes file. */
  scenes?: string;
  placementSeed?: number;
  corner?: string;
  /** The id of a team's library, which takes the place of a flow's. */
  library?: string;
}

/** Gives a command `--strict`, which judges all that it printed with `printWarning`, once its work is done. */
export function withStrictOption(command: Command): Command {
  return command
    .option('--strict', 'exit 1 after a warning that the figures may be wrong or incomplete')
    .hook('postAction', () => {
      const doubts = printedWarnings().filter(castsDoubt);
      if (!command.opts().strict || doubts.length === 0) return;
      const codes = [...new Set(doubts.map(({ code }) => code))].join(', ');
      note(`Error: the figures may be wrong or incomplete, as these warnings say: ${codes} [STRICT]`);
      process.exitCode = 1;
    });
}

export function withAlgorithmOptions(command: Command): Command {
  return command
    .option('--algorithm <NAME>', 'the optimizer; see "slackline algorithms"', 'auto')
    .option('--set <name=value>', 'a parameter; repeatable', collect);
}

export function settingsOfFlags(assignments: string[] = []): Record<string, string> {
  return Object.fromEntries(
    assignments.map((assignment) => {
      const at = assignment.indexOf('=');
      if (at < 1) throw new UsageError(`--set takes name=value, not ${excerpt(assignment)}`);
      return [assignment.slice(0, at), assignment.slice(at + 1)];
    }),
  );
}
