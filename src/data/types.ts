/** One numeric signal in a file. */
export interface Column {
  /** The header, or the variable's path such as "out.y". Absent for a column that only has a number. */
  name?: string;
  unit?: string;
  /** The matrix that holds it, in formats with several variables or sheets. */
  variable?: string;
  /** Its position within the file or `variable`, counting from 1 as a spreadsheet shows it. */
  number: number;
  length: number;
  /** Decoded on first use. Clock times and dates are given as seconds. A cell that is no finite number is NaN or infinite. */
  values(): Float64Array;
  /** The format itself marks this as the time axis, or it holds clock times or dates. */
  isTime?: boolean;
  /** What is wrong with its first few bad cells. It matters only if the column is used. */
  faults?: CellFault[];
}

export interface CellFault {
  /** The sample's index in `values()`. */
  index: number;
  /** A clause such as `is empty` or `holds the text "overload"`. */
  cause: string;
  kind: 'gap' | 'text' | 'ragged';
}

export interface DataFile {
  /** As a person would name it: "CSV", "MATLAB v7.3". */
  format: string;
  columns: Column[];
  /** Seconds, where a header states it. */
  sampleTime?: number;
  /** Single numbers beside the signals, such as `Ts` in a .mat file. */
  scalars?: Record<string, number>;
  /** In a text file: where a sample of a column stands, counting from 1. */
  locate?(column: Column, index: number): { line: number; column: number; length: number };
}

/** A file that cannot be read at all. The message names the cause and the way out. */
export class DataError extends Error {
  constructor(
    readonly code: 'corrupt-file' | 'unsupported-format' | 'file-too-large' | 'no-signals',
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}
