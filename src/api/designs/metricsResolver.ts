import { Resolver, Root } from 'type-graphql';
import { CHECKS, failedChecks, meetsTiming, type CheckName } from '../../evaluation/failedChecks.js';
import type { Metrics } from '../../evaluation/metrics.js';
import { enumType, resolved } from '../core/decorators.js';
import { MetricsType } from './designTypes.js';

const CheckEnum = enumType(
  'TimingCheck',
  'What a design must pass to meet timing.',
  Object.fromEntries(Object.entries(CHECKS).map(([name, failure]) => [name, `${failure}.`])),
);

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
