import { findNodeAtLocation, parseTree, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { z } from 'zod';
import { InputError, type Place } from '../../design/diagnostics.js';
import { readText } from '../input/readText.js';
import type { SourceFile } from '../input/sourceFile.js';

export type JsonPath = (string | number)[];

/** A JSON file whose faults are reported with their line. */
export class JsonDocument {
  private readonly text: string;

  constructor(
    private readonly file: SourceFile,
    private readonly code = 'BAD_DESIGN_JSON',
  ) {
    this.text = readText(file);
  }

  parse<T>(schema: z.ZodType<T>): T {
    const result = schema.safeParse(this.value());
    if (result.success) return result.data;
    const [{ path, message }] = result.error.issues;
    throw this.error(
      path as JsonPath,
      message.replace(/^./, (first) => first.toLowerCase()),
    );
  }

  error(path: JsonPath, cause: string): InputError {
    const root = this.tree([]);
    let node;
    for (let length = path.length; root && !node; length--) node = findNodeAtLocation(root, path.slice(0, length));
    const where = path
      .map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`))
      .join('')
      .slice(1);
    return new InputError(this.code, where ? `${where}: ${cause}` : cause, this.placeAt(node?.offset));
  }

  private value(): unknown {
    try {
      return JSON.parse(this.text);
    } catch {
      const errors: ParseError[] = [];
      this.tree(errors);
      const cause =
        errors.length > 0
          ? printParseErrorCode(errors[0].error)
              .replace(/\B[A-Z]/g, ' $&')
              .toLowerCase()
          : 'it is nested too deeply';
      throw new InputError('JSON_SYNTAX', `this is not JSON: ${cause}`, this.placeAt(errors.at(0)?.offset));
    }
  }

  private tree(errors: ParseError[]): ReturnType<typeof parseTree> {
    try {
      return parseTree(this.text, errors, { disallowComments: true });
    } catch (error) {
      // The parser recurses, and a fault is worth reporting even without its line.
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  private placeAt(offset: number | undefined): Place {
    return {
      file: this.file.name,
      line:
        offset === undefined
          ? undefined
          : this.text.slice(0, Math.min(offset, this.text.length - 1)).split('\n').length,
    };
  }
}
