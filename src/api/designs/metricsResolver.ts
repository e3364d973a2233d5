import { Resolver, Root, type ClassType } from 'type-graphql';
import { failedChecks, meetsTiming, type CheckName } from '../../evaluation/failedChecks.js';
import type { Metrics } from '../../evaluation/metrics.js';
import { resolved } from '../core/decorators.js';
import { CheckEnum } from './designTypes.js';

/** The verdict on the figures of all scenes, or of one. */
export function metricsResolver(type: ClassType): ClassType {
  @Resolver(() => type)
  class MetricsResolver {
    @resolved(() => Boolean, 'Whether some path is constrained, and setup, hold and all limits pass.')
    timingMet(@Root() metrics: Metrics): boolean {
      return meetsTiming(metrics);
    }

    @resolved(() => [CheckEnum], 'The checks that fail.')
    failedChecks(@Root() metrics: Metrics): CheckName[] {
      return failedChecks(metrics);
    }
  }
  return MetricsResolver;
}
