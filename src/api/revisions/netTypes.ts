import { Float, Int, Resolver } from 'type-graphql';
import { fromJson } from '../../store/jsonColumn.js';
import type { StoredPin } from '../../store/nets/describeNet.js';
import type { NetRow } from '../../store/rows.js';
import { enumType, field, inputType, objectType, optional } from '../core/decorators.js';
import { connectionType, PageArgs, paged, pageOfArray, type Page } from '../core/paging.js';

const NetUseEnum = enumType('NetUse', 'What a net carries.', {
  SIGNAL: 'A signal or a clock.',
  SUPPLY: 'Power or ground.',
  ZERO: 'A constant 0.',
  ONE: 'A constant 1.',
});

export const NetOrderEnum = enumType('NetOrder', 'What to order nets by.', {
  name: 'Their names.',
  pinCount: 'Their numbers of pins.',
  span: 'Their spans.',
});

@objectType('Net', 'A net of a revision.')
export class NetType {
  @field(() => String, "Its name, without any format's escapes.") name!: string;
  @field(() => String, 'The same in each revision where its pins, their cells and places, and its wiring are.')
  hash!: string;
  @field(() => NetUseEnum, 'What it carries.') use!: string;
  @field(() => Int, 'Its pins and ports.') pinCount!: number;
  @field(() => Float, 'Half the perimeter of the box around its pins, in µm.') span!: number;
}
export const NetConnection = connectionType('Net', NetType);

@objectType('Pin', 'A pin or port on a net.')
class PinType {
  @field(() => String, '`instance/pin`, or the name of a port.') name!: string;
  @optional(() => String, 'Its library cell.') cell!: string | null;
  @field(() => Boolean, 'Whether it can drive the net.') drives!: boolean;
  @optional(() => Float, 'In µm.') x!: number | null;
  @optional(() => Float, 'In µm.') y!: number | null;
}
const PinConnection = connectionType('Pin', PinType);

@inputType('NetFilter', 'Which nets to list.')
export class NetFilterInput {
  @optional(() => String, 'Exactly this name.') name?: string | null;
  @optional(() => String, 'A glob of names, with `*` and `?`.') nameMatches?: string | null;
  @optional(() => NetUseEnum, 'What they carry.') use?: NetRow['use'] | null;
  @optional(() => Int, 'At least this many pins.') minPinCount?: number | null;
  @optional(() => Float, 'At least this span, in µm.') minSpan?: number | null;
}

@Resolver(() => NetType)
export class NetResolver {
  @paged(PinConnection, 'Its pins, by name.')
  pins(net: NetRow, page: PageArgs): Promise<Page<PinType>> {
    return pageOfArray(
      page,
      fromJson<StoredPin[]>(net.pins).map(([name, cell, drives, x, y]) => ({ name, cell, drives: drives === 1, x, y })),
    );
  }
}
