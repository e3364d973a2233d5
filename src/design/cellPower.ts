import type { Logic } from './logic.js';
import type { PerEdge } from './minMax.js';
import type { Table } from './table.js';

/** The energy that a cell spends inside itself on a transition of one pin. Pins are indices into the cell's. */
export interface InternalEnergy {
  pin: number;
  /** The input whose transition makes an output switch. For an input, it is `pin` itself. */
  cause: number;
  /** It applies while this output follows `cause`. Null where `when` says when it applies. */
  through: number | null;
  when: Logic | null;
  /** The `related_pg_pin`. An output's energy is averaged over the causes for each supply, and then summed. */
  supply: string;
  /** How many of the library's groups the tables are the sum of. */
  groups: number;
  /** fJ, by the edge of `pin`. */
  energy: PerEdge<Table | null>;
}

/** How a stored state, as `Logic` names it, gets its value. */
export interface Register {
  state: string;
  isLatch: boolean;
  data: Logic;
  clock: Logic;
}

export interface CellPower {
  energies: InternalEnergy[];
  /** µW. The cell leaks the sum of those whose condition holds. */
  leakages: { when: Logic | null; power: number }[];
  registers: Register[];
  /** Of an integrated clock gate. */
  enable: number | null;
}
