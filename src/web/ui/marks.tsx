import type { ReactNode } from 'react';
import type { FiguresFragment, RunStatus, Verdict } from '../generated/graphql.js';
import { dateTime, figure, signed, words } from './format.js';

const VERDICTS: Record<Verdict, [string, string]> = {
  BETTER: ['good', '✓ better'],
  WORSE: ['bad', '✕ worse'],
  SAME: ['muted', '= same'],
};
const STATUSES: Record<RunStatus, [string, string]> = {
  QUEUED: ['muted', '○'],
  RUNNING: ['busy', '●'],
  SUCCEEDED: ['good', '✓'],
  FAILED: ['bad', '✕'],
  CANCELLED: ['muted', '–'],
};

export function Change({ delta, verdict, unit }: { delta: number; verdict: Verdict; unit?: string | null }): ReactNode {
  const [tone, text] = VERDICTS[verdict];
  return (
    <span className={`change ${tone}`}>
      {verdict !== 'SAME' && signed(delta, unit)} <span>{text}</span>
    </span>
  );
}

export function Status({ status }: { status: RunStatus }): ReactNode {
  const [tone, sign] = STATUSES[status];
  return (
    <span className={`badge ${tone}`}>
      <span aria-hidden>{sign}</span> {words(status)}
    </span>
  );
}

export function Passed({ passed }: { passed: boolean }): ReactNode {
  return <span className={passed ? 'good' : 'bad'}>{passed ? '✓ passed' : '✕ failed'}</span>;
}

export function TimingVerdict({ metrics: { timingMet, failedChecks } }: { metrics: FiguresFragment }): ReactNode {
  if (timingMet) return <span className="good">✓ Met</span>;
  if (failedChecks.length === 0) return <span className="muted">Not constrained</span>;
  return <span className="bad">✕ Fails {failedChecks.join(', ').toLowerCase()}</span>;
}

export function Slack({ value }: { value: number | null | undefined }): ReactNode {
  return <span className={value != null && value < 0 ? 'bad' : undefined}>{figure(value)}</span>;
}

export function Time({ at }: { at: string }): ReactNode {
  return <time dateTime={at}>{dateTime(at)}</time>;
}
