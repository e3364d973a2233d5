import type { TextFile } from '../textFile.js';
import { writeDemoLef } from './writeDemoLef.js';
import { writeDemoLiberty } from './writeDemoLiberty.js';

/** A made-up library, for generated designs and for `.bench` files that come without one. */
export const DEMO_LIBRARY: TextFile[] = [
  { name: 'demo.lib', text: writeDemoLiberty },
  { name: 'demo.lef', text: writeDemoLef },
];
