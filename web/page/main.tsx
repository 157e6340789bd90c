import { render } from 'preact';
import { App } from './app.tsx';
import { LiveApp } from './live-app.tsx';
import { unpack } from './model/unpack.ts';
import { StudyApp } from './study/study-app.tsx';

const root = document.getElementById('app') as HTMLElement;
const data = document.getElementById('data') as HTMLElement;
const text = data.textContent ?? '';

if (data.dataset.kind === 'study') render(<StudyApp study={JSON.parse(text)} />, root);
else if (text === '') render(<LiveApp />, root);
else void unpack(text).then((run) => render(<App run={run} />, root));
