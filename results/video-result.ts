/** The picture at one receiver, in summary.json. */
export interface VideoSummary {
  /** From the receiver's start until its first picture had arrived; null if none came in time. */
  readonly startupDelay: number | null;
  /** How many were due. */
  readonly frames: number;
  /** The mean of each frame's luma PSNR, which papers usually give. The receiver's `psnr` is of the mean error. */
  readonly meanFramePsnr: number;
  /** New pictures a second. */
  readonly frameRate: number;
  /** Decoded with parts missing. */
  readonly damagedFrames: number;
  /** Not decoded, so that the picture before stayed. */
  readonly missingFrames: number;
  readonly freezes: number;
  readonly frozenSeconds: number;
  /** Of the whole run, the warm-up included. */
  readonly lateBytes: number;
  readonly corruptBytes: number;
}

export interface Freeze {
  /** In seconds. */
  readonly start: number;
  readonly length: number;
}

export interface SampleFrame {
  readonly time: number;
  readonly psnr: number;
  readonly worst: boolean;
  /** JPEG, in base64. */
  readonly original: string;
  readonly shown: string;
}

/** The picture at one receiver, frame by frame. Times are those of capture, so that they line up with the network's. */
export interface VideoResult {
  readonly session: string;
  readonly host: string;
  readonly psnr: number;
  readonly summary: VideoSummary;
  /** Of the first frame, in seconds. */
  readonly start: number;
  readonly frameSeconds: number;
  /** Null between visits. */
  readonly framePsnr: readonly (number | null)[];
  readonly freezes: readonly Freeze[];
  /** These two only where there is a results folder, from which the path starts. */
  readonly samples: readonly SampleFrame[];
  readonly film?: string;
}
