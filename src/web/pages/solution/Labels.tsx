import type { ReactNode } from 'react';
import { mutate } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import { ActionButton, Form } from '../../ui/forms.js';
import { Card } from '../../ui/Page.js';

const LABEL = graphql(`
  mutation Label($input: SolutionLabelInput!) {
    solutionLabel(input: $input) {
      userErrors {
        message
      }
    }
  }
`);

export function Labels({ id: solutionId, labels }: { id: string; labels: string[] }): ReactNode {
  return (
    <Card title="Labels">
      <Form isInline submit="Add" action={(field) => mutate(LABEL, { input: { solutionId, add: [field('label')] } })}>
        <input name="label" required aria-label="New label" placeholder="New label" />
      </Form>
      <div className="row">
        {labels.map((label) => (
          <ActionButton key={label} action={() => mutate(LABEL, { input: { solutionId, remove: [label] } })}>
            Remove {label}
          </ActionButton>
        ))}
      </div>
    </Card>
  );
}
