import type { ComponentChildren, VNode } from 'preact';

interface SectionProps {
  readonly id: string;
  readonly title: string;
  readonly class?: string;
  /** One sentence on how to read it. */
  readonly hint?: ComponentChildren;
  readonly controls?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Section({ id, title, class: kind = '', hint, controls, children }: SectionProps): VNode {
  return (
    <section class={`section ${kind}`} id={id} aria-labelledby={`${id}-title`} tabIndex={-1}>
      <header>
        <div>
          <h2 id={`${id}-title`}>{title}</h2>
          {hint && <p>{hint}</p>}
        </div>
        {controls && <div class="controls">{controls}</div>}
      </header>
      {children}
    </section>
  );
}
