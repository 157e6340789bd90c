import type { VNode } from 'preact';
import { Icon } from './controls/icon.tsx';

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
}

export function TopBar({ sections }: { sections: readonly (readonly [id: string, name: string])[] }): VNode {
  return (
    <header class="top-bar">
      <div>
        <span class="wordmark">
          <svg viewBox="0 0 18 18" aria-hidden="true">
            <rect y="13" width="18" height="4" rx="1" />
            <rect x="5" y="7" width="13" height="4" rx="1" opacity="0.7" />
            <rect x="10" y="1" width="8" height="4" rx="1" opacity="0.4" />
          </svg>
          <span>Layercast</span>
        </span>
        <nav aria-label="Sections">
          {sections.map(([id, name]) => (
            <a href={`#${id}`}>{name}</a>
          ))}
        </nav>
        <button class="quiet square" aria-label="Switch between light and dark" onClick={switchTheme}>
          <Icon name="theme" />
        </button>
      </div>
    </header>
  );
}
