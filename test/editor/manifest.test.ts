import { expect, it } from 'vitest';
import manifest from '../../package.json';
import { DATA_EXTENSIONS } from '../../src/data/extensions';

it('offers New Experiment in the Explorer on every format that is read, and on no other', () => {
  const entry = manifest.contributes.menus['explorer/context'].find(({ command }) => command.includes('newExperiment'));
  expect(/\((.*)\)/.exec(entry!.when)![1].split('|').sort()).toEqual([...DATA_EXTENSIONS].sort());
});
