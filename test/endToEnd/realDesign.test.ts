import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { staInputFor } from '../../bench/support/compareTimers.js';
import { openStaSlacks } from '../../bench/support/openSta.js';
import { dataFile, openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import { dataPath, describeWith } from '../support/available.js';
import { useFolder, useTeam } from '../support/server.js';

describeWith(['data', 'sta'], 'real designs through the server', () => {
  const server = useTeam();
  const folder = useFolder();

  it.each(openRoadCases(['gcd_nangate45', 'gcd_sky130hd']))(
    '$name gains slack, and OpenSTA agrees with the export',
    async (entry) => {
      const paths = [...entry.files, entry.def, entry.sdc];
      const flags = ['--wire-rc', entry.wireRc, ...entry.dontUse.flatMap((glob) => ['--dont-use', glob])];
      const { revision } = await server.json('push', entry.name, ...paths.map((path) => dataPath(path)), ...flags);
      const first = await server.json('run', revision, '--algorithm', 'max-slack');
      const { solution, before, after } = await server.json('run', revision, '--set', 'effort=low');
      expect(after.worstSlack).toBeGreaterThan(before.worstSlack + 20);
      expect((await server.json('compare', first.solution, solution)).metrics.worstSlack.b).toBe(after.worstSlack);

      await server.json('export', solution, '--out', folder);
      const [verilog, spef] = ['design.v', 'design.spef'].map((name) => readFileSync(join(folder, name), 'utf8'));
      const { setup } = openStaSlacks({ ...staInputFor(readCase(entry), paths.map(dataFile)), verilog, spef });
      expect(Math.abs(Math.min(...setup.values()) - after.worstSlack)).toBeLessThan(0.03 * entry.period);
    },
  );
});
