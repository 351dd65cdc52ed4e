// Builds dist/. Usage: node .ci/build.mjs [--out FOLDER] [BUNDLE...]
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { buildKernels } from './build-kernels.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const { values, positionals } = parseArgs({ options: { out: { type: 'string' } }, allowPositionals: true });
const out = values.out ?? join(root, 'dist');

const node = { platform: 'node', format: 'cjs', target: 'node20', mainFields: ['module', 'main'] };
const BUNDLES = {
  cli: { ...node, entryPoints: { cli: 'src/cli.ts' }, banner: { js: '#!/usr/bin/env node' } },
  worker: { ...node, entryPoints: { worker: 'src/editor/worker/main.ts' } },
  extension: { ...node, entryPoints: { extension: 'src/extension.ts' }, external: ['vscode'] },
  webview: { platform: 'browser', format: 'iife', target: 'es2022', entryPoints: { webview: 'webview/main.ts' } },
};

await buildKernels();
const names = positionals.length > 0 ? positionals : Object.keys(BUNDLES);
await Promise.all(
  names.map((name) => build({ absWorkingDir: root, bundle: true, outdir: out, logLevel: 'warning', ...BUNDLES[name] })),
);
