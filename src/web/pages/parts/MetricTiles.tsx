import type { ReactNode } from 'react';
import type { ExtentFragment, FiguresFragment } from '../../generated/graphql.js';
import { METRICS } from '../../generated/metrics.js';
import { counted, figure, words } from '../../ui/format.js';
import { Change, TimingVerdict } from '../../ui/marks.js';
import { changedCells, MAIN_METRICS, METRIC_KEYS, metricLabel, verdictOf } from '../../ui/metrics.js';
import { Card } from '../../ui/Page.js';
import { Table } from '../../ui/Table.js';

interface TileProps {
  metrics: FiguresFragment;
  before?: FiguresFragment;
  changes?: ExtentFragment | null;
}

export function MetricTiles({ metrics, before, changes }: TileProps): ReactNode {
  return (
    <div className="tiles">
      <div className="tile">
        <small>Timing</small>
        <strong>
          <TimingVerdict metrics={metrics} />
        </strong>
      </div>
      {MAIN_METRICS.filter((key) => metrics[key] != null && (before || key !== 'bufferCount')).map((key) => {
        const [now, old, unit] = [metrics[key]!, before?.[key], METRICS[key].unit];
        return (
          <div className="tile" key={key}>
            <small>{words(key)}</small>
            <strong>{figure(now, unit)}</strong>
            {old != null && key !== 'bufferCount' && <Change delta={now - old} verdict={verdictOf(key, old, now)} />}
          </div>
        );
      })}
      {changes && (
        <div className="tile">
          <small>Cells changed</small>
          <strong>{figure(changedCells(changes))}</strong>
          <small>{counted(changes.netsToReroute, 'net')} to reroute</small>
        </div>
      )}
    </div>
  );
}

export function MetricTable({ metrics, before }: { metrics: FiguresFragment; before?: FiguresFragment }): ReactNode {
  return (
    <Card title="Metrics">
      <Table
        rows={METRIC_KEYS.filter((key) => metrics[key] != null && (before || !key.startsWith('buffer')))}
        empty=""
        columns={[
          { label: 'Metric', cell: metricLabel },
          !!before && { label: 'Before', value: (key) => before[key] },
          { label: before ? 'After' : 'Value', value: (key) => metrics[key] },
          !!before && {
            label: 'Change',
            isNumber: true,
            cell: (key) =>
              before[key] != null && (
                <Change delta={metrics[key]! - before[key]} verdict={verdictOf(key, before[key], metrics[key]!)} />
              ),
          },
        ]}
      />
    </Card>
  );
}
