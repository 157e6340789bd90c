import type { VNode } from 'preact';
import { Icon } from './icon.tsx';

interface IconButtonProps {
  readonly label: string;
  readonly icon: Parameters<typeof Icon>[0]['name'];
  readonly isOff?: boolean;
  onPress(): void;
}

/** A button that is truly disabled would lose the keyboard's focus at its last press. */
export function IconButton({ label, icon, isOff = false, onPress }: IconButtonProps): VNode {
  return (
    <button class="square" aria-label={label} aria-disabled={isOff} onClick={() => isOff || onPress()}>
      <Icon name={icon} />
    </button>
  );
}
