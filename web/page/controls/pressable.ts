interface Pressable {
  readonly role: 'button';
  readonly tabindex: number;
  readonly 'aria-label': string;
  onClick(): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** Attributes that make a part of a drawing work as a button, for the pointer and for the keyboard. */
export function pressable(label: string, onPress: () => void): Pressable {
  return {
    role: 'button',
    tabindex: 0,
    'aria-label': label,
    onClick: onPress,
    onKeyDown(event) {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      onPress();
    },
  };
}
