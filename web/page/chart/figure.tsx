import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { Icon } from '../controls/icon.tsx';
import { saveSvg } from './save-svg.ts';

interface FigureProps {
  readonly title: string;
  /** Whose figure it is, for the saved file, where the page's headings are missing. */
  readonly subject?: string;
  readonly legend?: ComponentChildren;
  /** They hold one `<svg class="drawing" viewBox=…>`. Its parts of class `screen-only` are not saved. */
  readonly children: ComponentChildren;
}

/** A titled drawing that can be saved as SVG. */
export function Figure({ title, subject, legend, children }: FigureProps): VNode {
  const figure = useRef<HTMLElement>(null);
  const fullTitle = subject === undefined ? title : `${title}: ${subject}`;
  return (
    <figure class="figure" ref={figure} aria-label={fullTitle}>
      <figcaption>
        <button
          class="quiet save"
          aria-label={`Save as SVG: ${fullTitle}`}
          onClick={() => saveSvg(figure.current as HTMLElement, fullTitle)}
        >
          <Icon name="save" /> SVG
        </button>
        <span class="figure-title">{title}</span>
        <span class="legend">{legend}</span>
      </figcaption>
      {children}
    </figure>
  );
}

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
