import type { ParameterSet, Values } from './parameters.js';

/** What every optimizer takes. */
export const COMMON_PARAMETERS = {
  seed: { type: 'integer', default: 1, description: 'Seeds every random choice.' },
  timeLimit: {
    type: 'number',
    default: null,
    unit: 's',
    min: 0,
    description: 'Stops after this long, with the best result so far.',
  },
  threads: {
    type: 'integer',
    default: 1,
    min: 1,
    max: 256,
    description: 'The most threads that it may use. Each method uses one, and the result never depends on this.',
  },
  nets: { type: 'string', default: '*', description: 'A glob of the nets that may be changed.' },
  maxBuffers: { type: 'integer', default: null, min: 0, description: 'The most repeaters to add.' },
  areaBudget: { type: 'number', default: null, unit: 'µm²', min: 0, description: 'The most cell area to add.' },
} as const satisfies ParameterSet;

export type CommonValues = Values<typeof COMMON_PARAMETERS>;
