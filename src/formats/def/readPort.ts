import type { Point } from '../../design/geometry.js';
import { NONE, type Port } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { boundingBox, meanCentre, placedShape } from '../lef/shapes.js';
import type { Shape } from '../lef/technology.js';
import type { DefContext } from './defContext.js';
import { OPEN, PLUS, type DefReader } from './defReader.js';

/** One PORT of a pin. */
interface Piece {
  shapes: Shape[];
  placement: { origin: Point; orientation: number } | null;
}

interface Pin {
  net: string | null;
  direction: Port['direction'] | null;
  isSupply: boolean;
  pieces: Piece[];
  options: string;
}

/** One item of PINS. A supply pin is only kept; `a.extra1` is more metal of the port `a`. */
export function readPort({
  words,
  design: { netlist },
  outline,
  otherPins,
  portShapes,
  undirectedPorts,
}: DefContext): void {
  const spelling = words.word(false);
  const name = words.naming.canonical(spelling);
  if (netlist.findPort(name) !== NONE || otherPins.has(name)) {
    throw words.fault('DUPLICATE_NAME', `there are two pins named ${excerpt(name)}`);
  }
  const { net, direction, isSupply, pieces, options } = readOptions(words);
  const shapes = pieces.flatMap(placedShapes);
  let port = isSupply ? NONE : netlist.findPort(name.replace(/\.extra\d+/, ''));
  if (isSupply || port !== NONE) {
    otherPins.set(name, port);
  } else {
    const { x, y } = shapes.length > 0 ? meanCentre([shapes[0]]) : { x: NaN, y: NaN };
    port = netlist.addPort(name, direction ?? 'input', x, y);
    if (shapes.at(0)?.layer) netlist.portOf(port).layer = shapes[0].layer;
    if (words.naming.isEscapedBit(spelling)) netlist.portOf(port).declared = 'scalar';
    if (!direction) undirectedPorts.push(port);
  }
  if (port !== NONE) portShapes.set(port, (portShapes.get(port) ?? []).concat(shapes));
  outline.pins.push({
    spelling,
    port: port === NONE ? null : netlist.portOf(port).name,
    net: net ?? spelling,
    options,
  });
}

function readOptions(words: DefReader): Pin {
  const pin: Pin = {
    net: null,
    direction: null,
    isSupply: false,
    pieces: [{ shapes: [], placement: null }],
    options: '',
  };
  while (words.accept(PLUS)) {
    const keyword = words.keyword();
    if (keyword === 'NET') pin.net = words.word(false);
    else pin.options += words.keepOption(keyword, () => readOption(words, keyword, pin));
  }
  words.endStatement();
  return pin;
}

function readOption(words: DefReader, keyword: string, pin: Pin): void {
  const piece = pin.pieces[pin.pieces.length - 1];
  if (keyword === 'DIRECTION') {
    const direction = words.keyword();
    if (!['INPUT', 'OUTPUT', 'INOUT', 'FEEDTHRU'].includes(direction))
      throw words.error(`${excerpt(direction)} is no direction`);
    pin.direction = direction === 'INPUT' ? 'input' : direction === 'OUTPUT' ? 'output' : 'inout';
  } else if (keyword === 'USE') {
    pin.isSupply = ['POWER', 'GROUND'].includes(words.keyword());
  } else if (keyword === 'PORT') {
    pin.pieces.push({ shapes: [], placement: null });
  } else if (keyword === 'LAYER' || keyword === 'POLYGON') {
    const layer = words.word();
    while (words.peek() !== OPEN) words.word();
    piece.shapes.push({ layer, ...boundingBox(words.points()) });
  } else if (keyword === 'PLACED' || keyword === 'FIXED' || keyword === 'COVER') {
    piece.placement = { origin: words.point(), orientation: words.orientation() };
  }
}

function placedShapes({ shapes, placement }: Piece): Shape[] {
  if (!placement) return [];
  const own = shapes.length > 0 ? shapes : [{ layer: '', x0: 0, y0: 0, x1: 0, y1: 0 }];
  return own.map((shape) => placedShape(shape, placement.origin, placement.orientation, 0, 0));
}
