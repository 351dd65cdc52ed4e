import { readFile, stat } from 'node:fs/promises';

export interface FileStamp {
  size: number;
  /** Changes whenever the content does, so that what was read and factored can be kept until then. */
  version: string;
}

/** Where data files come from: the disk, or an editor's unsaved text. Both calls reject as Node's own do. */
export interface FileSource {
  stamp(path: string): Promise<FileStamp>;
  read(path: string): Promise<Uint8Array>;
}

export const DISK: FileSource = {
  async stamp(path) {
    const { size, mtimeMs, ctimeMs, ino } = await stat(path);
    return { size, version: `${ino}:${size}:${mtimeMs}:${ctimeMs}` };
  },
  read: (path) => readFile(path),
};
