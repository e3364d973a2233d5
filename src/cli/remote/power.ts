import { Command } from 'commander';
import { DEFAULT_SCENE } from '../../design/scene.js';
import type { PowerBreakdown } from '../../evaluation/powerBreakdown.js';
import { found, remote, SUBJECT_HELP, subjectIdOf } from '../client/remote.js';
import { powerText } from '../support/powerText.js';

const QUERY = `query ($id: ID!, $scene: String) {
  revision(id: $id) { powerBreakdown(scene: $scene) { ...Breakdown } }
  solution(id: $id) { powerBreakdown(scene: $scene) { ...Breakdown } }
}
fragment Breakdown on PowerBreakdown { scene groups { ...Share } thresholdVoltages { ...Share } }
fragment Share on PowerShare { name cellCount internal switching leakage total }`;

type Found = Record<'revision' | 'solution', { powerBreakdown: PowerBreakdown | null } | null>;

export function powerCommand(): Command {
  const command = new Command('power')
    .description("break a solution's or a revision's power down by group and by threshold voltage")
    .argument('<SUBJECT>', SUBJECT_HELP)
    .option('--scene <NAME>', 'in this scene (default: the one with the most power)');
  return remote(command, async (api, reference: string, { scene }: { scene?: string }) => {
    const { revision, solution } = await api.query<Found>(QUERY, { id: await subjectIdOf(api, reference), scene });
    const { powerBreakdown } = found(revision ?? solution, `solution or revision ${reference}`);
    return { json: powerBreakdown, text: powerText(powerBreakdown, powerBreakdown?.scene !== DEFAULT_SCENE) };
  });
}
