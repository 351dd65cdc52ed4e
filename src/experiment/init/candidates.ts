// The signals that some data files offer.
import { basename, parse } from 'node:path';
import type { Column } from '../../data/types';
import type { Progress } from '../../linalg/progress';
import { labelOf } from '../records/columns';
import type { DataFiles, OpenFile } from '../records/data-files';
import { findTimeColumn, isNamedTime } from '../records/time-column';

export interface Candidate {
  file: OpenFile;
  column: Column;
  label: string;
  isTime: boolean;
}

export interface Failure {
  error: string;
}

/** Each table's time, any other column that is named as one, and a counter beside them. */
function timeColumns(file: OpenFile, columns: Column[]): Set<Column | undefined> {
  const tables = new Map<string, Column[]>();
  for (const column of columns) {
    const key = `${column.length} ${column.name === column.variable ? '' : column.variable}`;
    tables.set(key, [...(tables.get(key) ?? []), column]);
  }
  const times = [...tables.values()].flatMap((table) => {
    const time = findTimeColumn(file, table[table.length - 1], []);
    const others = time ? table.filter((column) => column !== time.column && isNamedTime(column)) : [];
    const counter = findTimeColumn({ ...file, columns: table.filter((column) => !isNamedTime(column) && column !== time?.column) }, table[table.length - 1], []);
    return [time?.column, ...others, counter?.kind === 'guessed' ? undefined : counter?.column];
  });
  return new Set(times);
}

export async function findCandidates(paths: string[], files: DataFiles, progress: Progress): Promise<Candidate[] | Failure> {
  files.keepOnly(new Set(paths));
  const candidates: Candidate[] = [];
  for (const path of new Set(paths)) {
    const file = await files.open(path, progress);
    if ('failure' in file) {
      const { message, line } = file.failure;
      return { error: `${basename(path)}${line ? `, line ${line}` : ''}: ${message}` };
    }
    const columns = file.columns.filter(({ isText }) => !isText);
    file.prepare?.(columns, progress);
    const times = timeColumns(file, columns);
    const hasSheets = columns.some(({ name, variable }) => name !== undefined && name !== variable && variable !== columns[0].variable);
    for (const column of columns) {
      const sheet = hasSheets && column.name !== undefined ? `${column.variable} ` : '';
      const label = `${paths.length > 1 ? `${parse(path).name} ` : ''}${sheet}${labelOf(column)}`;
      candidates.push({ file, column, label, isTime: times.has(column) });
    }
  }
  return candidates;
}
