import { Float, Int } from 'type-graphql';
import { field, objectType } from '../core/decorators.js';

@objectType('PowerShare', "The power of some of a design's cells.")
class PowerShareType {
  @field(() => String, 'The group or the threshold voltage.') name!: string;
  @field(() => Int, 'How many cells it has.') cellCount!: number;
  @field(() => Float, 'What they spend inside as they switch, in µW.') internal!: number;
  @field(() => Float, 'What charges the nets that they drive, in µW.') switching!: number;
  @field(() => Float, 'What they leak, in µW.') leakage!: number;
  @field(() => Float, 'The sum of the three, in µW.') total!: number;
}

@objectType('PowerBreakdown', "Where a design's power goes in one scene.")
export class PowerBreakdownType {
  @field(() => String, "The scene's name.") scene!: string;
  @field(() => [PowerShareType], 'Always `sequential`, `combinational`, `clock` and `macro`.')
  groups!: PowerShareType[];
  @field(() => [PowerShareType], 'From the one that leaks least. Empty where the library has only one.')
  thresholdVoltages!: PowerShareType[];
}
