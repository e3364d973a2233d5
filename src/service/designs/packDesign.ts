import { upgradeConstraints } from '../../design/constraints.js';
import { makeDesign, type Design } from '../../design/design.js';
import type { Library } from '../../design/library.js';
import { rereadKeptText } from '../../formats/def/rereadKeptText.js';
import { markAscendingByOrder } from '../../formats/verilog/markPorts.js';
import { shortHash } from '../../store/hashes.js';
import { checkPackFormat, PACK_FORMAT } from '../../store/packing/packedValue.js';
import { decodePlainData, encodePlainData } from '../../store/packing/plainData.js';
import type { PackedDesign } from '../../store/revisions/designChunks.js';
import { netlistFromColumns, netlistToColumns, type NetlistColumns } from './netlistColumns.js';
import { isPartOfScenes, packScenes, unpackScenes } from './packScenes.js';
import { splitByContent } from './splitByContent.js';

/** Every field but the netlist and the scenes is taken as plain data, so a new one needs no change here. */
export function packDesign(design: Design): PackedDesign {
  const packed: PackedDesign = { manifest: { format: PACK_FORMAT, parts: {} }, chunks: new Map() };
  const parts = {
    ...design,
    netlist: netlistToColumns(design.netlist),
    ...(design.scenes && packScenes(design.scenes)),
  };
  for (const [field, value] of Object.entries(parts)) {
    if (value === undefined) continue;
    packed.manifest.parts[field] = Array.from(splitByContent(encodePlainData(value)), (chunk) => {
      const hash = shortHash(chunk);
      packed.chunks.set(hash, chunk);
      return hash;
    });
  }
  return packed;
}

/** It takes one library for each scene. */
export function unpackDesign({ manifest, chunks }: PackedDesign, ...libraries: Library[]): Design {
  checkPackFormat(manifest.format);
  const fields = Object.entries(manifest.parts).map(([field, hashes]): [string, unknown] => [
    field,
    decodePlainData(Buffer.concat(hashes.map((hash) => chunks.get(hash)!))),
  ]);
  const own = Object.fromEntries(fields.filter(([field]) => !isPartOfScenes(field)));
  const { netlist, ...plain } = own as Omit<Design, 'netlist'> & { netlist: NetlistColumns };
  const design = makeDesign(plain.name, netlistFromColumns(netlist, libraries[0]), plain);
  design.constraints = upgradeConstraints(design.constraints);
  if ('scenes' in manifest.parts) design.scenes = unpackScenes(Object.fromEntries(fields), libraries);
  if (!('regionOf' in manifest.parts)) upgradeFirstRelease(design);
  return design;
}

function upgradeFirstRelease(design: Design): void {
  if (design.floorplan.databaseUnits !== null) rereadKeptText(design);
  // Only a Verilog netlist places no port.
  else if (design.netlist.ports.every(({ x }) => Number.isNaN(x))) markAscendingByOrder(design.netlist);
}
