import { render } from 'preact';
import { App } from './app.tsx';
import { LiveApp } from './live-app.tsx';
import { unpack } from './model/unpack.ts';

const root = document.getElementById('app') as HTMLElement;
const packed = document.getElementById('data')?.textContent ?? '';

if (packed === '') render(<LiveApp />, root);
else void unpack(packed).then((run) => render(<App run={run} />, root));
