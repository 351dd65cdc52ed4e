// Preloaded into a measured process: ends its standard error with its peak resident memory, in bytes.
process.on('exit', () => process.stderr.write(`\n${1024 * process.resourceUsage().maxRSS}\n`));
