/** What a run is doing. */
export interface RunProgress {
  readonly text: string;
  /** From 0 to 1, where that is known. */
  readonly fraction?: number;
}

/** Hears of each phase as it begins, with the way to ask how far it has got. */
export type OnPhase = (read: () => RunProgress) => void;
