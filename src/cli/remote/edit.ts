import { Command } from 'commander';
import { diskFile } from '../../formats/input/diskFile.js';
import { parseDecimalText } from '../../formats/input/parseDecimal.js';
import { excerpt } from '../../util/excerpt.js';
import { remote, REVISION_HELP, revisionIdOf } from '../client/remote.js';
import { withWriteOptions, writeRevision, type WriteFlags } from '../client/writeRevision.js';
import { collect, withStrictOption } from '../support/options.js';
import { UsageError } from '../support/output.js';

interface Flags extends WriteFlags {
  move?: string[];
  sdc?: string[];
  scene?: string[];
  changes?: string;
}

export function editCommand(): Command {
  const command = new Command('edit')
    .description('change a revision into a new one; later changes to its branch are merged in')
    .argument('<REVISION>', REVISION_HELP)
    .option('--move <CELL=X,Y>', "put a cell's lower left corner there, in µm; repeatable", collect)
    .option('--sdc <COMMAND>', 'add or change constraints, in ps, fF and Ω; repeatable', collect)
    .option('--scene <NAME>', 'a scene that --sdc is for; repeatable (default: all)', collect)
    .option('--changes <FILE>', "a JSON list of the API's ChangeInput, for any other change");
  return remote(withStrictOption(withWriteOptions(command)), async (api, revision: string, flags: Flags) => {
    const { JsonDocument } = await import('../../formats/json/jsonDocument.js');
    const { z } = await import('zod');
    if (flags.scene && !flags.sdc) throw new UsageError('--scene goes with --sdc');
    const changes = [
      ...(flags.changes ? new JsonDocument(diskFile(flags.changes)).parse(z.array(z.looseObject({}))) : []),
      ...(flags.move ?? []).map(moveOf),
      ...(flags.sdc ?? []).flatMap((setConstraints) =>
        (flags.scene ?? [null]).map((scene) => ({ setConstraints, scene })),
      ),
    ];
    if (changes.length === 0) throw new UsageError('Give a change with --move, --sdc or --changes');
    return writeRevision(api, 'revisionEdit', { expectedHeadId: await revisionIdOf(api, revision), changes }, flags);
  });
}

function moveOf(text: string): object {
  const [, name, ...position] = /^(.+)=([^,=]+),([^,=]+)$/.exec(text) ?? [];
  const [x = NaN, y = NaN] = position.map(parseDecimalText);
  if (Number.isNaN(x + y)) throw new UsageError(`--move takes CELL=X,Y, not ${excerpt(text)}`);
  return { moveCell: { name, x, y } };
}
