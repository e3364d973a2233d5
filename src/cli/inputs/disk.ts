import { lstatSync, readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { InputError } from '../../design/diagnostics.js';

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** The paths of what a folder holds, with `9-x` before `10-x`. None if there is no such folder. */
export function pathsIn(folder: string): string[] {
  try {
    return (isFolder(folder) ? readdirSync(folder) : [])
      .filter((name) => !name.startsWith('.'))
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((name) => join(folder, name));
  } catch {
    throw new InputError('FILE_UNREADABLE', 'the folder may not be read', { file: folder });
  }
}

/** Links further up stay, since a flow's `results` may itself be a link to another disk. */
export function linkTarget(folder: string): string {
  return lstatSync(resolve(folder)).isSymbolicLink() ? realpathSync(folder) : folder;
}

/** A folder and all above it, from the nearest. */
export function upFrom(folder: string): string[] {
  const path = resolve(folder);
  return path === dirname(path) ? [path] : [path, ...upFrom(dirname(path))];
}

/** A path as messages show it: from the current folder, if it lies below that. */
export function shortPath(path: string): string {
  const short = relative('.', path);
  return short.startsWith('..') ? resolve(path) : short || '.';
}
