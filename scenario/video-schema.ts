import * as z from 'zod';
import { param } from '../core/param.ts';

export const HIGHEST_FRAME_RATE = 60;

const hostName = z.union([z.string(), z.number()]);

const settings = z.strictObject({
  clip: z.string().min(1).optional().describe('A file that ffmpeg reads. The default is a generated clip.'),
  mode: param.choice(['temporal', 'switched', 'stored']).optional().describe('The default suits the protocol.'),
  width: z.int().min(32).max(1920).multipleOf(2, 'must be even').optional().describe('A wider clip is scaled down.'),
  frameRate: z.number().min(1).max(HIGHEST_FRAME_RATE).optional().describe("The default is the clip's own."),
  length: param.time().optional().describe('How much of the clip is used before it loops.'),
  playoutDelay: param.time().optional().describe("From a frame's capture until it is shown."),
  baseRate: param.rate().optional().describe("The base layer's rate in stored mode."),
  receivers: z
    .union([z.array(hostName), hostName], { error: 'expected a list of names, such as [a, b]' })
    .optional()
    .describe('Those whose picture is rebuilt.'),
});

export const videoSchema = z
  .union([z.boolean(), settings], { error: 'expected true, or settings such as { clip: film.mp4 }' })
  .describe('Fills the packets with real video, and measures the picture that arrives. It needs ffmpeg.');

export type VideoSettings = z.output<typeof settings>;
