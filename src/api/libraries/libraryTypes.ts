import { Float, ID, Int } from 'type-graphql';
import { enumType, field, inputType, objectType, optional } from '../core/decorators.js';
import { CreatingInput } from '../core/mutation.js';
import { connectionType } from '../core/paging.js';
import { FileInput } from '../files/fileTypes.js';
import { ReadOptionsInput } from '../files/readOptionsInput.js';

@objectType('BufferLibrary', "One version of a team's cell library. It never changes.", true)
export class LibraryType {
  @field(() => String, 'Shared by all its versions.') name!: string;
  @field(() => Int, 'From 1.') version!: number;
  @field(() => String, 'The same for equal cells.') hash!: string;
}
export const LibraryConnection = connectionType('BufferLibrary', LibraryType);

export const CellKindEnum = enumType('CellKind', 'What a cell is, by its logic function.', {
  BUFFER: 'It repeats its input.',
  INVERTER: 'It inverts its input.',
  OTHER: 'Anything else.',
});

@objectType('LibraryCell', 'A cell of a library.')
class LibraryCellType {
  @field(() => String, 'Its name.') name!: string;
  @field(() => CellKindEnum, 'What it is.') kind!: string;
  @field(() => Float, 'In µm².') area!: number;
  @optional(() => Float, "A repeater's input load, in fF.") inputCapacitance!: number | null;
  @optional(() => Float, 'In µW.') leakage!: number | null;
  @optional(() => String, 'Why optimizers do not use it; null if they may.') excludedBecause!: string | null;
}
export const LibraryCellConnection = connectionType('LibraryCell', LibraryCellType);

@inputType('BufferInput', 'A repeater with a linear delay.')
class BufferInput {
  @field(() => String, 'Its name.') name!: string;
  @field(() => Float, 'In fF.') inputCapacitance!: number;
  @field(() => Float, 'In Ω.') outputResistance!: number;
  @field(() => Float, 'In ps.') intrinsicDelay!: number;
  @field(() => Float, 'In µm².') area!: number;
  @optional(() => Boolean, 'Whether it is an inverter.') inverting?: boolean;
  @optional(() => Float, 'In µW.') power?: number;
  @optional(() => Float, 'The most that it may drive, in fF.') maxLoad?: number;
  @optional(() => Float, 'Its output slew without load, in ps.') intrinsicSlew?: number;
  @optional(() => Float, 'The delay that each ps of input slew adds, in ps.') slewSensitivity?: number;
}

@inputType('LibraryCreateInput', 'The next version of a library: from files, or typed in.')
export class LibraryCreateInput extends CreatingInput {
  @optional(() => ID, "The team; by default the viewer's only one.") teamId?: string | null;
  @field(() => String, "The library's name.") name!: string;
  @optional(() => [FileInput], 'Liberty and LEF files.') files?: FileInput[] | null;
  @optional(() => [BufferInput], 'Repeaters, in place of files.') buffers?: BufferInput[] | null;
  @optional(() => ReadOptionsInput, 'Of these, `dontUse` and `minLiberty` apply.') options?: object | null;
}
