import type { VNode } from 'preact';
import { LOGO_LAYERS } from '../logo.ts';
import { SectionLink } from './controls/section-link.tsx';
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
            {LOGO_LAYERS.map((layer) => (
              <path {...layer} />
            ))}
          </svg>
          <span>Layercast</span>
        </span>
        <nav aria-label="Sections">
          {sections.map(([id, name]) => (
            <SectionLink id={id}>{name}</SectionLink>
          ))}
        </nav>
        <button class="quiet square" aria-label="Switch between light and dark" onClick={switchTheme}>
          <Icon name="theme" />
        </button>
      </div>
    </header>
  );
}
