import type { InstanceId, PinId } from '../../../design/netlist.js';
import type { Stage } from '../../net/stage.js';
import type { Permissions } from '../permissions.js';
import type { Needs } from './needs.js';

/** One small change, made straight in the design. */
export interface Fix {
  /** Tells it from the other fixes at its site. */
  name: string;
  /** False if it finds no room. It is called within a trial. */
  make(): boolean;
}

/** A driver whose gate or net may be worth a fix. */
export interface Site {
  driver: PinId;
  /** NONE for a port. */
  instance: InstanceId;
  /** These two are of the scene that has most to gain here. */
  stage: Stage;
  needs: Needs;
  permissions: Permissions;
}
