import { useEffect, useState } from 'react';
import { subscribe } from '../../client/live.js';
import { graphql } from '../../generated/gql.js';
import type { RunProgressSubscription } from '../../generated/graphql.js';

const EVENTS = graphql(`
  subscription RunProgress($id: ID!) {
    runEvents(runId: $id) {
      sequence
      attempt
      status
      phase
      fraction
      createdAt
      worstSlack
      totalNegativeSlack
      bufferCount
      scenes {
        name
        worstSlack
        worstHoldSlack
      }
    }
  }
`);

export type ProgressEvent = RunProgressSubscription['runEvents'];

/** All of a run's events so far. The server replays them after a reload or a lost connection, so repeats are dropped. */
export function useRunEvents(id: string): ProgressEvent[] {
  const [events, setEvents] = useState<ProgressEvent[]>([]);
  useEffect(
    () =>
      subscribe(EVENTS, { id }, ({ runEvents: event }) =>
        setEvents((known) => (event.sequence > (known.at(-1)?.sequence ?? 0) ? [...known, event] : known)),
      ),
    [id],
  );
  return events;
}
