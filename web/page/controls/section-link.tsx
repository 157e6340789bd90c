import type { ComponentChildren, VNode } from 'preact';
import { goToSection } from '../address.ts';

interface SectionLinkProps {
  readonly id: string;
  /** Picks what the section is to show. */
  onFollow?(): void;
  readonly children: ComponentChildren;
}

/** A link within the page. A plain one would drop the rest of the view from the address. */
export function SectionLink({ id, onFollow, children }: SectionLinkProps): VNode {
  const follow = (event: MouseEvent): void => {
    event.preventDefault();
    goToSection(id);
    onFollow?.();
  };
  return (
    <a href={`#${id}`} onClick={follow}>
      {children}
    </a>
  );
}
