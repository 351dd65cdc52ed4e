/** How data files are named. What is in a file decides how it is read. */
export const DATA_EXTENSIONS = ['csv', 'tsv', 'txt', 'dat', 'lvm', 'mat', 'npy', 'npz', 'raw', 'wav', 'xlsx'] as const;
