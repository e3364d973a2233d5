import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { mutate } from '../../client/client.js';
import { useRights } from '../../client/viewer.js';
import { graphql } from '../../generated/gql.js';
import type { ThreadsFragment } from '../../generated/graphql.js';
import { ActionButton, Field, Form } from '../../ui/forms.js';
import { Time } from '../../ui/marks.js';
import { Card } from '../../ui/Page.js';
import { Paged } from '../../ui/Paged.js';
import { Empty } from '../../ui/states.js';
import { useSearchParam } from '../../ui/useSearchParam.js';

graphql(`
  fragment Threads on ThreadConnection {
    totalCount
    pageInfo {
      ...More
    }
    nodes {
      id
      net
      resolvedAt
      revision {
        id
        number
      }
      solution {
        id
        algorithm
      }
      comments(first: 500) {
        nodes {
          id
          body
          createdAt
          author {
            login
          }
        }
      }
    }
  }
`);
const THREADS = graphql(`
  query Comments($id: ID!, $after: String) {
    node(id: $id) {
      ... on Circuit {
        threads(first: 10, after: $after) {
          ...Threads
        }
      }
      ... on Revision {
        threads(first: 10, after: $after) {
          ...Threads
        }
      }
      ... on Solution {
        threads(first: 10, after: $after) {
          ...Threads
        }
      }
    }
  }
`);
const COMMENT = graphql(`
  mutation Comment($input: CommentCreateInput!) {
    commentCreate(input: $input) {
      userErrors {
        message
      }
    }
  }
`);
const RESOLVE = graphql(`
  mutation Resolve($input: ThreadResolveInput!) {
    threadResolve(input: $input) {
      userErrors {
        message
      }
    }
  }
`);

/** The threads of a revision or a solution, or all those of a circuit, on which none can be started. */
export function Comments({ id, teamId, isCircuit }: { id: string; teamId: string; isCircuit?: boolean }): ReactNode {
  const { canEdit } = useRights(teamId);
  const [net] = useSearchParam('net');
  return (
    <Card title="Comments">
      {canEdit && !isCircuit && (
        <Form
          submit="Comment"
          action={(field) =>
            mutate(COMMENT, { input: { subjectId: id, body: field('body'), net: field('net') || null } })
          }
        >
          <Field label="New comment">
            <textarea name="body" required rows={3} />
          </Field>
          <Field label="About one net">
            <input name="net" placeholder="Optional" defaultValue={net} />
          </Field>
        </Form>
      )}
      <Paged
        document={THREADS}
        variables={{ id }}
        pick={({ node }) => (node && 'threads' in node ? (node.threads as ThreadsFragment) : null)}
      >
        {(threads) =>
          threads.length === 0 ? (
            <Empty>There are no comments yet.</Empty>
          ) : (
            threads.map((thread) => <CommentThread key={thread.id} thread={thread} canEdit={canEdit} />)
          )
        }
      </Paged>
    </Card>
  );
}

function CommentThread({ thread, canEdit }: { thread: ThreadsFragment['nodes'][number]; canEdit: boolean }): ReactNode {
  const { id, net, resolvedAt, revision, solution, comments } = thread;
  const subject = solution ? `/solutions/${solution.id}` : `/revisions/${revision.id}`;
  return (
    <article className="thread">
      <div className="row">
        <Link href={subject}>
          {solution ? `${solution.algorithm} on revision` : 'Revision'} {revision.number}
        </Link>
        {net && (
          <Link className="badge" href={`${subject}/nets?net=${encodeURIComponent(net)}`}>
            Net {net}
          </Link>
        )}
        {resolvedAt && <span className="badge good">✓ Resolved</span>}
      </div>
      {comments.nodes.map((comment) => (
        <div key={comment.id}>
          <strong>{comment.author.login}</strong>{' '}
          <small>
            <Time at={comment.createdAt} />
          </small>
          <p>{comment.body}</p>
        </div>
      ))}
      {canEdit && (
        <Form
          isInline
          submit="Reply"
          action={(field) => mutate(COMMENT, { input: { subjectId: id, body: field('body') } })}
        >
          <input name="body" required aria-label="Your reply" placeholder="Your reply" />
          <ActionButton action={() => mutate(RESOLVE, { input: { threadId: id, resolved: !resolvedAt } })}>
            {resolvedAt ? 'Reopen' : 'Resolve'}
          </ActionButton>
        </Form>
      )}
    </article>
  );
}
