/** How data files are named. What is in a file decides how it is read. */
export const DATA_EXTENSIONS = ['csv', 'tsv', 'txt', 'dat', 'lvm', 'mat', 'npy', 'npz', 'raw', 'wav', 'xlsx'] as const;

export const hasDataExtension = (path: string): boolean =>
  DATA_EXTENSIONS.some((extension) => path.toLowerCase().endsWith(`.${extension}`));
