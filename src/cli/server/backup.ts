import { Command } from 'commander';
import { diskFile } from '../../formats/input/diskFile.js';
import { answering } from '../support/output.js';
import { dataDirOption } from './serve.js';
import { withDatabase } from './withDatabase.js';

export function backupCommands(): Command[] {
  return [
    answering(
      new Command('backup')
        .description('write all data to one file, while the server runs or not')
        .argument('<FILE>', 'where to write')
        .addOption(dataDirOption()),
      async (file: string, { dataDir }: { dataDir: string }) => {
        const { writeBackup } = await import('../../store/backup/writeBackup.js');
        await withDatabase(dataDir, true, (url) => writeBackup(url, file));
        return { json: { file }, text: `Wrote ${file}` };
      },
    ),
    answering(
      new Command('restore')
        .description('load a backup into an empty database, with its servers stopped')
        .argument('<FILE>', 'the backup')
        .addOption(dataDirOption()),
      async (file: string, { dataDir }: { dataDir: string }) => {
        const { restoreBackup } = await import('../../store/backup/restoreBackup.js');
        diskFile(file);
        await withDatabase(dataDir, false, (url) => restoreBackup(url, file));
        return { json: { file }, text: `Restored ${file}` };
      },
    ),
  ];
}
