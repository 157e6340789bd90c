// RFC 6679 has no field for either of these, so they go in an APP packet.

export const APP_NAME = 'WMFC';

export const MEDIA_GROUP = 1;

export type SenderFields = {
  /** In 65,536ths of a second; 0 until it is known. */
  readonly roundTrip: number;
};

export type ReceiverFields = {
  /** Marks or losses so far, of which those within a round trip count as one. It wraps at 32 bits. */
  readonly events: number;
};
