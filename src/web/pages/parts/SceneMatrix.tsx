import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { BySceneFragment, TimingCheck } from '../../generated/graphql.js';
import { figure } from '../../ui/format.js';
import { Change } from '../../ui/marks.js';
import { verdictOf, type MetricKey } from '../../ui/metrics.js';
import { Card } from '../../ui/Page.js';
import { Table, type Column } from '../../ui/Table.js';

type SceneFigures = BySceneFragment['scenes'][number];

/** A revision or a solution, with the address of its page, and what its changes are counted from. */
export interface MatrixSubject {
  label?: string;
  page: string;
  metrics: BySceneFragment;
  before?: BySceneFragment;
}

interface Row extends Pick<MatrixSubject, 'label' | 'page'> {
  scene: SceneFigures;
  before: SceneFigures | undefined;
}

interface CheckColumn {
  check: TimingCheck;
  label: string;
  key: MetricKey;
  total?: MetricKey;
}

const CHECKS: CheckColumn[] = [
  { check: 'SETUP', label: 'Setup slack (ps)', key: 'worstSlack', total: 'totalNegativeSlack' },
  { check: 'HOLD', label: 'Hold slack (ps)', key: 'worstHoldSlack', total: 'totalNegativeHoldSlack' },
  { check: 'SLEW', label: 'Slew violations', key: 'slewViolations' },
  { check: 'CAPACITANCE', label: 'Load violations', key: 'capacitanceViolations' },
  { check: 'FANOUT', label: 'Fanout violations', key: 'fanoutViolations' },
];

/** Scenes against checks. With a single scene, it would only repeat the metrics. */
export function SceneMatrix({ subjects }: { subjects: MatrixSubject[] }): ReactNode {
  const names = [...new Set(subjects.flatMap(({ metrics }) => metrics.scenes.map(({ name }) => name)))];
  if (names.length < 2) return null;
  const rows = names.flatMap((name) =>
    subjects.flatMap(({ metrics, before, ...subject }): Row[] => {
      const [scene, earlier] = [metrics, before].map((each) => each?.scenes.find((other) => other.name === name));
      return scene ? [{ ...subject, scene, before: earlier }] : [];
    }),
  );
  return (
    <Card title="Scenes">
      <Table
        rows={rows}
        empty=""
        columns={[
          { label: 'Scene', cell: ({ scene }) => <strong>{scene.name}</strong> },
          subjects.length > 1 && { label: 'Of', cell: ({ label }) => label },
          ...CHECKS.map((column): Column<Row> => ({
            label: column.label,
            isNumber: true,
            cell: (row) => <CheckCell {...row} column={column} />,
          })),
        ]}
      />
    </Card>
  );
}

function CheckCell({ page, scene, before, column: { check, key, total } }: Row & { column: CheckColumn }): ReactNode {
  const [value, old] = [scene[key], before?.[key]];
  if (value == null) return <span className="muted">Not checked</span>;
  const fails = scene.failedChecks.includes(check);
  const [tone, text] = [fails ? 'bad' : 'good', `${fails ? '✕' : '✓'} ${figure(value)}`];
  const paths = new URLSearchParams({ scene: scene.name, ...(check === 'HOLD' && { check: 'hold' }) });
  const verdict = old == null ? 'SAME' : verdictOf(key, old, value);
  return (
    <div className={fails ? 'outcome fails' : 'outcome'}>
      {total ? (
        <Link className={tone} href={`${page}/paths?${paths.toString()}`}>
          {text}
        </Link>
      ) : (
        <span className={tone}>{text}</span>
      )}
      {fails && total && <small>{figure(scene[total])} in total</small>}
      {verdict !== 'SAME' && <Change delta={value - old!} verdict={verdict} />}
    </div>
  );
}
