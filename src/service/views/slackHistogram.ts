import { Database } from '../../store/database.js';
import { endpointSlacks, type View } from './sceneViews.js';

/** Counts of endpoints in equal bins between two slacks; the outer bins take all that lies beyond. */
export async function slackHistogram(
  database: Database,
  request: View & { bins: number; min?: number | null; max?: number | null },
): Promise<{ from: number; to: number; count: number }[]> {
  const endpoints = await endpointSlacks(database, request, 'setup');
  if (endpoints.length === 0) return [];
  const min = request.min ?? endpoints[0].slack;
  const width = ((request.max ?? endpoints.at(-1)!.slack) - min) / request.bins;
  const bins = Array.from({ length: width > 0 ? request.bins : 1 }, (_, bin) => ({
    from: min + bin * width,
    to: min + (bin + 1) * width,
    count: 0,
  }));
  for (const { slack } of endpoints)
    bins[Math.max(0, Math.min(bins.length - 1, Math.floor((slack - min) / width) || 0))].count++;
  return bins;
}
