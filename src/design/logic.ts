/** A Boolean function of a cell's pins (by index) and of its stored state. */
export type Logic =
  | { op: 'constant'; value: 0 | 1 }
  | { op: 'pin'; pin: number }
  | { op: 'state'; name: string }
  | { op: 'not'; operand: Logic }
  | { op: 'and' | 'or' | 'xor'; operands: Logic[] };

/** The third value, beside 0 and 1. */
export const UNKNOWN = 2;

/** Three-valued evaluation, where pin i has the value `values[offset + i]` and stored state is unknown. */
export function evaluateLogic(logic: Logic, values: ArrayLike<number>, offset = 0): number {
  switch (logic.op) {
    case 'constant':
      return logic.value;
    case 'pin':
      return values[offset + logic.pin];
    case 'state':
      return UNKNOWN;
    case 'not': {
      const value = evaluateLogic(logic.operand, values, offset);
      return value === UNKNOWN ? UNKNOWN : 1 - value;
    }
    case 'xor': {
      let parity = 0;
      for (const operand of logic.operands) {
        const value = evaluateLogic(operand, values, offset);
        if (value === UNKNOWN) return UNKNOWN;
        parity ^= value;
      }
      return parity;
    }
    default: {
      const controlling = logic.op === 'and' ? 0 : 1;
      let result = 1 - controlling;
      for (const operand of logic.operands) {
        const value = evaluateLogic(operand, values, offset);
        if (value === controlling) return controlling;
        if (value === UNKNOWN) result = UNKNOWN;
      }
      return result;
    }
  }
}

/** The pins and states that it names, in the order in which they are written. */
export function leavesOf(logic: Logic | null): Extract<Logic, { op: 'pin' | 'state' }>[] {
  if (!logic || logic.op === 'constant') return [];
  if (logic.op === 'not') return leavesOf(logic.operand);
  return 'operands' in logic ? logic.operands.flatMap(leavesOf) : [logic];
}

export function pinsIn(logic: Logic | null): number[] {
  return leavesOf(logic).flatMap((leaf) => (leaf.op === 'pin' ? leaf.pin : []));
}
