import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { KEY_SIZE, KeyMark, type Key as KeyLook } from '../../chart/keys.tsx';
import { Icon } from '../controls/icon.tsx';
import { download, drawingFile } from './save-svg.ts';

interface FigureProps {
  readonly title: string;
  /** Whose figure it is, for the saved file, where the page's headings are missing. */
  readonly subject?: string;
  readonly legend?: ComponentChildren;
  /** Buttons beside the one that saves. */
  readonly tools?: ComponentChildren;
  /** For the saved file. */
  readonly caption?: string;
  toFile?(): string;
  /** Without `toFile` they hold one `<svg class="drawing" viewBox=…>`. Its parts of class `screen-only` are not saved. */
  readonly children: ComponentChildren;
}

export const fullTitleOf = (title: string, subject?: string): string =>
  subject === undefined ? title : `${title}: ${subject}`;

/** A titled drawing that can be saved as SVG. */
export function Figure({ title, subject, legend, tools, caption, toFile, children }: FigureProps): VNode {
  const figure = useRef<HTMLElement>(null);
  const fullTitle = fullTitleOf(title, subject);
  return (
    <figure class="figure" ref={figure} aria-label={fullTitle}>
      <figcaption>
        <span class="tools">
          {tools}
          <button
            class="quiet save"
            aria-label={`Save as SVG: ${fullTitle}`}
            onClick={() =>
              download(toFile?.() ?? drawingFile(figure.current as HTMLElement, fullTitle, caption), fullTitle)
            }
          >
            <Icon name="save" /> SVG
          </button>
        </span>
        <span class="figure-title">{title}</span>
        <span class="legend">{legend}</span>
      </figcaption>
      {children}
    </figure>
  );
}

export function Key(key: KeyLook): VNode {
  return (
    <svg class="key" {...KEY_SIZE} aria-hidden="true">
      <KeyMark {...key} />
    </svg>
  );
}

export function KeyEntry(key: KeyLook): VNode {
  return (
    <span class="legend-entry">
      <Key {...key} />
      {key.label}
    </span>
  );
}

/** For a drawing that is no chart. */
export function LegendKey({ label, color }: { label: string; color: string }): VNode {
  return (
    <span class="legend-entry" data-legend={label}>
      <span class="swatch" style={{ color }} />
      {label}
    </span>
  );
}

interface LegendOptionProps {
  readonly label: string;
  readonly isOn: boolean;
  onChange(isOn: boolean): void;
}

export function LegendOption({ label, isOn, onChange }: LegendOptionProps): VNode {
  return (
    <label class="legend-entry">
      <input type="checkbox" checked={isOn} onChange={() => onChange(!isOn)} /> {label}
    </label>
  );
}
