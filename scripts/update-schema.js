import { writeFileSync } from 'node:fs';
import { importSource } from './import-source.js';

const { scenarioJsonSchema, BUILT_IN_PROTOCOLS } = await importSource(
  'scenario/json-schema.ts',
  'protocols/registry.ts',
);
const text = `${JSON.stringify(scenarioJsonSchema(BUILT_IN_PROTOCOLS), null, 2)}\n`;
writeFileSync(new URL('../scenario.schema.json', import.meta.url), text);
