import { Resolver, Root } from 'type-graphql';
import { failedChecks, meetsTiming, type CheckName } from '../../evaluation/failedChecks.js';
import type { Metrics } from '../../evaluation/metrics.js';
import { resolved } from '../core/decorators.js';
import { CheckEnum, MetricsType } from './designTypes.js';

@Resolver(() => MetricsType)
export class MetricsResolver {
  @resolved(() => Boolean, 'Whether some path is constrained, and setup, hold and all limits pass.')
  timingMet(@Root() metrics: Metrics): boolean {
    return meetsTiming(metrics);
  }

  @resolved(() => [CheckEnum], 'The checks that fail.')
  failedChecks(@Root() metrics: Metrics): CheckName[] {
    return failedChecks(metrics);
  }
}
