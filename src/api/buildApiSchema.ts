import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync, type MiddlewareFn, type PubSub } from 'type-graphql';
import { InputError } from '../design/diagnostics.js';
import { AccountResolver } from './accounts/accountResolver.js';
import { ActivityResolver } from './activity/activityResolver.js';
import { CircuitMutations } from './circuits/circuitMutations.js';
import { CircuitResolver } from './circuits/circuitResolver.js';
import { CheckResolver, SolutionCheckResolver } from './comparisons/checkResolver.js';
import { ChangedNetResolver, ComparisonResolver } from './comparisons/comparisonResolver.js';
import { MetricsType, SceneMetricsType } from './designs/designTypes.js';
import { metricsResolver } from './designs/metricsResolver.js';
import { timingResolver } from './designs/timingResolver.js';
import { LibraryResolver } from './libraries/libraryResolver.js';
import { ByIdResolver, LINK_RESOLVERS } from './links.js';
import { NetResolver } from './revisions/netTypes.js';
import { RevisionMutations } from './revisions/revisionMutations.js';
import { RevisionResolver } from './revisions/revisionResolver.js';
import { RevisionType } from './revisions/revisionTypes.js';
import { AlgorithmResolver } from './runs/algorithmResolver.js';
import { RunResolver } from './runs/runResolver.js';
import { SweepResolver } from './runs/sweepResolver.js';
import { SolutionResolver } from './solutions/solutionResolver.js';
import { SolutionType } from './solutions/solutionTypes.js';
import { MemberResolver } from './teams/memberResolver.js';
import { TeamResolver } from './teams/teamResolver.js';
import { ThreadResolver } from './threads/threadResolver.js';

/** Postgres can hold neither a NUL nor half a surrogate pair. */
const refuseUnstorableText: MiddlewareFn = ({ args }, next) => {
  const text = Object.keys(args).length > 0 ? JSON.stringify(args).replaceAll('\\\\', '') : '';
  if (/\\u(0000|d[89a-f])/.test(text))
    throw new InputError('BAD_VALUE', 'Text may hold no NUL, and must be valid Unicode');
  return next();
};

let schema: GraphQLSchema | undefined;

export function buildApiSchema(): GraphQLSchema {
  return (schema ??= buildSchemaSync({
    resolvers: [
      AccountResolver,
      TeamResolver,
      MemberResolver,
      ActivityResolver,
      LibraryResolver,
      CircuitResolver,
      CircuitMutations,
      RevisionResolver,
      RevisionMutations,
      NetResolver,
      AlgorithmResolver,
      RunResolver,
      SweepResolver,
      SolutionResolver,
      metricsResolver(MetricsType),
      metricsResolver(SceneMetricsType),
      CheckResolver,
      SolutionCheckResolver,
      ComparisonResolver,
      ChangedNetResolver,
      ThreadResolver,
      timingResolver(RevisionType),
      timingResolver(SolutionType),
      ByIdResolver,
      ...LINK_RESOLVERS,
    ],
    globalMiddlewares: [refuseUnstorableText],
    // Each subscription has its own `subscribe`, so this is never called; type-graphql only insists that it is there.
    pubSub: {} as PubSub,
  }));
}
