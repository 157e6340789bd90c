import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../package.json' with { type: 'json' };
import { toJson } from '../results/json.ts';
import { packageRoot } from '../scenario/package-root.ts';
import { type Files, relativePath } from './deployment-plan.ts';

const PACKAGE = packageRoot();

export function defaultImage(suffixes: readonly string[]): string {
  return [`layercast:${manifest.version}`, ...suffixes].join('-');
}

function filesUnder(folder: string): string[] {
  return readdirSync(join(PACKAGE, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = relativePath(PACKAGE, join(PACKAGE, folder, entry.name));
    if (path === 'dist/types' || path === 'dist/code-cache') return [];
    return entry.isDirectory() ? filesUnder(path) : [path];
  });
}

/** A copy of this very release with its Dockerfile, so that a deployment can be moved to another machine. */
export function imageContext({ ffmpeg }: { ffmpeg: boolean }, lastInstruction = ''): Files {
  const dockerfile = readFileSync(join(PACKAGE, 'Dockerfile'), 'utf8').replace('FFMPEG=false', `FFMPEG=${ffmpeg}`);
  const forRunning = { ...manifest, devDependencies: undefined, scripts: undefined };
  const built = ['bin', 'dist', 'scenarios'].flatMap(filesUnder);
  return new Map<string, string | Uint8Array>([
    ['Dockerfile', dockerfile + lastInstruction],
    ['package.json', toJson(forRunning)],
    ...built.map((path) => [path, readFileSync(join(PACKAGE, path))] as const),
  ]);
}
