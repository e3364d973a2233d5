import { useState, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import type { BriefFragment } from '../../generated/graphql.js';
import { changedSettings } from '../../ui/format.js';

export function compareAddress(ids: string[]): string {
  return `/compare?ids=${ids.join()}`;
}

export interface Picks {
  button: ReactNode;
  tick: (id: string) => ReactNode;
}

/** Solutions and revisions that are ticked for a comparison, in the order of the ticks. */
export function usePicks(): Picks {
  const [ids, setIds] = useState<string[]>([]);
  const [, navigate] = useLocation();
  const tick = (id: string): ReactNode => (
    <input
      type="checkbox"
      aria-label="Pick for a comparison"
      checked={ids.includes(id)}
      onChange={({ target }) => setIds(target.checked ? [...ids, id] : ids.filter((other) => other !== id))}
    />
  );
  return {
    button: (
      <button disabled={ids.length < 2} onClick={() => navigate(compareAddress(ids))}>
        {ids.length < 2 ? 'Pick two to compare' : `Compare ${ids.length}`}
      </button>
    ),
    tick,
  };
}

export function SolutionName({ solution, baselineId }: { solution: BriefFragment; baselineId?: string }): ReactNode {
  return (
    <>
      <Link href={`/solutions/${solution.id}`}>{solution.algorithm}</Link>
      {solution.id === baselineId && <span className="badge busy">Baseline</span>}
      {solution.approvedAt && <span className="badge good">✓ Approved</span>}
      {solution.labels.map((label) => (
        <span key={label} className="badge">
          {label}
        </span>
      ))}
      <small>{changedSettings(solution.parameters)}</small>
    </>
  );
}
