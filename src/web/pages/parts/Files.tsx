import type { ReactNode } from 'react';
import { bytes } from '../../ui/format.js';
import { Card } from '../../ui/Page.js';
import { Table } from '../../ui/Table.js';

export function Files({ files }: { files: { name: string; path: string; size: number }[] }): ReactNode {
  return (
    <Card title="Files">
      <Table
        rows={files}
        empty="It has no files."
        columns={[
          {
            label: 'File',
            cell: ({ name, path }) => (
              <a href={path} download={name}>
                {name}
              </a>
            ),
          },
          { label: 'Size', isNumber: true, cell: ({ size }) => bytes(size) },
        ]}
      />
    </Card>
  );
}

export function saveText(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
